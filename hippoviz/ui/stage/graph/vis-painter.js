// Draws the graph with pyvis's vis-network, physics off. The stage has its own camera and gestures,
// and colours the nodes on a layer above, since vis-network would redraw everything for each frame.

import { el } from "../dom.js";
import { NodeLayer } from "./node-layer.js";
import { isLong } from "./painter.js";

/** @typedef {import("../scene.js").Picture} Picture */
/** @typedef {import("./camera.js").Camera} Camera */

// vis-network rounds positions to whole numbers.
const UNIT = 100;
// It draws the thinnest edge this many pixels wide, at any zoom.
const HAIRLINE = 0.3;
// The heavier edges grow with the zoom. This is the width that stands for a pixel.
const WIDTH = 0.035 * UNIT;

export class VisPainter {
  constructor() {
    this.under = el("div", "hv-layer");
    this.nodes = new NodeLayer();
    this.element = el("div", "hv-layer", {}, this.under, this.nodes.element);
    this.key = "";
    this.data = { nodes: new vis.DataSet(), edges: new vis.DataSet() };
    /** @type {Map<number | string, string>} what each item was last given */
    this.given = new Map();
    this.network = new vis.Network(this.under, this.data, {
      physics: false,
      autoResize: false,
      layout: { improvedLayout: false, randomSeed: 0 },
      interaction: { dragNodes: false, dragView: false, zoomView: false, selectable: false },
      nodes: { shape: "dot", size: 0.01, borderWidth: 0, color: "transparent" },
      edges: { smooth: false, width: 0.01, chosen: false },
    });
    this.under.querySelector(".vis-network")?.removeAttribute("tabindex");
  }

  /**
   * @param {Picture} picture
   * @param {Camera} camera
   */
  drawAll(picture, camera) {
    const { scene, theme } = picture;
    if (this.key !== scene.key + theme.key) {
      this.key = scene.key + theme.key;
      const colours = scene.edgeOpacities.map((opacity) => ({ color: theme.ink, opacity: +Math.min(1, opacity / HAIRLINE).toPrecision(1) }));
      const edges = Array.from({ length: scene.edges.length / 2 }, (_, edge) => {
        const [from, to] = scene.edges.subarray(2 * edge, 2 * edge + 2);
        const [long, strength] = [+isLong(scene, edge), scene.edgeStrengths[edge]];
        if (!strength) return { id: `${from}-${to}`, from, to, color: colours[long], width: 0.01 };
        return { id: `${from}-${to}`, from, to, color: { color: theme.ink, opacity: scene.edgeOpacities[long] }, width: WIDTH * scene.palette.edgeWidths[strength] };
      });
      this.sync(this.data.nodes, scene.filter(() => true).map((id) => placed(scene, id)));
      this.sync(this.data.edges, edges);
    }
    this.network.setSize(`${camera.width}px`, `${camera.height}px`);
    this.network.moveTo({ position: { x: camera.x * UNIT, y: camera.y * UNIT }, scale: camera.scale / UNIT });
    this.network.redraw();
    this.nodes.drawAll(picture, camera);
  }

  /** @param {Picture} picture */
  drawNodes(picture) {
    this.nodes.drawChanges(picture);
  }

  /**
   * Give a data set only the items that differ from the last time.
   * @param {any} set
   * @param {{id: number | string}[]} items
   */
  sync(set, items) {
    const changed = items.filter((item) => {
      const text = JSON.stringify(item);
      return this.given.get(item.id) !== text && this.given.set(item.id, text);
    });
    if (changed.length) set.update(changed);
    if (set.length === items.length) return;
    const kept = new Set(items.map((item) => item.id));
    for (const id of set.remove(set.getIds().filter((/** @type {number} */ id) => !kept.has(id)))) this.given.delete(id);
  }

  destroy() {
    this.network.destroy();
    this.nodes.element.width = 0;
  }
}

/**
 * @param {import("../scene.js").Scene} scene
 * @param {number} id
 */
function placed({ points }, id) {
  return { id, x: Math.round(points[2 * id] * UNIT), y: Math.round(points[2 * id + 1] * UNIT) };
}
