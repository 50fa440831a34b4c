// Floors and graphs seen from above: replays on them, rate maps, and runs side by side.

import { drawRat } from "../../graph/rat.js";
import { clamp, cutTop, inset, moved, pairs, ramp, squares, upTo, within } from "../geometry.js";
import { FIRING } from "../pen.js";
import { Plan, VIVID, colouring, ownerInWords, rowOf } from "../plan.js";

/** @typedef {import("../pen.js").Pen} Pen */

const MOST_MAPS = 16;

/** @returns {LessonPainter<RunsData & {walks: number[][]}>} */
export function replays() {
  const EACH = 1.9;
  let heard = 0;
  return {
    seconds: 3.8 * EACH, restless: true, audible: true,
    draw(pen, now) {
      const { data: { graph, walks }, act } = now;
      const plan = new Plan(pen, graph, pen.box);
      const turn = Math.max(act, 0) / EACH;
      const walk = walks[Math.floor(turn) % walks.length];
      const at = ramp(turn % 1, 0, 0.75) * (walk.length - 1);
      plan.draw(() => pen.grey(0.07), () => {
        for (const node of plan.nodes) pen.dot(plan.points[node], 0.06 * plan.unit, pen.grey(0.25));
        for (const earlier of walks.slice(0, Math.floor(turn))) pen.faded(0.35, () => plan.drawWalk(earlier, { colour: pen.theme.accent }));
        if (act < 0) return;
        pen.faded(1 - ramp(turn % 1, 0.88, 1), () => {
          plan.drawFiring(walk, at);
          pen.faded(0.55, () => plan.drawRat(walk, at));
        });
        if (heard !== (heard = Math.round(at))) now.click();
      });
      const nest = moved(within(plan.box, 1, 1), -0.65 * plan.unit, -0.6 * plan.unit);
      drawRat(pen.context, nest, -2.4, 0.36 * plan.unit);
      pen.text("resting", moved(nest, 0.3 * plan.unit, -0.8 * plan.unit), { align: "right", halo: true });
    },
  };
}

/** @returns {LessonPainter<RunsData & {tiles: number[], walks: number[][]}>} */
export function wallTest() {
  const SECONDS = 7;
  return {
    seconds: SECONDS + 0.2,
    draw(pen, now) {
      const { graph, runs: [run], tiles, walks } = now.data;
      const [top, below] = cutTop(pen.box, pen.box.h - 4.4 * pen.em, 0.6 * pen.em);
      const plan = new Plan(pen, graph, top);
      const turn = (walks.length + 1) ** ramp(now.act, 0, SECONDS) - 1 + 1e-6; // ever faster
      const [past, walk] = [walks.slice(0, Math.floor(turn)), walks[Math.floor(turn)]];
      plan.draw(colouring(pen, now, run, { palest: 0.12, fullest: 0.28 }), () => {
        for (const earlier of past) pen.faded(0.2, () => pen.namePaths("walk", [plan.drawWalk(earlier, { width: 0.09 * pen.em })], 2));
        if (walk && now.act > 0) pen.faded(0.85, () => plan.drawFiring(walk, ramp(turn % 1, 0, 0.7) * walk.length));
      });
      const colours = ["#39424f", "#1f5f8b", "#da455a"];
      tiles.forEach((tile, i) => {
        pen.badge("ABC"[i], plan.points[tile], 0.42 * plan.unit, colours[i]);
        pen.nameSpots("abc"[i], [plan.points[tile]], 0.62 * plan.unit);
      });
      const tallies = inset(below, Math.max(0, (below.w - Math.max(plan.box.w, 27 * pen.em)) / 2), 0);
      for (const i of [1, 2]) {
        const row = { ...tallies, y: tallies.y + (i - 1) * 1.9 * pen.em, h: 1.4 * pen.em };
        const count = past.filter((nodes) => nodes.includes(tiles[i])).length;
        const bar = { ...row, x: row.x + 7 * pen.em, w: row.w - 11.2 * pen.em };
        pen.text(`${"ABC"[i]} fired with A`, within(row, 0, 0.5), { align: "left", colour: pen.theme.ink });
        pen.rect(bar, pen.grey(0.08), 3);
        pen.rect({ ...bar, w: (bar.w * count) / walks.length }, colours[i], 3);
        pen.text(`${count} of ${past.length}`, within(row, 1, 0.5), { align: "right", colour: pen.theme.ink, bold: true });
        pen.nameBox("abc"[i], inset(row, -3));
      }
    },
  };
}

