// Makes an edit plain to see: new nodes and edges glow, and deleted ones fade away.

import { prefersReducedMotion } from "../theme.js";
import { addShape } from "./shapes.js";

/** @typedef {import("../scene.js").Scene} Scene */

const LASTS_MS = 3000;
const GLOW = "#ffb000", GONE = "#e5384f"; // both show on a light page and on a dark one
const MOST_EDGES = 100_000; // of a graph whose edges are compared
const MOST_DRAWN = 1500;

export class EditGlow {
  /**
   * @param {Scene} before
   * @param {Scene} after
   * @param {number} delay milliseconds for which nodes are still moving
   */
  constructor(before, after, delay) {
    this.before = before;
    this.after = after;
    this.began = performance.now() + delay;
    this.came = sample(after.filter((node) => !before.present[node]));
    this.went = sample(before.filter((node) => !after.present[node]));
    // The edges of nodes that came or went would only hide those nodes.
    const compared = !this.came.length && !this.went.length && after.edges.length < 2 * MOST_EDGES && !sameEdges(before, after);
    this.added = compared ? sample(edgesOnlyIn(after, before)) : [];
    this.cut = compared && (after.floor || !this.added.length) ? sample(edgesOnlyIn(before, after)) : [];
  }

  get shows() {
    return [this.came, this.went, this.added, this.cut].some((some) => some.length);
  }

  get alive() {
    return performance.now() < this.began + LASTS_MS;
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {import("./camera.js").Camera} camera
   */
  draw(context, camera) {
    const age = (performance.now() - this.began) / LASTS_MS;
    if (age < 0 || age >= 1) return;
    const opacity = Math.min(1, 2 * (1 - age));
    const radius = Math.max(this.after.floor ? 0.36 * camera.scale : camera.radius, 3);
    const swell = prefersReducedMotion() ? 0 : 0.3 * Math.sin(6 * Math.PI * age) ** 2;
    this.drawEdges(context, camera, this.cut, GONE, opacity);
    this.drawEdges(context, camera, this.added, GLOW, opacity);
    context.globalAlpha = 0.85 * opacity;
    Object.assign(context, { strokeStyle: GLOW, lineWidth: Math.max(2.5, 0.55 * radius) });
    context.beginPath();
    for (const node of this.came) addShape(context, "dot", ...camera.place(this.after.points, node), (this.after.floor ? 0.9 : 1.5) * radius * (1 + swell));
    context.stroke();
    context.globalAlpha = 1 - age;
    context.fillStyle = GONE;
    context.beginPath();
    for (const node of this.went) addShape(context, "dot", ...camera.place(this.before.points, node), 1.35 * radius * (1 - 0.5 * age));
    context.fill();
    context.globalAlpha = 1;
  }

  /**
   * On a floor, an edge is drawn as the stretch of wall that would cross it.
   * @param {CanvasRenderingContext2D} context
   * @param {import("./camera.js").Camera} camera
   * @param {number[][]} edges
   * @param {string} colour
   * @param {number} opacity
   */
  drawEdges(context, camera, edges, colour, opacity) {
    const { points, floor } = this.after;
    Object.assign(context, { strokeStyle: colour, globalAlpha: opacity * (floor ? 1 : 0.7), lineWidth: floor ? 9 : edges.length > 60 ? 1.8 : 3.5 });
    context.beginPath();
    for (const [a, b] of edges) {
      const [[x0, y0], [x1, y1]] = [camera.place(points, a), camera.place(points, b)];
      const turned = floor && Math.hypot(x1 - x0, y1 - y0) < 1.01 * camera.scale;
      const [x, y, across, down] = [(x0 + x1) / 2, (y0 + y1) / 2, (turned ? y1 - y0 : x1 - x0) / 2, (turned ? x0 - x1 : y1 - y0) / 2];
      context.moveTo(x - across, y - down);
      context.lineTo(x + across, y + down);
    }
    context.stroke();
  }
}

/**
 * @param {Scene} scene
 * @param {Scene} other
 */
function edgesOnlyIn({ edges }, other) {
  const key = (/** @type {Int32Array} */ ends, /** @type {number} */ at) => ends[at] * 2 ** 24 + ends[at + 1];
  const [known, found] = [new Set(), /** @type {number[][]} */ ([])];
  for (let at = 0; at < other.edges.length; at += 2) known.add(key(other.edges, at));
  for (let at = 0; at < edges.length; at += 2) if (!known.has(key(edges, at))) found.push([edges[at], edges[at + 1]]);
  return found;
}

/** @type {(first: Scene, second: Scene) => boolean} */
const sameEdges = ({ edges }, second) => edges.length === second.edges.length && edges.every((end, i) => end === second.edges[i]);

/** @type {<T>(items: T[]) => T[]} */
const sample = (items) => items.filter((_, i) => i % Math.ceil(items.length / MOST_DRAWN) === 0);
