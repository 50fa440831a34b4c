// A floor that turns into its graph, and back.

import { drawRat } from "../../graph/rat.js";
import { along, between, bounds, centre, clamp, distance, fitted, heading, inset, least, lerp, moved, pairs, ramp, squares, stretch, swell, within } from "../geometry.js";
import { Plan, colouring } from "../plan.js";

/** @typedef {import("../pen.js").Pen} Pen */
/** @typedef {RunsData & {relaxed: Float32Array, walk: number[], rooms: Int32Array}} MorphData */

const ENDS = ["Floor", "Graph"];
const STEPS_A_SECOND = 3.2;
const TRAIL = 14; // steps

/** @returns {LessonPainter<MorphData>} */
export function morph() {
  const SECONDS = 7;
  const at = (/** @type {number} */ act) => ramp(act, 0, SECONDS);
  return {
    seconds: SECONDS, slider: { ends: ENDS, at },
    draw(pen, now) {
      const [share] = now.glide("share", [now.slid ?? at(now.act)], 0.08);
      const shape = new Shape(pen, now, pen.box, share);
      if (now.act >= SECONDS) shape.drawNames();
    },
  };
}

/** @returns {LessonPainter<MorphData>} */
export function walker() {
  const at = (/** @type {number} */ act) => ramp(act, 0, 4);
  return {
    seconds: 5.5, restless: true, slider: { ends: ENDS, at },
    draw(pen, now) {
      // The step before ended on the graph, so this one first turns it back.
      const [share] = now.glide("share", [now.slid ?? (now.act < 0 ? 1 - ramp(now.time, 0, 1.2) : at(now.act))], 0.08);
      const here = new Shape(pen, now, pen.box, share).drawWalk();
      pen.text(share < 0.4 ? "the rat" : "the walker", moved(here, 0, -1.9 * pen.em), { halo: true, bold: true, colour: pen.theme.ink });
    },
  };
}

/** @returns {LessonPainter<MorphData>} */
export function analogy() {
  return {
    restless: true,
    draw(pen, now) {
      squares(pen.box, 2, pen.em, 1.8 * pen.em).forEach((box, side) => {
        new Shape(pen, now, box, side).drawWalk();
        pen.text(["For a rat", "In a graph"][side], moved(within(box, 0.5, 0), 0, -pen.em), { colour: pen.theme.ink, bold: true, size: 1.1 });
      });
    },
  };
}

/** It draws itself as it is made. */
class Shape {
  /**
   * @param {Pen} pen
   * @param {Now<MorphData>} now
   * @param {Box} box
   * @param {number} share from 0 for the floor to 1 for the graph
   */
  constructor(pen, now, box, share) {
    const { graph, runs: [run], rooms } = now.data;
    this.pen = pen;
    this.now = now;
    this.share = share;
    const plan = (this.plan = new Plan(pen, graph, box));
    const relaxed = pairs(now.data.relaxed);
    const extent = bounds(relaxed, 1e-6);
    const room = fitted(inset(box, 0.7 * plan.unit), extent.w / extent.h);
    const [shrunk, joined, loose] = [swell(share, 0, 0.3), swell(share, 0.22, 0.42), swell(share, 0.52, 1)];
    const points = (this.points = plan.points.map((tile, node) => between(tile, within(room, (relaxed[node][0] - extent.x) / extent.w, (relaxed[node][1] - extent.y) / extent.h), loose)));
    const radius = (this.radius = plan.unit * lerp(0.49, lerp(0.2, 0.15, loose), shrunk));
    this.groups = [...new Set(rooms)].map((group) => plan.nodes.filter((node) => rooms[node] === group).map((node) => points[node]));
    const halo = plan.unit * lerp(0.72, 0.62, loose);
    pen.faded(ramp(share, 0.7, 1), () => {
      for (const group of this.groups) pen.polygon(hull(group), pen.grey(0.06), pen.grey(0.06), 2 * halo);
    });
    this.groups.forEach((group, i) => {
      for (const name of i ? ["groups"] : ["groups", "group"]) pen.namePaths(name, group.map((point) => [point, centre(group)]), halo);
    });
    this.edges = pairs(graph.edges).map(([a, b]) => [points[a], points[b]]);
    const halves = this.edges.flatMap(([a, b]) => [[a, between(a, b, joined / 2)], [b, between(b, a, joined / 2)]]);
    if (joined) pen.lines(halves, pen.grey(0.5), clamp(plan.unit / 34, 0.8, 2.2));
    const fillOf = colouring(pen, now, run, { key: `side ${box.x} ${box.y}`, palest: lerp(0.35, 0.8, shrunk), fullest: lerp(0.62, 1, shrunk) });
    for (const node of plan.nodes) pen.rect(bounds([points[node]], radius), fillOf(node), radius * shrunk);
    const reach = radius * lerp(1.45, 1, shrunk) + 2;
    const ofNeuron = plan.nodes.filter((node) => run.owners[node] === run.owners[plan.nodes.at(-1) ?? 0]);
    pen.nameSpots("colour", ofNeuron.map((node) => points[node]), reach);
    pen.namePaths("edges", this.edges, 2);
    pen.nameSpots("nodes", points, reach);
    pen.nameSpots("node", [points[plan.nodes[0]]], reach + 2);
    pen.faded(1 - swell(share, 0.4, 0.58), () => plan.drawWalls());
  }

