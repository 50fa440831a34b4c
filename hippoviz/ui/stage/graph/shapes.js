// The node shapes on a 2D canvas.

/** The number of corners, the angle of the first, and their distance from the centre, as in io/export/pictures/shapes.py. */
const POLYGONS = /** @type {Record<string, number[]>} */ ({
  square: [4, Math.PI / 4, 1.25],
  diamond: [4, 0, 1.22],
  triangle: [3, -Math.PI / 2, 1.33],
  triangleDown: [3, Math.PI / 2, 1.33],
  hexagon: [6, 0, 1.08],
});

/** The hole in a deleted node's ring, in radii. */
export const RING_HOLE = 0.76;

/**
 * Add a shape to the current path.
 * @param {CanvasPath} path
 * @param {string} shape
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 */
export function addShape(path, shape, x, y, radius) {
  if (!(shape in POLYGONS)) {
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
    return;
  }
  const [corners, first, reach] = POLYGONS[shape];
  for (let corner = 0; corner < corners; corner++) {
    const [angle, length] = [first + (2 * Math.PI * corner) / corners, radius * reach];
    path[corner ? "lineTo" : "moveTo"](x + length * Math.cos(angle), y + length * Math.sin(angle));
  }
  path.closePath();
}

/**
 * How far a point lies outside a shape around the origin; inside, it is negative.
 * @param {string} shape one that `addShape` knows, or "ring"
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 */
export function distanceOutside(shape, x, y, radius) {
  const fromCentre = Math.hypot(x, y);
  if (shape === "ring") return Math.max(fromCentre - radius, RING_HOLE * radius - fromCentre);
  if (!(shape in POLYGONS)) return fromCentre - radius;
  const [corners, first, reach] = POLYGONS[shape];
  const normals = Array.from({ length: corners }, (_, side) => first + (Math.PI * (2 * side + 1)) / corners);
  return Math.max(...normals.map((angle) => x * Math.cos(angle) + y * Math.sin(angle))) - radius * reach * Math.cos(Math.PI / corners);
}
