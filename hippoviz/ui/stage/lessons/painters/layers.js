// The layers of the learner, one above the other, with the links between them.

import { between, centre, clamp, cutTop, fitted, inset, lerp, moved, ramp, swell, upTo, within } from "../geometry.js";
import { FIRING } from "../pen.js";
import { Plan, VIVID, colouring, ownerInWords, rowOf } from "../plan.js";

/** @typedef {import("../pen.js").Pen} Pen */

const FAINTEST_LINK = 0.012;
const [MEASURED, SUPPOSED] = ["#12a08c", "#d9820b"];

/** @returns {LessonPainter<RunsData>} */
export function seeding() {
  const SECONDS = 5.2;
  return {
    seconds: SECONDS,
    draw(pen, now) {
      const layers = new Layers(pen, now);
      const { run } = layers;
      const share = (/** @type {number} */ row) => (now.act / SECONDS) * layers.rows.length - layers.slots[row];
      layers.drawCells({ ...run, owners: run.owners.map((row) => (share(row) > 0.45 ? row : -1)) }, () => {
        for (const row of layers.rows.filter((each) => share(each) > 0 && share(each) < 1)) {
          const cells = layers.plan.nodes.filter((node) => rowOf(run, row)[node]);
          pen.faded(Math.min(ramp(share(row), 0, 0.15), 1 - ramp(share(row), 0.7, 1)), () => cells.forEach((node) => layers.plan.fill(node, FIRING)));
        }
      });
      for (const row of layers.rows) layers.drawLinks(row, rowOf(run, row), { grown: swell(share(row), 0.25, 0.8) });
      layers.drawNeurons((row) => ramp(share(row), 0.7, 0.9));
    },
  };
}

/** @returns {LessonPainter<ReplayData>} */
export function contest() {
  return {
    seconds: 3.6,
    draw(pen, now) {
      const { data, act } = now;
      const layers = new Layers(pen, now);
      const { run, plan } = layers;
      const drawn = data.task === "walk";
      layers.drawCells(run, () => plan.drawFiring(data.walk, drawn || act >= 0 ? Infinity : ramp(now.time, 0.3, 1.9) * data.walk.length));
      for (const row of layers.rows) layers.drawLinks(row, rowOf(run, row), { opacity: act >= 0 || drawn ? 0.3 : 1 });
      if (act >= 0 || drawn) for (const row of layers.rows) layers.drawFlow(row, data.walk, act / 2.4, 3);
      const won = ramp(act, 2.7, 3.1);
      layers.drawNeurons((row) => (row === data.winner ? 1 : 1 - 0.65 * won));
      const received = now.glide("received", data.responses.map((response) => response * (drawn ? 1 : ramp(act, 0.8, 2.4))));
      if (act >= 0 || drawn) layers.drawGauges(received);
      layers.markWinner(data.winner, won);
      if (data.chosen >= 0) pen.nameSpots("chosen", [layers.neurons[data.chosen]], layers.radius + 5);
      if (drawn) plan.offerNodes((node) => `A cell ${ownerInWords(run, node)}`);
    },
  };
}

/** @returns {LessonPainter<ReplayData>} */
export function strengthening() {
  return {
    seconds: 3.2,
    draw(pen, now) {
      const { data, act } = now;
      const layers = new Layers(pen, now);
      const { run, plan } = layers;
      const [learned, winner] = [swell(act, 0.4, 2.6), data.winner];
      layers.drawCells(run, () => plan.drawFiring(data.walk, Infinity));
      for (const row of layers.rows) if (row !== winner) layers.drawLinks(row, rowOf(run, row), { opacity: 0.16, named: false });
      if (winner < 0) return layers.drawNeurons(() => 1);
      const [before, after] = [rowOf(run, winner), rowOf(run, winner, data.after)];
      layers.drawLinks(winner, before.map((weight, node) => lerp(weight, after[node], learned)), { boldness: 1.5 });
      for (const node of plan.nodes.filter((each) => Math.abs(after[each] - before[each]) > FAINTEST_LINK)) {
        const gains = after[node] > before[node];
        pen.faded(ramp(act, 0.4, 1), () => pen.badge(gains ? "+" : "−", plan.points[node], 0.55 * pen.em, gains ? run.colours[winner] : "#7b8494"));
      }
      layers.drawNeurons((row) => (row === winner ? 1 : 0.35));
      layers.markWinner(winner, 1);
      const key = "+ a link that grew      − one that shrank";
      pen.faded(ramp(act, 0.4, 1), () => pen.label(key, moved(within(plan.box, 0.5, 0), 0, -1.2 * pen.em)));
    },
  };
}

