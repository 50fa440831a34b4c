// Which part of the graph is on screen.

export class Camera extends EventTarget {
  /** The point at the centre of the view, and the pixels to a unit. */
  x = 0;
  y = 0;
  scale = 1;
  width = 0;
  height = 0;
  /** Whether it has been left where `fit` put it; then it follows a resize. */
  fitted = true;
  fitScale = 1;

  /** Of a node, in pixels. */
  get radius() {
    return Math.min(Math.max(0.32 * this.scale, 0.9), 10);
  }

  /**
   * @param {Float32Array} points
   * @param {number} node
   * @returns {[number, number]}
   */
  place(points, node) {
    return this.toScreen(points[2 * node], points[2 * node + 1]);
  }

  /**
   * @param {number} x
   * @param {number} y
   * @returns {[number, number]}
   */
  toScreen(x, y) {
    return [(x - this.x) * this.scale + this.width / 2, (y - this.y) * this.scale + this.height / 2];
  }

  /** @param {number[]} pixel */
  toScene([x, y]) {
    return [(x - this.width / 2) / this.scale + this.x, (y - this.height / 2) / this.scale + this.y];
  }

  /** @param {import("../scene.js").Scene} scene */
  fit({ bounds: { left, top, right, bottom }, floor }) {
    const margins = floor ? 88 : 28; // a floor fills its corners, where the zoom buttons are
    const scale = Math.max(1e-6, Math.min((this.width - margins) / (right - left), (this.height - 28) / (bottom - top), 90));
    this.fitScale = scale;
    this.move((left + right) / 2, (top + bottom) / 2, scale, true);
  }

  /** @param {import("../scene.js").Scene["bounds"]} bounds */
  shows({ left, top, right, bottom }) {
    const [[x0, y0], [x1, y1]] = [this.toScreen(left + 0.5, top + 0.5), this.toScreen(right - 0.5, bottom - 0.5)];
    return x0 >= 0 && y0 >= 0 && x1 <= this.width && y1 <= this.height;
  }

  /** @param {Camera} other */
  match({ x, y, scale, fitted }) {
    if (x !== this.x || y !== this.y || scale !== this.scale) this.move(x, y, scale, fitted);
  }

  /**
   * @param {number} across in pixels
   * @param {number} down
   */
  pan(across, down) {
    this.move(this.x - across / this.scale, this.y - down / this.scale, this.scale);
  }

  /**
   * @param {number} factor
   * @param {number[]} pixel the point that stays where it is
   */
  zoom(factor, pixel = [this.width / 2, this.height / 2]) {
    const scale = Math.min(Math.max(this.scale * factor, this.fitScale / 3), 400);
    const [x, y] = this.toScene(pixel);
    this.move(x + ((this.x - x) * this.scale) / scale, y + ((this.y - y) * this.scale) / scale, scale);
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} scale
   */
  move(x, y, scale, fitted = false) {
    Object.assign(this, { x, y, scale, fitted });
    this.dispatchEvent(new Event("move"));
  }
}
