// A small graph, above its walks and its neurons' weights written out as rows.

import { between, clamp, cutLeft, cutTop, inset, lerp, moved, ramp, swell, upTo, within } from "../geometry.js";
import { FIRING } from "../pen.js";
import { Plan, VIVID, colouring, ownerInWords, rowOf } from "../plan.js";

/** @typedef {import("../pen.js").Pen} Pen */
/** @typedef {ReplayData & {vectors: Float32Array}} RowsData */

const WALK_COLOURS = ["#3b7dd8", "#da455a"];
const MOST_ROWS = 6;
const TALLEST_BAR = 0.72; // the weight that fills a box

/** @returns {LessonPainter<{graph: Drawing, walks: number[][], vectors: Float32Array, cosine: number}>} */
export function twoWalks() {
  return {
    seconds: 4.6,
    draw(pen, { data, act, time }) {
      const sheet = new Sheet(pen, data.graph, 3, 0);
      const { plan } = sheet;
      const drawn = data.task === "walk";
      const shared = plan.nodes.filter((node) => data.walks.every((walk) => walk.includes(node)));
      const lit = drawn ? 1 : ramp(act, 3.5, 4);
      for (const node of shared) {
        const column = inset({ ...sheet.cell(0, node), h: 2 * sheet.rowHeight }, -1, -2);
        pen.faded(0.75 * lit, () => (pen.rect(column, FIRING, 4), pen.glow(plan.points[node], 2.6 * plan.radius, FIRING)));
        pen.nameBox("overlap", column);
        pen.nameSpots("overlap", [plan.points[node]], plan.reach + 4);
      }
      plan.drawEdges();
      data.walks.forEach((walk, row) => {
        pen.context.save();
        pen.context.translate(0, (row - 0.5) * 0.28 * pen.em);
        pen.namePaths(["walk", "other"][row], [plan.drawWalk(walk, { to: drawn ? Infinity : ramp(time, 0.8 * row, 0.8 * row + 1) * walk.length, colour: WALK_COLOURS[row], width: 0.25 * pen.em })], plan.reach + 2);
        pen.context.restore();
      });
      sheet.drawNodes(() => pen.grey(0.12));
      data.walks.forEach((walk, row) => {
        const nodes = [...new Set(walk)];
        pen.nameBox(["walk", "other"][row], sheet.drawRow(row, `Walk ${"AB"[row]}`, WALK_COLOURS[row]));
        for (const node of nodes) pen.dot(plan.points[node], plan.radius + (shared.includes(node) ? row * 0.2 * pen.em : 0), "", WALK_COLOURS[row], 0.18 * pen.em);
        nodes.forEach((node, i) => {
          const due = 1.7 * row + (1.1 * i) / nodes.length;
          const [flown, cell] = [drawn ? 1 : swell(act, due, due + 0.6), sheet.cell(row, node)];
          if (flown === 1) pen.rect(inset(cell, 2, 4), WALK_COLOURS[row], 3);
          else if (flown) pen.dot(between(plan.points[node], within(cell, 0.5, 0.5), flown), 0.45 * pen.em, WALK_COLOURS[row]);
        });
      });
      const words = `${shared.length} shared ${shared.length === 1 ? "node" : "nodes"}: likeness ${Number(data.cosine.toFixed(2))}`;
      pen.faded(lit, () => pen.text(words, within(sheet.row(2), 0.5, 0.55), { colour: pen.theme.ink, bold: true, size: 1.2 }));
      if (drawn) plan.offerNodes((node) => `Node ${node + 1}${data.walks[0].includes(node) ? ", on walk A" : ""}`);
    },
  };
}