/** Each batch is acted out: a replay, the flow upwards, the winner, and the change. @returns {LessonPainter<RunsData>} */
export function learning() {
  return {
    draw(pen, now) {
      const { data, phase, hurried } = now;
      const layers = new Layers(pen, now);
      const { run, plan } = layers;
      const [earlier] = now.previous.runs;
      const shown = data.running ? run.walks.slice(0, 1) : [];
      const learned = hurried ? phase : swell(phase, 0.6, 1);
      layers.drawCells(learned > 0.3 ? run : earlier, () => {
        for (const { nodes } of shown) pen.faded(hurried ? 0.45 : 1, () => plan.drawFiring(nodes, hurried ? Infinity : ramp(phase, 0, 0.35) * nodes.length));
      });
      const same = earlier.weights.length === run.weights.length;
      const weights = same ? run.weights.map((weight, i) => lerp(earlier.weights[i], weight, learned)) : run.weights;
      for (const row of layers.rows) layers.drawLinks(row, rowOf(run, row, weights));
      for (const { nodes, row } of shown) {
        if (row >= 0 && !hurried) layers.drawFlow(row, nodes, ramp(phase, 0.3, 0.65), 1);
        if (row >= 0 && (hurried || phase > 0.6)) pen.faded(0.7, () => pen.glow(layers.neurons[row], 2.3 * layers.radius, FIRING));
      }
      layers.drawNeurons(() => 1);
      if (data.acted) pen.label(`${run.seen.toLocaleString("en")} ${plan.isFloor ? "replay" : "walk"}${run.seen === 1 ? "" : "s"}`, layers.middle);
    },
  };
}

/** @returns {LessonPainter<RunsData>} */
export function evidence() {
  return {
    seconds: 2.6,
    draw(pen, now) {
      const layers = new Layers(pen, now, false);
      const { run, plan } = layers;
      const doubted = ramp(now.act, 1.6, 2.2);
      layers.drawCells(run);
      for (const row of layers.rows) layers.drawLinks(row, rowOf(run, row), { opacity: 1 - 0.45 * doubted, dashed: doubted > 0.3 });
      layers.drawNeurons(() => 1);
      /** @type {[string, Point, number, string][]} */
      const claims = [
        ["place cells replay paths", within(plan.box, 0.5, 0.78), 0.2, "cells"],
        ["some cells have large fields", moved(within(layers.top, 0.5, 0), 0, 0.7 * pen.em), 0.9, "neurons"],
        ["replays teach the large fields", layers.middle, 1.7, "links"],
      ];
      for (const [claim, at, due, part] of claims) {
        const [known, supposed] = [now.act > due, part === "links"];
        const words = known ? `${supposed ? "Only a hypothesis" : "Measured"}: ${claim}` : `${claim[0].toUpperCase()}${claim.slice(1)}`;
        pen.nameBox(part, pen.label(words, at, known ? { colour: supposed ? SUPPOSED : MEASURED, dashed: supposed } : { colour: pen.theme.muted }));
      }
    },
  };
}

