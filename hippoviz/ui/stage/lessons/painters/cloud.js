// Walks as dots in a space, beside the graph that they were taken on.

import { between, bounds, cutLeft, cutTop, inset, moved, pairs, ramp, swell, within } from "../geometry.js";
import { FIRING } from "../pen.js";
import { Plan, VIVID, colouring } from "../plan.js";

/** @typedef {import("../pen.js").Pen} Pen */
/** @typedef {RunsData & {walks: number[][], dots: Float32Array, winners: Int32Array, centres: Float32Array}} CloudData */

/** @returns {LessonPainter<CloudData>} */
export function cloud() {
  const SECONDS = 8;
  return {
    seconds: SECONDS + 0.8,
    draw(pen, { data, act }) {
      const { plan, dots } = layout(pen, data);
      // Each walk takes less time than the one before. This is when the walk with an index begins.
      const begins = (/** @type {number} */ index) => (SECONDS * Math.log(1 + index / 2)) / Math.log(1 + dots.length / 2);
      const current = dots.findLastIndex((_, index) => begins(index) <= act);
      plan.draw(() => pen.grey(0.4));
      const walk = act < SECONDS ? data.walks[current % data.walks.length] : undefined;
      if (walk) plan.drawFiring(walk, ramp(act, begins(current), (begins(current) + begins(current + 1)) / 2) * walk.length);
      dots.forEach((dot, index) => {
        const leaves = (begins(index) + begins(index + 1)) / 2;
        const [flown, from] = [swell(act, leaves, leaves + 0.7), plan.points[data.walks[index % data.walks.length][0]]];
        if (flown) pen.faded(flown < 1 ? 1 : 0.55, () => pen.dot(between(from, dot, flown), pen.em * (flown < 1 ? 0.32 : 0.23), flown < 1 ? FIRING : pen.theme.ink));
      });
    },
  };
}

/** @returns {LessonPainter<CloudData>} */
export function heaps() {
  /** Where each neuron has been. @type {Point[][]} */
  const trails = [];
  let batch = -1;
  return {
    draw(pen, now) {
      const { data } = now;
      const [run] = data.runs;
      const { plan, dots, place } = layout(pen, data);
      if (batch !== run.batch) pairs(data.centres).forEach((spot, row) => (trails[row] ??= []).push(spot));
      ({ batch } = run);
      plan.draw(colouring(pen, now, run, VIVID));
      pen.faded(0.55, () => dots.forEach((dot, i) => pen.dot(dot, 0.23 * pen.em, run.colours[data.winners[i]] ?? pen.grey(0.5))));
      pairs(now.glide("centres", data.centres)).map(place).forEach((at, row) => {
        const trail = [...trails[row].slice(0, -1).map(place), at];
        pen.line(trail, pen.theme.ink, 0.11 * pen.em);
        pen.dot(trail[0], 0.3 * pen.em, pen.theme.paper, pen.theme.ink);
        pen.dot(at, 0.85 * pen.em + 2, pen.theme.ink);
        pen.badge(run.neurons[row], at, 0.85 * pen.em, run.colours[row]);
        pen.nameSpots("neurons", [at], 1.3 * pen.em);
      });
    },
  };
}

/** @type {(pen: Pen, data: CloudData) => {plan: Plan, dots: Point[], place(spot: Point): Point}} */
function layout(pen, data) {
  const { em, box } = pen;
  const wide = box.w > 1.2 * box.h;
  const [first, second] = wide ? cutLeft(inset(box, 0, Math.max(0, (box.h - 0.68 * box.w) / 2)), 0.36 * box.w, em) : cutTop(box, 0.38 * box.h, 0.3 * em);
  const plan = new Plan(pen, data.graph, first, { stretched: !wide });
  pen.rect(second, pen.grey(0.04), 0.6 * em, pen.grey(0.14), 1);
  pen.text("A dot for each walk. Alike walks lie close.", moved(within(second, 0.5, 0), 0, em), { size: 0.9, room: second.w });
  const [room, extent] = [inset(cutTop(second, 1.2 * em)[1], 1.3 * em), bounds(pairs(data.dots), 1e-9)];
  const place = (/** @type {Point} */ [x, y]) => within(room, (x - extent.x) / extent.w, (y - extent.y) / extent.h);
  const dots = pairs(data.dots).map(place);
  pen.nameBox("graph", inset(plan.box, -plan.reach));
  pen.nameSpots("dots", dots, 0.4 * em);
  return { plan, dots, place };
}
