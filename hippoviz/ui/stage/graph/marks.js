// The still part of the overlay: a neuron's wires, rings around nodes, names and the lasso.

import { addShape } from "./shapes.js";
import { line } from "./walkers.js";

/** @typedef {import("../scene.js").Picture} Picture */
/** @typedef {import("./camera.js").Camera} Camera */

const MOST_WIRES = 250;
const MOST_NAMES = 120;
const HUBS = 15;
const FEW_NODES = 30; // whose numbers are worth showing

/**
 * A neuron's weights onto the nodes, the strongest thickest.
 * @param {CanvasRenderingContext2D} context
 * @param {Picture} picture
 * @param {Camera} camera
 * @param {import("../scene.js").Neuron} neuron
 * @param {[number, number]} wireStart
 */
export function drawWires(context, { scene, theme }, camera, { nodes, weights, style }, wireStart) {
  context.strokeStyle = theme.fill(scene.styles[style]);
  for (let i = Math.max(0, nodes.length - MOST_WIRES); i < nodes.length; i++) {
    context.globalAlpha = 0.12 + (0.45 * weights[i]) / 255;
    context.lineWidth = 0.5 + (2 * weights[i]) / 255;
    line(context, [wireStart, camera.place(scene.points, nodes[i])]);
  }
  context.globalAlpha = 1;
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Picture} picture
 * @param {Camera} camera
 * @param {Iterable<number>} nodes
 * @param {string} colour
 */
export function drawRings(context, { scene }, camera, nodes, colour) {
  context.strokeStyle = colour;
  context.lineWidth = camera.radius > 3 ? 2 : 1.2;
  for (const node of nodes) {
    context.beginPath();
    addShape(context, "dot", ...camera.place(scene.points, node), 1.25 * camera.radius * scene.sizeOf(node) + 2);
    context.stroke();
  }
}

/**
 * The names of the hubs in view. Where there is room, also the others that would cover nothing.
 * @param {CanvasRenderingContext2D} context
 * @param {Picture} picture
 * @param {Camera} camera
 */
export function drawNames(context, { scene, theme }, camera) {
  const roomy = camera.scale >= (scene.named || scene.size <= FEW_NODES ? 34 : 60);
  const hubs = scene.named && scene.painter !== "drift" ? Math.min(HUBS, Math.floor(camera.width / 55)) : 0;
  if (scene.floor || !(roomy || hubs)) return;
  const [[left, top], [right, bottom]] = [camera.toScene([0, 0]), camera.toScene([camera.width, camera.height])];
  const { points } = scene;
  const inView = scene.hubsFirst.filter((node) => points[2 * node] > left && points[2 * node] < right && points[2 * node + 1] > top && points[2 * node + 1] < bottom);
  const nodes = roomy && inView.length <= MOST_NAMES ? inView : inView.slice(0, hubs);
  Object.assign(context, { font: `11px ${theme.font}`, textAlign: "center", lineWidth: 3, lineJoin: "round", strokeStyle: theme.paper });
  /** Boxes, as a centre and half a width and height, that a name must keep clear of. */
  const taken = nodes.map((node) => [...camera.place(points, node), 0.7 * camera.radius, 0.7 * camera.radius]);
  for (const [rank, node] of nodes.entries()) {
    const [x, middle] = camera.place(points, node);
    const y = middle + camera.radius * scene.sizeOf(node);
    const name = scene.names[node].length > 22 ? `${scene.names[node].slice(0, 21)}…` : scene.names[node];
    const box = [x, y + 8, context.measureText(name).width / 2 + 2, 6];
    if (taken.slice(rank < hubs ? nodes.length : 0).some((other) => [0, 1].every((axis) => Math.abs(other[axis] - box[axis]) < other[axis + 2] + box[axis + 2]))) continue;
    taken.push(box);
    context.fillStyle = rank < hubs ? theme.ink : theme.muted;
    context.strokeText(name, x, y + 12);
    context.fillText(name, x, y + 12);
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number[][]} loop
 * @param {string} colour
 * @param {boolean} enclosing rather than the line of a wall
 */
export function drawLasso(context, loop, colour, enclosing) {
  Object.assign(context, { strokeStyle: colour, fillStyle: colour, lineWidth: enclosing ? 1.5 : 5 });
  if (!enclosing) return line(context, loop);
  context.setLineDash([5, 4]);
  line(context, loop);
  context.setLineDash([]);
  context.globalAlpha = 0.1;
  context.fill();
  context.globalAlpha = 1;
}

/**
 * Where a dragged node would land.
 * @param {CanvasRenderingContext2D} context
 * @param {Picture} picture
 * @param {Camera} camera
 * @param {{node: number, to: number[]}} drag
 */
export function drawDrag(context, { scene, theme }, camera, { node, to }) {
  Object.assign(context, { strokeStyle: theme.accent, fillStyle: theme.accent, lineWidth: 1.5 });
  line(context, [camera.place(scene.points, node), to]);
  context.beginPath();
  addShape(context, "dot", to[0], to[1], Math.max(camera.radius, 3));
  context.fill();
}