/** A rate map for each neuron, or for the chosen neuron of each run. @returns {LessonPainter<RunsData & {walk: number[]}>} */
export function fields() {
  /** @type {number[]} */
  let walk = [];
  return {
    restless: true,
    draw(pen, now) {
      const { graph, runs, chosen, running } = now.data;
      if (!running) ({ walk } = now.data);
      const maps = runs.length > 1
        ? runs.map((run) => ({ run, row: Math.max(chosen, 0), title: run.title ?? "" }))
        : runs[0].neurons.slice(0, MOST_MAPS).map((neuron, row) => ({ run: runs[0], row, title: `Neuron ${neuron}` }));
      const [top, below] = cutTop(pen.box, pen.box.h - 1.4 * pen.em);
      const boxes = squares(top, maps.length, 0.6 * pen.em, 1.5 * pen.em);
      const at = (4 * now.time) % Math.max(walk.length - 1, 1);
      maps.forEach(({ run, row, title }, i) => {
        const plan = new Plan(pen, graph, boxes[i]);
        const weights = now.glide(`map ${i}`, rowOf(run, row));
        const peak = Math.max(...weights, 1e-9);
        // The power below 1 makes a faint leak easier to see.
        const rate = (/** @type {number} */ node) => clamp(weights[node] / peak || 0) ** 0.6;
        pen.nameBox("maps", boxes[i]);
        nameRun(pen, boxes[i], i, maps.length);
        plan.draw((node) => pen.theme.rates[Math.round(255 * rate(node))]);
        pen.lines(plan.segments(graph.walls), "#f4f6f9", clamp(plan.unit / 9, 1.2, 3));
        const roaming = runs.length === 1 && !running && walk.length;
        if (roaming) pen.nameSpots("rat", [plan.drawRat(walk, at)], Math.max(plan.unit, 16));
        const fires = roaming && rate(walk[Math.round(at)]) > 0.45;
        pen.text(fires ? `${title} fires` : title, moved(within(boxes[i], 0.5, 0), 0, -0.7 * pen.em), { colour: fires || !roaming ? pen.theme.ink : undefined, bold: !!fires || !roaming, room: boxes[i].w });
      });
      pen.text("Yellow: strong weights. Dark: none.", within(below, 0.5, 0.7), { size: 0.9 });
    },
  };
}

/** @returns {LessonPainter<RunsData & {corners?: Float32Array}>} */
export function sideBySide() {
  /** The chosen neuron's tiles when the step opened. @type {number[] | undefined} */
  let outlined;
  return {
    draw(pen, now) {
      const { data } = now;
      const titled = data.runs.length > 1;
      const noted = data.runs.some(({ note }) => note);
      const room = cutTop(pen.box, pen.box.h - (noted ? 1.6 * pen.em : 0))[0];
      const boxes = titled ? squares(room, data.runs.length, pen.em, (noted && room.h > room.w ? 3.2 : 1.6) * pen.em) : [room];
      data.runs.forEach((run, i) => {
        const plan = new Plan(pen, data.graph, boxes[i]);
        if (titled) nameRun(pen, boxes[i], i, boxes.length);
        plan.draw(colouring(pen, now, run, { key: `run ${i}`, ...(plan.isFloor ? {} : VIVID) }), () => {
          if (data.running && plan.isFloor) for (const { nodes } of run.walks.slice(0, 1)) pen.faded(0.5, () => plan.drawWalk(nodes, { width: 0.1 * pen.em }));
        });
        drawGhosts(pen, now, plan, run, i);
        if (titled) pen.text(run.title ?? "", moved(within(boxes[i], 0.5, 0), 0, -0.8 * pen.em), { colour: pen.theme.ink, bold: true, room: boxes[i].w });
        pen.text(run.note ?? "", moved(within(boxes[i], 0.5, 1), 0, 0.9 * pen.em), { room: boxes[i].w });
        if (i) return;
        if (data.chosen >= 0 && plan.isFloor) drawOutline(pen, plan, (outlined ??= plan.nodes.filter((node) => run.owners[node] === data.chosen)));
        if (data.corners) offerCorners(pen, plan, pairs(data.corners), data);
        if (data.task === "doorway") offerDoorways(pen, plan, run, data.picks);
      });
    },
  };
}

