// The nodes, on a canvas of their own. Their pixels are written directly, which is many times
// quicker than filling shapes, and only in the rectangle where some node's look has changed.

import { el } from "../dom.js";
import { DELETED, channels } from "../theme.js";
import { distanceOutside } from "./shapes.js";

/** @typedef {import("../scene.js").Picture} Picture */
/** @typedef {{left: number, top: number, right: number, bottom: number}} PixelBox */

// Below this radius in pixels a shape cannot be made out, and every node is a dot.
const SMALLEST_SHAPE = 2.5;
const FURTHEST_CORNER = 1.33; // of any shape, in radii

export class NodeLayer {
  element = el("canvas", "hv-layer");
  image = new ImageData(1, 1);
  /** The upper left pixel of the square around each node, and that square's side for each size. */
  corners = new Int32Array(0);
  sides = [0];
  radius = 0;
  shaped = false;
  /** @type {Map<string, Uint8ClampedArray>} how much of each pixel of its square a shape covers */
  masks = new Map();
  /** @type {NodesData | null} as last painted */
  nodeData = null;

  /**
   * @param {Picture} picture
   * @param {import("./camera.js").Camera} camera
   */
  drawAll(picture, camera) {
    const { points } = picture.scene;
    const ratio = Math.min(devicePixelRatio, 2);
    const [width, height] = [camera.width, camera.height].map((length) => Math.max(1, Math.round(length * ratio)));
    if (this.image.width !== width || this.image.height !== height) this.image = new ImageData(width, height);
    Object.assign(this.element, { width, height });
    this.shaped = camera.radius >= SMALLEST_SHAPE;
    this.radius = camera.radius * ratio * (this.shaped ? 1 : 1.12);
    const { palette, sizes } = picture.scene;
    this.sides = palette.sizes.map((size) => (this.shaped ? Math.ceil(2 * size * this.radius * FURTHEST_CORNER) : Math.max(Math.round(2 * size * this.radius), 2)));
    const origin = camera.toScreen(0, 0).map((at) => at * ratio);
    this.corners = new Int32Array(points.length);
    for (let i = 0; i < points.length; i++) this.corners[i] = Math.round(origin[i % 2] + points[i] * camera.scale * ratio - this.sides[sizes[i >> 1]] / 2);
    this.masks.clear();
    this.paint(picture, { left: 0, top: 0, right: width, bottom: height });
  }

  /** @param {Picture} picture of the same scene and theme as the last one drawn whole */
  drawChanges(picture) {
    const { nodeData: before, corners, image } = this;
    const side = Math.max(...this.sides);
    if (!before) return;
    const { styles, strengths } = picture.nodeData;
    let [left, top, right, bottom] = [image.width, image.height, 0, 0];
    for (let node = 0; node < styles.length; node++) {
      if (styles[node] === before.styles[node] && strengths[node] === before.strengths[node]) continue;
      left = Math.min(left, corners[2 * node]);
      right = Math.max(right, corners[2 * node] + side);
      top = Math.min(top, corners[2 * node + 1]);
      bottom = Math.max(bottom, corners[2 * node + 1] + side);
    }
    this.paint(picture, { left: Math.max(left, 0), top: Math.max(top, 0), right: Math.min(right, image.width), bottom: Math.min(bottom, image.height) });
  }

  /**
   * Clear a box, and paint every node that reaches into it.
   * @param {Picture} picture
   * @param {PixelBox} box
   */
  paint({ scene, nodeData, theme }, box) {
    this.nodeData = nodeData;
    const { left, top, right, bottom } = box;
    if (left >= right || top >= bottom) return;
    const { corners, sides, image } = this;
    const [pixels, width] = [new Int32Array(image.data.buffer), image.width];
    for (let row = top; row < bottom; row++) pixels.fill(0, row * width + left, row * width + right);
    /** @type {{mask: Uint8ClampedArray, ink: number}[]} by size, style and strength */
    const stamps = new Array(sides.length * 256 * 8);
    for (let node = 0; node < scene.size; node++) {
      const x = corners[2 * node], y = corners[2 * node + 1], style = nodeData.styles[node], strength = nodeData.strengths[node];
      const size = scene.sizes[node], side = sides[size];
      if (!strength || x >= right || y >= bottom || x + side <= left || y + side <= top) continue;
      const { mask, ink } = (stamps[2048 * size + 8 * style + strength] ??= {
        mask: this.mask(!this.shaped ? "dot" : style === DELETED ? "ring" : (scene.styles[style]?.shape ?? "dot"), side, scene.palette.sizes[size]),
        ink: inkOf(style === DELETED ? theme.deleted[strength] : theme.fill(scene.styles[style], strength)),
      });
      const first = Math.max(x, left), stop = Math.min(x + side, right);
      for (let row = Math.max(y, top); row < Math.min(y + side, bottom); row++) {
        for (let column = first; column < stop; column++) {
          const cover = mask[(row - y) * side + column - x], at = row * width + column;
          if (cover) pixels[at] = cover === 255 || !pixels[at] ? ink | (cover << 24) : over(ink, cover, pixels[at]);
        }
      }
    }
    this.element.getContext("2d")?.putImageData(image, 0, 0, left, top, right - left, bottom - top);
  }

  /**
   * @param {string} shape
   * @param {number} side
   * @param {number} size as a share of the usual radius
   */
  mask(shape, side, size) {
    const [radius, key] = [Math.max(size * this.radius, 1), shape + size];
    const offset = (/** @type {number} */ pixel) => pixel + 0.5 - side / 2;
    const mask = this.masks.get(key) ?? Uint8ClampedArray.from({ length: side * side }, (_, i) => 255 * (0.5 - distanceOutside(shape, offset(i % side), offset(Math.floor(i / side)), radius)));
    this.masks.set(key, mask);
    return mask;
  }
}

/**
 * A colour as a pixel with no opacity yet. A pixel's bytes are red, green, blue and opacity.
 * @param {string} colour
 */
function inkOf(colour) {
  const [red, green, blue] = channels(colour);
  return red | (green << 8) | (blue << 16);
}

/**
 * The pixel that results when ink partly covers another.
 * @param {number} ink
 * @param {number} cover from 0 to 255
 * @param {number} pixel
 */
function over(ink, cover, pixel) {
  const opacity = cover + ((((pixel >>> 24) * (255 - cover)) / 255) | 0);
  const share = ((cover << 8) / opacity) | 0;
  const redAndBlue = (((ink & 0xff00ff) * share + (pixel & 0xff00ff) * (256 - share)) >>> 8) & 0xff00ff;
  const green = (((ink & 0xff00) * share + (pixel & 0xff00) * (256 - share)) >>> 8) & 0xff00;
  return redAndBlue | green | (opacity << 24);
}
