// Draws a graph that changes or moves with each frame. Nodes glide to their new places, and nodes and edges
// fade in and out.

import { clearedContext, el } from "../dom.js";
import { prefersReducedMotion } from "../theme.js";
import { addShape } from "./shapes.js";

/** @typedef {import("../scene.js").Picture} Picture */
/** @typedef {import("./camera.js").Camera} Camera */

const LONGEST_MS = 550;
const MOST_EDGES = 2000;
const EDGE_OPACITIES = [0.05, 0.11, 0.22]; // by strength, as in ui/views/scene.py

export class DriftPainter {
  element = el("div", "hv-layer");
  canvas = this.element.appendChild(el("canvas", "hv-layer"));
  /** @type {Picture | null} what is being left */
  before = null;
  /** @type {Picture | null} */
  picture = null;
  /** Where the nodes were when this glide began, and where they are now. */
  from = new Float32Array(0);
  points = new Float32Array(0);
  began = 0;
  lasts = 0;
  animation = 0;

  /** @param {number} fixedMs how long a glide takes, if that does not follow the speed */
  constructor(fixedMs = 0) {
    this.fixedMs = fixedMs;
  }

  /**
   * @param {Picture} picture
   * @param {Camera} camera
   */
  drawAll(picture, camera) {
    const { scene, frame } = picture;
    if (scene !== this.picture?.scene) {
      const animated = this.picture && !prefersReducedMotion();
      this.lasts = animated ? this.fixedMs || Math.min(frame.playing ? Math.max(900 * frame.seconds, frame.timed ? 0 : 400) : LONGEST_MS, LONGEST_MS) : 0;
      const from = scene.points.slice(); // a new node starts where it will be
      if (this.picture) from.set(this.points.subarray(0, from.length));
      this.from = from;
      Object.assign(this, { before: this.picture, began: performance.now() });
    }
    this.drawNodes(picture, camera);
  }

  /**
   * @param {Picture} picture
   * @param {Camera} camera
   */
  drawNodes(picture, camera) {
    this.picture = picture;
    const done = this.lasts ? Math.min((performance.now() - this.began) / this.lasts, 1) : 1;
    const before = done < 1 ? this.before : null;
    this.points = this.from.map((start, i) => start + done * (picture.scene.points[i] - start));
    const context = clearedContext(this.canvas, camera.width, camera.height);
    const { timed } = picture.frame; // only then do the edges differ much from frame to frame
    if (before && timed) this.paintEdges(context, before, camera, 1 - done);
    this.paintEdges(context, picture, camera, timed ? done : 1);
    // A node that will be painted over entirely stays solid underneath, or it would flicker.
    const solid = (/** @type {number} */ node) => (picture.scene.nodeOpacities?.[node] ?? 255 * picture.scene.present[node]) === 255;
    if (before) this.paintNodes(context, before, camera, (node) => (solid(node) ? 1 : 1 - done));
    this.paintNodes(context, picture, camera, () => done);
    cancelAnimationFrame(this.animation);
    if (done < 1) this.animation = requestAnimationFrame(() => this.drawNodes(picture, camera));
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Picture} picture
   * @param {Camera} camera
   * @param {number} opacity
   */
  paintEdges(context, { scene: { edges, edgeStrengths, edgeOpacities }, frame, theme }, camera, opacity) {
    const stride = Math.ceil(edgeStrengths.length / MOST_EDGES);
    context.strokeStyle = theme.ink;
    edgeStrengths.forEach((strength, edge) => {
      if (edge % stride) return;
      context.globalAlpha = opacity * (frame.timed ? EDGE_OPACITIES[strength] : Math.max(edgeOpacities[1], 0.06));
      context.beginPath();
      context.moveTo(...camera.place(this.points, edges[2 * edge]));
      context.lineTo(...camera.place(this.points, edges[2 * edge + 1]));
      context.stroke();
    });
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Picture} picture
   * @param {Camera} camera
   * @param {(node: number) => number} opacity
   */
  paintNodes(context, { scene, nodeData, theme }, camera, opacity) {
    for (const node of scene.filter((other) => 2 * other < this.points.length)) {
      const style = scene.styles[nodeData.styles[node]];
      context.globalAlpha = (opacity(node) * (scene.nodeOpacities?.[node] ?? 255)) / 255;
      context.fillStyle = theme.fill(style, nodeData.strengths[node]);
      context.beginPath();
      addShape(context, style?.shape ?? "dot", ...camera.place(this.points, node), camera.radius * scene.sizeOf(node));
      context.fill();
    }
  }

  destroy() {
    cancelAnimationFrame(this.animation);
    this.canvas.width = 0;
  }
}