/** @returns {LessonPainter<RowsData>} */
export function responses() {
  const SECONDS = 4.5;
  return {
    seconds: SECONDS,
    draw(pen, now) {
      const { data } = now;
      const [run] = data.runs;
      const drawn = data.task === "walk";
      const turn = drawn ? Infinity : (now.act / (SECONDS - 0.6)) * run.colours.length;
      const sheet = drawWeights(pen, now, run.weights, turn >= run.colours.length ? data.winner : -1, (row) => ramp(turn - row, 0, 0.5));
      pen.faded(drawn ? 1 : ramp(now.act, 0, 0.3), () => pen.text("Response", [sheet.all.x + sheet.all.w, sheet.head], { align: "right", size: 0.9 }));
      data.responses.slice(0, MOST_ROWS).forEach((response, row) => {
        const words = (response * ramp(turn - row, 0.2, 0.9)).toFixed(2);
        if (turn > row) pen.text(words, moved(within(sheet.row(row + 1), 1, 0.5), -0.5 * pen.em, 0), { align: "right", bold: true, colour: pen.theme.ink, size: 1.15 });
        pen.nameBox("responses", cutLeft(sheet.row(row + 1), sheet.all.w - 3.3 * pen.em)[1]);
      });
      if (drawn) sheet.plan.offerNodes((node) => `Node ${node + 1}, ${ownerInWords(run, node)}`);
    },
  };
}

/** The winner's row goes from one set of weights to the next. @returns {LessonPainter<RowsData>} */
export function changingRows() {
  return {
    seconds: 2.8,
    draw(pen, now) {
      const { runs: [run], after, winner, name } = now.data;
      const weights = run.weights.map((weight, i) => lerp(weight, after[i], swell(now.act, 0.3, 2.4)));
      const sheet = drawWeights(pen, now, weights, winner);
      if (winner < 0 || winner >= MOST_ROWS) return;
      const levels = [...rowOf(run, winner)].map((weight, node) => sheet.bar(winner + 1, node, weight)).filter(({ h }) => h > 0);
      pen.faded(ramp(now.act, 0.3, 0.8), () => pen.lines(levels.map((bar) => [within(bar, -0.05, 0), within(bar, 1.05, 0)]), pen.theme.ink, 1.5));
      if (now.act > 0.3) pen.text("A dark line marks where a weight was.", moved(within(sheet.all, 0.5, 1), 0, 0.8 * pen.em), { size: 0.9 });
      if (name !== "rescaling") return;
      pen.text("Squares", [sheet.all.x + sheet.all.w, sheet.head], { align: "right", size: 0.9 });
      for (const row of upTo(Math.min(run.colours.length, MOST_ROWS))) {
        const sum = rowOf(run, row, weights).reduce((total, weight) => total + weight ** 2, 0);
        pen.text(sum.toFixed(2), moved(within(sheet.row(row + 1), 1, 0.5), -0.5 * pen.em, 0), { align: "right", bold: true, colour: pen.theme.ink, size: 1.15 });
      }
    },
  };
}

/** @returns {LessonPainter<RowsData>} */
export function liveRows() {
  return {
    draw(pen, now) {
      const [run] = now.data.runs;
      const sheet = drawWeights(pen, now, now.glide("weights", run.weights, now.hurried ? 0.08 : 0.25), run.walks[0]?.row ?? -1);
      pen.text(`Walks so far: ${run.seen}`, moved(within(sheet.all, 0.5, 1), 0, 0.8 * pen.em), { size: 0.9 });
    },
  };
}

/**
 * The walk's row, and below it one for each neuron.
 * @param {Pen} pen
 * @param {Now<RowsData>} now
 * @param {Float32Array} weights
 * @param {number} winner
 * @param {(row: number) => number} counted how far the weights under the walk are singled out
 */
function drawWeights(pen, now, weights, winner, counted = () => 0) {
  const { graph, runs: [run], walk, vectors } = now.data;
  const rows = upTo(Math.min(run.colours.length, MOST_ROWS));
  const sheet = new Sheet(pen, graph, rows.length + 1, now.data.name === "responses" || now.data.name === "rescaling" ? 3.5 : 0.3);
  const { plan } = sheet;
  for (const node of new Set(walk)) pen.faded(0.2, () => pen.rect(inset({ ...sheet.cell(0, node), h: sheet.all.h }, 0.5, 0), FIRING));
  plan.drawEdges();
  pen.namePaths("walk", [plan.drawWalk(walk, { colour: FIRING, width: 0.32 * pen.em })], plan.reach + 2);
  sheet.drawNodes(colouring(pen, now, run, { ...VIVID, palest: 0.41, fullest: 0.6 }));
  for (const node of new Set(walk)) pen.dot(plan.points[node], plan.radius + 1, "", FIRING, 0.22 * pen.em);
  pen.nameBox("walk", sheet.drawRow(0, "Walk", pen.theme.ink));
  vectors.forEach((value, node) => sheet.drawBar(0, node, value, FIRING));
  for (const row of rows) {
    const box = sheet.drawRow(row + 1, `Neuron ${run.neurons[row]}`, run.colours[row]);
    rowOf(run, row, weights).forEach((weight, node) => pen.faded(vectors[node] ? 1 : 1 - 0.65 * counted(row), () => sheet.drawBar(row + 1, node, weight, run.colours[row])));
    pen.nameBox("weights", box);
    if (row !== winner) continue;
    pen.rect(inset(box, -3, 0), "", 5, pen.theme.ink, 1.8);
    pen.nameBox("winner", inset(box, -5, -2));
  }
  return sheet;
}

