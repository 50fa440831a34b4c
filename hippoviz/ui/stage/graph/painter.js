// What the painters share. A frame changes only the nodes, so edges have a layer of their own.

/**
 * @typedef {object} Painter
 * @property {HTMLElement} element
 * @property {(picture: import("../scene.js").Picture, camera: import("./camera.js").Camera) => void} drawAll
 * @property {(picture: import("../scene.js").Picture, camera: import("./camera.js").Camera) => void} drawNodes
 * @property {() => void} destroy
 */

/**
 * Long edges, which cross between communities, are fainter, or they would hide them.
 * @param {import("../scene.js").Scene} scene
 * @param {number} edge
 */
export function isLong({ points, edges, bounds }, edge) {
  const [a, b] = [2 * edges[2 * edge], 2 * edges[2 * edge + 1]];
  const span = Math.max(bounds.right - bounds.left, bounds.bottom - bounds.top);
  return Math.hypot(points[a] - points[b], points[a + 1] - points[b + 1]) > Math.max(6, span / 14);
}

/**
 * The more edges there are, the fainter each.
 * @param {import("../scene.js").Scene} scene
 * @param {boolean} long
 */
export function edgeOpacity(scene, long) {
  const opacity = Math.min(0.3, 5.5 / Math.sqrt(scene.edges.length / 2));
  return Math.max(long ? 0.55 * opacity : opacity, long ? 0.012 : 0.07);
}
