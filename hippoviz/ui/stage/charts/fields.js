// Each neuron's place field, as a mini-map of the graph.

import { clearedContext, el, onChange } from "../dom.js";
import { Camera } from "../graph/camera.js";
import { drawRates, drawWalls } from "../graph/floor-painter.js";
import { neuronButton } from "../graph/neuron-row.js";

const GAP = 4;

export class Fields {
  /**
   * @param {Send} send
   * @param {import("../focus.js").Focus} focus
   */
  constructor(send, focus) {
    this.focus = focus;
    this.element = el("div", "hv-fields");
    /** @type {import("../scene.js").Picture | null} */
    this.picture = null;
    /** @type {Map<number, HTMLElement>} */
    this.maps = new Map();
    this.camera = new Camera();
    /** The whole graph in grey, drawn once and copied under each field. */
    this.background = el("canvas");
    this.backgroundKey = "";
    this.box = [0, 0];
    this.build = onChange((/** @type {number[]} */ ids) => {
      this.maps = new Map(ids.map((id) => {
        const map = neuronButton(id, () => this.picture, send, focus, `Place field ${id}`);
        map.append(el("canvas"), el("span", "", {}, String(id)));
        return [id, map];
      }));
      this.element.replaceChildren(...this.maps.values());
    });
    focus.addEventListener("point", () => this.highlight());
    new ResizeObserver(([{ contentRect }]) => {
      this.box = [contentRect.width, contentRect.height];
      if (this.picture) this.show(this.picture);
    }).observe(this.element);
  }

  /** @param {import("../scene.js").Picture} picture */
  show(picture) {
    this.picture = picture;
    const { scene, theme, neurons, pane } = picture;
    this.build(pane.neurons.ids);
    if (!this.box[0] || !neurons.length) return;
    this.prepare(picture);
    const { width, height } = this.camera;
    if (width < 1 || height < 1) return;
    for (const neuron of neurons) {
      const { id, style, nodes, weights } = neuron;
      const map = /** @type {HTMLElement} */ (this.maps.get(id));
      const context = clearedContext(/** @type {HTMLCanvasElement} */ (map.firstChild), width, height);
      map.ariaPressed = String(id === pane.neurons.chosen);
      if (scene.floor) {
        drawRates(context, picture, this.camera, neuron);
        drawWalls(context, scene, this.camera, theme.grey, 1.5);
        continue;
      }
      context.drawImage(this.background, 0, 0, width, height);
      context.fillStyle = theme.fill(scene.styles[style]);
      nodes.forEach((node, i) => {
        // On a large graph a dot is far larger than its node, so stray weights are kept faint.
        context.globalAlpha = Math.min(1, (0.1 + (1.3 * weights[i]) / 255) ** (this.camera.scale < 1 ? 2.5 : 1));
        this.dot(context, scene, node, 1.25);
      });
      context.globalAlpha = 1;
    }
  }

  /** @param {import("../scene.js").Picture} picture */
  prepare({ scene, theme, neurons }) {
    const key = [scene.key, theme.key, neurons.length, this.box].join();
    if (key === this.backgroundKey) return;
    this.backgroundKey = key;
    const { left, right, top, bottom } = scene.bounds;
    const sizes = neurons.map((_, i) => {
      const [width, height] = [i + 1, Math.ceil(neurons.length / (i + 1))].map((count, axis) => Math.floor((this.box[axis] + GAP) / count) - GAP);
      return { width, height, columns: i + 1, scale: Math.min((width - 6) / (right - left), (height - 6) / (bottom - top)) };
    });
    const { columns, ...size } = sizes.reduce((best, other) => (other.scale > best.scale ? other : best));
    size.height = Math.min(size.height, Math.max(Math.ceil(1.15 * size.scale * (bottom - top)) + 6, 28));
    Object.assign(this.camera, size, { x: (left + right) / 2, y: (top + bottom) / 2 });
    this.element.style.gridTemplateColumns = `repeat(${columns}, ${size.width}px)`;
    this.element.style.gridAutoRows = `${size.height}px`;
    const context = clearedContext(this.background, size.width, size.height);
    context.fillStyle = theme.noWeight;
    for (const node of scene.filter(() => true)) this.dot(context, scene, node, 1);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {import("../scene.js").Scene} scene
   * @param {number} node
   * @param {number} stretch
   */
  dot(context, scene, node, stretch) {
    const [x, y] = this.camera.place(scene.points, node);
    const side = Math.max(0.8 * this.camera.scale * stretch, stretch ** 4);
    if (side < 4) return context.fillRect(x - side / 2, y - side / 2, side, side);
    context.beginPath();
    context.arc(x, y, Math.min(side / 2, 5), 0, 2 * Math.PI);
    context.fill();
  }

  highlight() {
    for (const [id, map] of this.maps) map.classList.toggle("hv-lit", id === this.focus.neuron);
  }
}