/** @type {(pen: Pen, box: Box, index: number, count: number) => void} */
function nameRun(pen, box, index, count) {
  const whole = { x: box.x - 3, y: box.y - 1.6 * pen.em, w: box.w + 6, h: box.h + 1.6 * pen.em + 3 };
  pen.nameBox(["first", "second"][index] ?? "", whole);
  if (index === count - 1) pen.nameBox("last", whole);
}

/** A ring for each deleted node, as large as the weight that is left. @type {(pen: Pen, now: Now<unknown>, plan: Plan, run: LessonRun, index: number) => void} */
function drawGhosts(pen, now, plan, run, index) {
  const deleted = upTo(plan.points.length).filter((node) => !plan.graph.present[node]);
  const left = now.glide(`ghosts ${index}`, deleted.map((node) => Math.max(0, ...run.colours.map((_, row) => rowOf(run, row)[node]))));
  deleted.forEach((node, i) => {
    if (left[i] < 1e-4) return;
    const radius = plan.radius * (0.35 + 3.2 * Math.sqrt(left[i]));
    pen.dot(plan.points[node], radius, "", pen.theme.ink, 0.12 * pen.em);
    pen.nameSpots("ghosts", [plan.points[node]], radius + 3);
  });
}

/** @type {(pen: Pen, plan: Plan, tiles: number[]) => void} */
function drawOutline(pen, plan, tiles) {
  const taken = new Set(tiles.map((node) => String(plan.spots[node].map(Math.round))));
  const sides = tiles.flatMap((node) => [[1, 0], [0, 1], [-1, 0], [0, -1]].flatMap(([dx, dy]) => {
    const [x, y] = plan.spots[node];
    return taken.has(String([x + dx, y + dy].map(Math.round))) ? [] : [[1, -1].map((side) => plan.place([x + (dx + side * dy) / 2, y + (dy + side * dx) / 2]))];
  }));
  pen.lines(sides, pen.theme.paper, 0.36 * pen.em);
  pen.lines(sides, pen.theme.ink, 0.13 * pen.em, [1, 0.35 * pen.em]);
  pen.nameSpots("chosen", plan.at(tiles), plan.reach);
}

/** @type {(pen: Pen, plan: Plan, corners: Point[], data: PlateData) => void} */
function offerCorners(pen, plan, corners, { picks, acted }) {
  const points = corners.map((corner) => plan.place(corner));
  corners.forEach(([x, y], value) => pen.targets.push({ value, at: points[value], label: `${x - plan.extent.x} across, ${y - plan.extent.y} down` }));
  if (acted) return;
  const wall = picks.map((pick) => points[pick]);
  pen.line(wall, pen.theme.ink, 0.3 * pen.em);
  for (const end of wall) pen.dot(end, 0.4 * pen.em, pen.theme.ink, pen.theme.paper);
}

/** @type {(pen: Pen, plan: Plan, run: LessonRun, picks: number[]) => void} */
function offerDoorways(pen, plan, run, picks) {
  const edges = pairs(plan.graph.edges);
  const neighbours = (/** @type {number} */ node) => edges.filter((ends) => ends.includes(node)).map(([a, b]) => a + b - node);
  const groups = plan.points.map(() => new Set());
  for (const [a, b] of edges) groups[a].add(run.neurons[run.owners[b]]), groups[b].add(run.neurons[run.owners[a]]);
  plan.offerNodes((node) => `A node ${ownerInWords(run, node)}, with edges to nodes of neuron ${[...groups[node]].join(" and ")}`);
  for (const pick of picks) {
    pen.lines(neighbours(pick).map((other) => plan.at([pick, other])), pen.theme.ink, 0.15 * pen.em);
    for (const node of [...neighbours(pick), pick]) pen.dot(plan.points[node], plan.radius, run.colours[run.owners[node]] ?? pen.grey(0.3), pen.theme.ink, 1.5);
    pen.dot(plan.points[pick], plan.radius + 0.35 * pen.em, "", FIRING, 0.28 * pen.em);
  }
}