class Sheet {
  /**
   * @param {Pen} pen
   * @param {Drawing} graph
   * @param {number} rows
   * @param {number} margin at the right, in ems
   */
  constructor(pen, graph, rows, margin) {
    const { em } = pen;
    this.pen = pen;
    this.rowHeight = Math.min((0.48 * pen.box.h) / rows, 4.2 * em);
    const [top, below] = cutTop(pen.box, pen.box.h - rows * this.rowHeight - 2.9 * em, 1.6 * em);
    this.plan = new Plan(pen, graph, inset(top, Math.max(0.4 * em, (top.w - 2.3 * top.h) / 2), 0.3 * em), { stretched: true });
    this.plan.radius = Math.max(this.plan.radius, 0.7 * em);
    this.plan.reach = this.plan.radius + 2;
    this.all = { ...below, h: rows * this.rowHeight };
    this.head = below.y - 0.6 * em;
    this.cells = cutLeft(cutLeft(this.all, 4.6 * em)[1], this.all.w - (4.6 + margin) * em)[0];
    this.width = this.cells.w / this.plan.points.length;
    pen.text("Node", [this.all.x, this.head], { align: "left", size: 0.9 });
    for (const node of this.plan.nodes) pen.text(String(node + 1), [this.cells.x + (node + 0.5) * this.width, this.head], { size: 0.85, room: this.width - 2 });
    pen.nameBox("graph", inset(this.plan.box, -this.plan.reach - 2));
  }

  /** @param {(node: number) => string} fillOf */
  drawNodes(fillOf) {
    const { pen, plan } = this;
    for (const node of plan.nodes) {
      pen.dot(plan.points[node], plan.radius, fillOf(node));
      pen.text(String(node + 1), plan.points[node], { colour: pen.theme.ink, size: 0.85 });
    }
  }

  /** @param {number} row */
  row(row) {
    return { ...this.all, y: this.all.y + row * this.rowHeight, h: this.rowHeight };
  }

  /** @type {(row: number, node: number) => Box} */
  cell(row, node) {
    return { ...this.row(row), x: this.cells.x + node * this.width, w: this.width };
  }

  /** @type {(row: number, node: number, value: number) => Box} */
  bar(row, node, value) {
    const cell = inset(this.cell(row, node), 2, 4);
    return cutTop(cell, cell.h * (1 - clamp(value / TALLEST_BAR)))[1];
  }

  /** @type {(row: number, name: string, colour: string) => Box} */
  drawRow(row, name, colour) {
    const { pen } = this;
    pen.text(name, within(this.row(row), 0, 0.5), { align: "left", colour, bold: true, room: 4.4 * pen.em });
    for (const node of this.plan.nodes) pen.rect(inset(this.cell(row, node), 2, 4), "", 3, pen.grey(0.18), 1);
    return this.row(row);
  }

  /** @type {(row: number, node: number, value: number, colour: string) => void} */
  drawBar(row, node, value, colour) {
    const { pen } = this;
    if (value < 0.002) return;
    const bar = this.bar(row, node, value);
    pen.rect(bar, colour, 2);
    const at = [bar.x + bar.w / 2, this.row(row).y + this.rowHeight - 0.85 * pen.em];
    if (this.width > 2.3 * pen.em && value > 0.005) pen.text(value.toFixed(2), at, { size: 0.8, colour: pen.theme.ink, halo: true });
  }
}
