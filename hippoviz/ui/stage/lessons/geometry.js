// Points, boxes and easing. A point is [x, y], in pixels unless it says otherwise.

export const clamp = (/** @type {number} */ value, low = 0, high = 1) => Math.min(Math.max(value, low), high);
/** @type {(from: number, to: number, share: number) => number} */
export const lerp = (from, to, share) => from + (to - from) * share;
/** How far a value has come from one number to another, from 0 to 1. @type {(value: number, from: number, to: number) => number} */
export const ramp = (value, from, to) => clamp((value - from) / (to - from));
/** The same, with a gentle start and end. @type {(value: number, from: number, to: number) => number} */
export const swell = (value, from, to) => (1 - Math.cos(Math.PI * ramp(value, from, to))) / 2;
/** @type {(a: Point, b: Point, share: number) => Point} */
export const between = (a, b, share) => [lerp(a[0], b[0], share), lerp(a[1], b[1], share)];
/** @type {(a: Point, b: Point) => number} */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
/** @type {(point: Point, right: number, down: number) => Point} */
export const moved = ([x, y], right, down) => [x + right, y + down];
export const upTo = (/** @type {number} */ count) => Array.from({ length: count }, (_, i) => i);
/** @type {(flat: ArrayLike<number>) => Point[]} */
export const pairs = (flat) => upTo(flat.length / 2).map((i) => [flat[2 * i], flat[2 * i + 1]]);

/**
 * The item with the lowest cost.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => number} cost
 */
export const least = (items, cost) => items.reduce((best, item) => (cost(item) < cost(best) ? item : best), items[0]);

/**
 * @param {Point[]} points
 * @param {ArrayLike<number>} [weights]
 */
export function centre(points, weights) {
  let [x, y, sum] = [0, 0, 1e-9];
  points.forEach((point, i) => {
    const weight = weights?.[i] ?? 1;
    [x, y, sum] = [x + weight * point[0], y + weight * point[1], sum + weight];
  });
  return [x / sum, y / sum];
}

/**
 * A place on a path.
 * @param {Point[]} points
 * @param {number} at an index, which may lie between two points
 * @param {boolean} round whether the path rounds its corners
 */
export function along(points, at, round = false) {
  const point = (/** @type {number} */ i) => points[clamp(i, 0, points.length - 1)];
  if (!round) return between(point(Math.floor(at)), point(Math.floor(at) + 1), at - Math.floor(at));
  const i = Math.round(at);
  const share = at - i + 0.5;
  return between(between(point(i - 1), point(i), (1 + share) / 2), between(point(i), point(i + 1), share / 2), share);
}

/**
 * The stretch of a path between two such places.
 * @param {Point[]} points
 * @param {number} from
 * @param {number} to
 */
export function stretch(points, from, to, round = false) {
  const [parts, stretched] = [round ? 6 : 1, [along(points, from, round)]];
  for (let i = Math.floor(from * parts) + 1; i < to * parts; i++) stretched.push(along(points, i / parts, round));
  return [...stretched, along(points, to, round)];
}

/** @type {(points: Point[], at: number, round?: boolean) => number} in radians */
export function heading(points, at, round = false) {
  const [behind, ahead] = [along(points, at - 0.6, round), along(points, at + 0.4, round)];
  return Math.atan2(ahead[1] - behind[1], ahead[0] - behind[0]);
}

/** @type {(points: Point[], margin?: number) => Box} */
export function bounds(points, margin = 0) {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return inset({ x, y, w: Math.max(...xs) - x, h: Math.max(...ys) - y }, -margin);
}

/** @type {(box: Box, across: number, down?: number) => Box} */
export const inset = ({ x, y, w, h }, across, down = across) => ({ x: x + across, y: y + down, w: w - 2 * across, h: h - 2 * down });
/** A point of a box, by shares of its width and its height. @type {(box: Box, across: number, down: number) => Point} */
export const within = ({ x, y, w, h }, across, down) => [x + across * w, y + down * h];
/** The top of a box, and the rest. @type {(box: Box, height: number, gap?: number) => Box[]} */
export const cutTop = (box, height, gap = 0) => [{ ...box, h: height }, { ...box, y: box.y + height + gap, h: box.h - height - gap }];
/** The left of a box, and the rest. @type {(box: Box, width: number, gap?: number) => Box[]} */
export const cutLeft = (box, width, gap = 0) => [{ ...box, w: width }, { ...box, x: box.x + width + gap, w: box.w - width - gap }];

/** The largest box of this width to height in the middle of another. @type {(box: Box, aspect: number) => Box} */
export function fitted(box, aspect) {
  const width = Math.min(box.w, box.h * aspect);
  return inset(box, (box.w - width) / 2, (box.h - width / aspect) / 2);
}

/**
 * Squares that are as large as they can be, each with room for a title above it.
 * @param {Box} box
 * @param {number} count
 * @param {number} gap
 * @param {number} title
 * @returns {Box[]}
 */
export function squares(box, count, gap, title) {
  const side = (/** @type {number} */ columns) => Math.min((box.w + gap) / columns - gap, (box.h + gap) / Math.ceil(count / columns) - gap - title);
  const columns = least(upTo(count), (i) => -side(i + 1)) + 1;
  const [w, rows] = [side(columns), Math.ceil(count / columns)];
  return upTo(count).map((i) => {
    const row = Math.floor(i / columns);
    const inRow = Math.min(columns, count - row * columns);
    return {
      x: box.x + (box.w + gap) / 2 + ((i % columns) - inRow / 2) * (w + gap),
      y: box.y + (box.h + gap) / 2 + (row - rows / 2) * (w + gap + title) + title,
      w,
      h: w,
    };
  });
}
