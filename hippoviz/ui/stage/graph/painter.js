// What the painters share. A frame changes only the nodes, so edges have a layer of their own.

/**
 * @typedef {object} Painter
 * @property {HTMLElement} element
 * @property {(picture: import("../scene.js").Picture, camera: import("./camera.js").Camera) => void} drawAll
 * @property {(picture: import("../scene.js").Picture, camera: import("./camera.js").Camera) => void} drawNodes
 * @property {() => void} destroy
 */

/**
 * Whether an edge is long enough to cross between communities. Such edges are drawn fainter.
 * @param {import("../scene.js").Scene} scene
 * @param {number} edge
 */
export function isLong({ points, edges, bounds }, edge) {
  const [a, b] = [2 * edges[2 * edge], 2 * edges[2 * edge + 1]];
  const span = Math.max(bounds.right - bounds.left, bounds.bottom - bounds.top);
  return Math.hypot(points[a] - points[b], points[a + 1] - points[b + 1]) > Math.max(6, span / 14);
}
