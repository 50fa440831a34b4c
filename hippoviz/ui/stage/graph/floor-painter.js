// Draws an arena as a floor plan, and a neuron's weights as a rate map.

import { clearedContext, el } from "../dom.js";
import { DELETED } from "../theme.js";
import { RING_HOLE, addShape } from "./shapes.js";
import { line } from "./walkers.js";

/** @typedef {import("../scene.js").Picture} Picture */
/** @typedef {import("./camera.js").Camera} Camera */

// From this many pixels a tile, it also shows its cluster's shape.
const GLYPH_FROM = 13;

export class FloorPainter {
  constructor() {
    this.canvas = el("canvas", "hv-layer");
    this.element = el("div", "hv-layer", {}, this.canvas);
  }

  /**
   * @param {Picture} picture
   * @param {Camera} camera
   */
  drawAll(picture, camera) {
    this.drawNodes(picture, camera);
  }

  /**
   * @param {Picture} picture
   * @param {Camera} camera
   */
  drawNodes(picture, camera) {
    const { scene, nodeData, theme, pane, neurons } = picture;
    const context = clearedContext(this.canvas, camera.width, camera.height);
    const chosen = neurons.find((neuron) => neuron.id === pane.neurons.chosen);
    if (chosen) drawRates(context, picture, camera, chosen);
    for (let node = 0; node < scene.size; node++) {
      const [style, [x, y]] = [scene.styles[nodeData.styles[node]], camera.place(scene.points, node)];
      if (!scene.floor?.tiles[node] || nodeData.styles[node] === DELETED || chosen) continue;
      context.fillStyle = theme.fill(style, style ? nodeData.strengths[node] : theme.strengths.pale);
      fillTile(context, scene, camera, node, style || camera.scale < GLYPH_FROM ? 0 : 1);
      if (!style || camera.scale < GLYPH_FROM) continue;
      context.fillStyle = "rgb(255 255 255 / 0.5)";
      context.beginPath();
      addShape(context, style.shape, x, y, 0.11 * camera.scale);
      context.fill();
    }
    Object.assign(context, { strokeStyle: theme.muted, lineWidth: 1 });
    for (const [a, b] of scene.floor?.shortcuts ?? []) line(context, [camera.place(scene.points, a), camera.place(scene.points, b)]);
    for (let node = 0; node < scene.size; node++) {
      if (!scene.floor?.tiles[node] || nodeData.styles[node] === DELETED) drawNode(context, picture, node, ...camera.place(scene.points, node), camera.radius);
    }
    const thickness = Math.min(Math.max(0.16 * camera.scale, 2), 7);
    drawWalls(context, scene, camera, chosen ? theme.grey : theme.ink, thickness);
    for (const { ends, open } of scene.floor?.doors ?? []) {
      // A shut door is a solid, outlined bar, which shows against tiles of any colour.
      const strokes = open ? [[theme.ink, 2]] : [[theme.paper, thickness + 9], [theme.ink, thickness + 6]];
      context.setLineDash(open ? [4, 3] : []);
      for (const [strokeStyle, lineWidth] of strokes) {
        Object.assign(context, { strokeStyle, lineWidth, lineCap: "butt" });
        for (const [a, b] of ends) line(context, [camera.toScreen(a[0], a[1]), camera.toScreen(b[0], b[1])]);
      }
    }
    context.setLineDash([]);
  }

  destroy() {
    this.canvas.width = 0;
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Picture} picture
 * @param {Camera} camera
 * @param {import("../scene.js").Neuron} neuron
 */
export function drawRates(context, { scene, theme }, camera, { nodes, weights }) {
  const rates = new Uint8Array(scene.size);
  nodes.forEach((node, i) => (rates[node] = weights[i]));
  for (const node of scene.filter((tile) => !!scene.floor?.tiles[tile])) {
    context.fillStyle = theme.rates[rates[node]];
    fillTile(context, scene, camera, node);
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {import("../scene.js").Scene} scene
 * @param {Camera} camera
 * @param {string} colour
 * @param {number} thickness
 */
export function drawWalls(context, scene, camera, colour, thickness) {
  const walls = scene.floor?.walls ?? [];
  Object.assign(context, { strokeStyle: colour, lineWidth: thickness, lineCap: "square" });
  context.beginPath();
  for (let at = 0; at < walls.length; at += 4) {
    context.moveTo(...camera.toScreen(walls[at], walls[at + 1]));
    context.lineTo(...camera.toScreen(walls[at + 2], walls[at + 3]));
  }
  context.stroke();
}

/**
 * On whole pixels, so that no seam shows between two tiles.
 * @param {CanvasRenderingContext2D} context
 * @param {import("../scene.js").Scene} scene
 * @param {Camera} camera
 * @param {number} node
 * @param {number} joint pixels left open, where the tiles themselves should be seen
 */
function fillTile(context, scene, camera, node, joint = 0) {
  const [[left, right], [top, bottom]] = camera.place(scene.points, node).map((at) => [-0.5, 0.5].map((side) => Math.round(at + side * camera.scale)));
  context.fillRect(left, top, right - left - joint, bottom - top - joint);
}

/**
 * A node that is not a tile, or has been deleted.
 * @param {CanvasRenderingContext2D} context
 * @param {Picture} picture
 * @param {number} node
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 */
function drawNode(context, { scene, nodeData, theme }, node, x, y, radius) {
  const [style, strength, deleted] = [scene.styles[nodeData.styles[node]], nodeData.strengths[node], nodeData.styles[node] === DELETED];
  if (!strength) return;
  context.fillStyle = deleted ? theme.deleted[strength] : theme.fill(style, strength);
  context.beginPath();
  addShape(context, style?.shape ?? "dot", x, y, radius);
  if (deleted) addShape(context, "dot", x, y, RING_HOLE * radius);
  context.fill("evenodd");
}
