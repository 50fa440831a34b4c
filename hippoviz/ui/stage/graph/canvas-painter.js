// Draws graphs that are too large for vis-network, straight onto 2D canvases.

import { clearedContext, el } from "../dom.js";
import { NodeLayer } from "./node-layer.js";
import { isLong } from "./painter.js";

/** @typedef {import("../scene.js").Picture} Picture */
/** @typedef {import("./camera.js").Camera} Camera */

// More edges than this in view are a haze, and an even sample of them looks the same.
const MOST_LONG_EDGES = 5_000;
const MOST_SHORT_EDGES = 40_000;

export class CanvasPainter {
  constructor() {
    this.under = el("canvas", "hv-layer");
    this.nodes = new NodeLayer();
    this.element = el("div", "hv-layer", {}, this.under, this.nodes.element);
  }

  /**
   * @param {Picture} picture
   * @param {Camera} camera
   */
  drawAll(picture, camera) {
    const { scene, theme } = picture;
    const context = clearedContext(this.under, camera.width, camera.height);
    /** @type {[number[], number[]]} */
    const kinds = [[], []];
    const inView = new Uint8Array(scene.size);
    for (let node = 0; node < scene.size; node++) inView[node] = +visible(camera, ...camera.place(scene.points, node));
    for (let edge = 0; edge < scene.edges.length / 2; edge++) {
      if (inView[scene.edges[2 * edge]] || inView[scene.edges[2 * edge + 1]]) kinds[+isLong(scene, edge)].push(edge);
    }
    context.strokeStyle = theme.ink;
    kinds.forEach((edges, long) => {
      const stride = Math.ceil(edges.length / (long ? MOST_LONG_EDGES : MOST_SHORT_EDGES));
      context.globalAlpha = scene.edgeOpacities[long];
      for (let i = 0; i < edges.length; i += stride) {
        context.lineWidth = scene.palette.edgeWidths[scene.edgeStrengths[edges[i]]];
        context.beginPath();
        context.moveTo(...camera.place(scene.points, scene.edges[2 * edges[i]]));
        context.lineTo(...camera.place(scene.points, scene.edges[2 * edges[i] + 1]));
        context.stroke();
      }
    });
    this.nodes.drawAll(picture, camera);
  }

  /** @param {Picture} picture */
  drawNodes(picture) {
    this.nodes.drawChanges(picture);
  }

  destroy() {
    this.under.width = this.nodes.element.width = 0;
  }
}

/**
 * @param {Camera} camera
 * @param {number} x
 * @param {number} y
 */
function visible({ width, height }, x, y) {
  return x > -12 && y > -12 && x < width + 12 && y < height + 12;
}