/** @returns {LessonPainter<RunsData & {leaders: number[]}>} */
export function levels() {
  return {
    seconds: 3.6,
    draw(pen, now) {
      const { graph, runs: [run], leaders } = now.data;
      const all = fitted(pen.box, clamp(pen.box.w / pen.box.h, 0.9, 1.4));
      const plan = new Plan(pen, graph, inset(cutTop(all, 0.56 * all.h)[1], 0, 0.2 * pen.em), { tilted: true });
      const rows = upTo(run.colours.length);
      const colours = rows.map((row) => run.colours[now.act > 2.4 && leaders[row] >= 0 ? leaders[row] : row]);
      const members = rows.map((row) => plan.at(plan.nodes.filter((node) => run.owners[node] === row)));
      const live = rows.filter((row) => members[row].length);
      const neurons = members.map((points) => centre(points)).map(([x, y]) => [x, all.y + 0.26 * all.h + 0.45 * (y - plan.box.y)]);
      plan.draw(colouring(pen, now, { ...run, colours }, VIVID));
      for (const row of live) pen.faded(0.3, () => pen.lines(members[row].map((node) => [node, neurons[row]]), colours[row], 0.06 * pen.em));
      for (const leader of new Set(live.map((row) => leaders[row]).filter((row) => row >= 0))) {
        const led = live.filter((row) => leaders[row] === leader).map((row) => neurons[row]);
        const [x, y] = centre(led);
        const top = [x, all.y + 2.4 * pen.em + 0.3 * (y - all.y - 0.26 * all.h)];
        if (now.act > 0) pen.lines(led.map((neuron) => [neuron, between(neuron, top, swell(now.act, 0.2, 1.8))]), run.colours[leader], 0.2 * pen.em);
        pen.faded(ramp(now.act, 1.5, 2), () => pen.dot(top, 1.15 * pen.em, run.colours[leader], pen.theme.paper, 2));
        pen.nameSpots("top", [top], 1.5 * pen.em);
      }
      for (const row of live) pen.dot(neurons[row], 0.62 * pen.em, colours[row], pen.theme.paper, 2);
      pen.nameSpots("neurons", live.map((row) => neurons[row]), 0.9 * pen.em);
      const name = (/** @type {string} */ words, /** @type {number} */ down) => pen.text(words, [pen.box.x, all.y + down * all.h], { align: "left", halo: true });
      pen.faded(ramp(now.act, 1.5, 2), () => name("Top layer", 0.03));
      name("Neurons", 0.24);
      name("Nodes", 0.56);
    },
  };
}

class Layers {
  /**
   * @param {Pen} pen
   * @param {Now<RunsData>} now
   */
  constructor(pen, now, titled = true) {
    const { em } = pen;
    this.pen = pen;
    this.now = now;
    this.run = now.data.runs[0];
    this.rows = upTo(this.run.colours.length);
    const all = fitted(pen.box, clamp(pen.box.w / pen.box.h, 0.85, 1.35));
    const [top, rest] = cutTop(all, 5.6 * em);
    const below = cutTop(rest, (now.data.graph.walls ? 0.3 : 0.2) * rest.h)[1];
    this.top = top;
    this.plan = new Plan(pen, now.data.graph, cutTop(below, below.h - 1.5 * em)[0], { tilted: true });
    this.middle = [top.x + top.w / 2, (top.y + top.h + below.y) / 2];
    this.radius = Math.min(1.35 * em, (0.36 * top.w) / Math.max(this.rows.length, 1));
    // Each neuron takes the place above its field, so that few links cross.
    const across = this.rows.map((row) => centre(this.plan.points, rowOf(this.run, row))[0]);
    const order = this.rows.toSorted((a, b) => across[a] - across[b]);
    this.slots = this.rows.map((row) => order.indexOf(row));
    this.neurons = [...now.glide("slots", this.slots, 0.3)].map((slot) => moved(within(top, 0.06 + (0.88 * (slot + 0.5)) / order.length, 1), 0, -1.4 * em));
    pen.rect({ ...inset(top, 0.04 * top.w), y: top.y + top.h - 3.2 * em, h: 3.6 * em }, pen.grey(0.05), 1.8 * em);
    if (titled) pen.text("Second layer: neurons", moved(within(top, 0.5, 0), 0, 0.4 * em));
    if (titled) pen.text(this.plan.isFloor ? "First layer: a place cell for each tile" : "First layer: the nodes of the graph", moved(within(all, 0.5, 1), 0, -0.4 * em));
  }