  /** The rat or the walker, with its trail. It returns where that is. */
  drawWalk() {
    const { pen, now, plan, share } = this;
    const { walk } = now.data;
    const at = (STEPS_A_SECOND * now.time + TRAIL / 2) % Math.max(walk.length - 1, 1);
    const [hopping, strays] = [swell(share, 0.25, 0.5), plan.route(walk)];
    const route = walk.map((node, i) => between(strays[i], this.points[node], hopping));
    const round = hopping < 0.5;
    for (let back = TRAIL; back > 0; back--) {
      if (at > back - 1) pen.faded(1.15 - back / TRAIL, () => pen.line(stretch(route, Math.max(at - back, 0), at - back + 1, round), pen.theme.ink, clamp(plan.unit / 15, 1.8, 4.5)));
    }
    const here = along(route, at, round);
    pen.faded(1 - hopping, () => drawRat(pen.context, here, heading(route, at, true), Math.max(0.36 * plan.unit, 8)));
    pen.faded(hopping, () => pen.dot(here, Math.max(0.23 * plan.unit, 5), "#fff", "#222", clamp(plan.unit / 18, 1.8, 3.5)));
    pen.namePaths("walk", [stretch(route, Math.max(at - TRAIL, 0), at, round)], 0.25 * plan.unit);
    pen.nameSpots("walker", [here], Math.max(0.75 * plan.unit, 15));
    return here;
  }

  /** Names for one of each thing, on the floor or in the graph. */
  drawNames() {
    const { pen, share, plan } = this;
    const middle = within(plan.box, 0.5, 0.5);
    const near = (/** @type {Point[]} */ points, /** @type {Point} */ at) => least(points, (point) => distance(point, at));
    const [left, right, below] = [within(plan.box, 0.5, 0.04), within(plan.box, 0.5, 0.5), within(plan.box, 0.5, 0.96)];
    pen.faded(ramp(share, 0.92, 0.99), () => {
      pen.label("a node", left, { to: near(this.points, left) });
      pen.label("an edge", right, { to: near(this.edges.map(([a, b]) => between(a, b, 0.5)), middle) });
      const group = least(this.groups, (points) => distance(centre(points), below));
      pen.context.setLineDash([4, 5]);
      pen.polygon(hull(group.flatMap((point) => around(point, 0.62 * plan.unit))), "", pen.theme.ink, 1.3);
      pen.context.setLineDash([]);
      pen.label("a community", moved(centre(group), 0, Math.min(bounds(group).h / 2 + 0.62 * plan.unit, pen.box.y + pen.box.h - pen.em - centre(group)[1])));
    });
  }
}

/** @type {(point: Point, radius: number) => Point[]} */
const around = (point, radius) => Array.from({ length: 20 }, (_, i) => moved(point, radius * Math.cos((i * Math.PI) / 10), radius * Math.sin((i * Math.PI) / 10)));

/** The smallest convex outline round some points. @param {Point[]} points */
function hull(points) {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [sorted, sorted.toReversed()].flatMap((side) => {
    /** @type {Point[]} */
    const kept = [];
    for (const [x, y] of side) {
      while (kept.length > 1) {
        const [[x0, y0], [x1, y1]] = kept.slice(-2);
        if ((x1 - x0) * (y - y0) > (y1 - y0) * (x - x0)) break;
        kept.pop();
      }
      kept.push([x, y]);
    }
    return kept.slice(0, -1);
  });
}