  /** @type {(run: LessonRun, onTheFloor?: () => void) => void} */
  drawCells(run, onTheFloor) {
    this.plan.draw(colouring(this.pen, this.now, run, this.plan.isFloor ? { fullest: 0.62, palest: 0.25 } : VIVID), onTheFloor);
  }

  /**
   * A link is as thick as its weight is large.
   * @param {number} row
   * @param {Float32Array} weights
   */
  drawLinks(row, weights, { grown = 1, opacity = 1, boldness = 1, dashed = false, named = true } = {}) {
    const { pen, plan } = this;
    if (grown <= 0) return;
    for (const node of plan.nodes.filter((each) => weights[each] > FAINTEST_LINK)) {
      const link = [plan.points[node], between(plan.points[node], this.neurons[row], grown)];
      const width = 0.62 * boldness * pen.em * weights[node];
      pen.faded(opacity * clamp(0.25 + 1.8 * weights[node], 0, 0.8), () => pen.line(link, this.run.colours[row], width, dashed ? [2, 8] : []));
      if (named) pen.namePaths("links", [link], width / 2 + 1);
    }
  }

  /** Firing runs up a neuron's links from a walk's cells. @type {(row: number, walk: number[], share: number, pulses: number) => void} */
  drawFlow(row, walk, share, pulses) {
    const { pen, plan } = this;
    const weights = rowOf(this.run, row);
    const cells = [...new Set(walk)].filter((node) => weights[node] > FAINTEST_LINK);
    this.drawLinks(row, weights.map((weight, node) => (cells.includes(node) ? weight : 0)));
    for (const pulse of upTo(pulses)) {
      const risen = ((pulses + 1) * share - pulse) / 2;
      if (risen <= 0 || risen >= 1) continue;
      for (const node of cells) pen.dot(between(plan.points[node], this.neurons[row], risen), pen.em * (0.14 + 0.6 * weights[node]), FIRING, "#6b4300", 1);
    }
  }

  /** @param {(row: number) => number} colourful from 0 for grey to 1 */
  drawNeurons(colourful) {
    const { pen, run, radius } = this;
    this.neurons.forEach((at, row) => {
      pen.badge(run.neurons[row], at, radius, "#9aa2af");
      pen.faded(colourful(row), () => pen.badge(run.neurons[row], at, radius, run.colours[row]));
    });
    pen.nameSpots("neurons", this.neurons, radius + 4);
  }

  /** How much each neuron receives, where 1 is the most that it could. @param {Float32Array} received */
  drawGauges(received) {
    const { pen, radius } = this;
    this.neurons.forEach(([x, y], row) => {
      const gauge = { x: x + 1.35 * radius, y: y - radius, w: 0.55 * pen.em, h: 2 * radius };
      pen.rect(gauge, pen.theme.paper, 2, pen.grey(0.4), 1);
      pen.rect(cutTop(gauge, gauge.h * (1 - clamp(received[row])))[1], FIRING, 2);
    });
  }

  /** @type {(row: number, opacity: number) => void} */
  markWinner(row, opacity) {
    const { pen, radius } = this;
    if (row < 0 || !opacity) return;
    const at = this.neurons[row];
    pen.faded(opacity, () => {
      pen.dot(at, radius + 2, "", FIRING, 0.25 * pen.em);
      pen.nameBox("winner", pen.label("winner", moved(at, 0, -radius - 1.05 * pen.em), { colour: FIRING }));
    });
    pen.nameSpots("winner", [at], radius + 7);
  }
}
