// What the person is pointing at and has selected. The graph and the charts all show it.

import { el } from "./dom.js";
import { DELETED } from "./theme.js";

export class Focus extends EventTarget {
  constructor() {
    super();
    this.node = -1;
    this.neuron = -1;
    /** @type {Set<number>} */
    this.selection = new Set();
    /** @type {number[]} the nodes of a walk or a cluster that is pointed at in a panel */
    this.nodes = [];
    this.tip = el("div", "hv-tip", { role: "tooltip", hidden: "" });
  }

  /** @param {Iterable<number>} nodes */
  select(nodes) {
    this.selection = new Set(nodes);
    this.dispatchEvent(new Event("select"));
  }

  /** @param {number[]} nodes */
  pointAtNodes(nodes) {
    if (!nodes.length && !this.nodes.length) return;
    this.nodes = nodes;
    this.dispatchEvent(new Event("point"));
  }

  /**
   * @param {number} node
   * @param {number} neuron
   * @param {string[]} lines of the tooltip
   * @param {{clientX: number, clientY: number}} at
   */
  point(node = -1, neuron = -1, lines = [], at = { clientX: 0, clientY: 0 }) {
    this.tip.hidden = !lines.length;
    this.tip.replaceChildren(...lines.map((line) => el("div", "", {}, line)));
    this.tip.style.left = `${Math.min(at.clientX + 14, innerWidth - this.tip.offsetWidth - 8)}px`;
    this.tip.style.top = `${Math.min(at.clientY + 16, innerHeight - this.tip.offsetHeight - 8)}px`;
    if (node === this.node && neuron === this.neuron) return;
    Object.assign(this, { node, neuron });
    this.dispatchEvent(new Event("point"));
  }

  /**
   * @param {import("./scene.js").Picture} picture
   * @param {number} node
   * @param {MouseEvent} event
   */
  pointAtNode({ scene, nodeData }, node, event) {
    if (node < 0) return this.point();
    const neuron = nodeData.neurons[node];
    const lines = [scene.names[node], neuron < 0 ? "No neuron yet" : `${nodeData.names[neuron] ?? `Neuron ${neuron}`} has ${nodeData.confidence[node]}% of it`];
    if (nodeData.styles[node] === DELETED) lines[1] = "No edges";
    if (scene.classes && scene.classes[node] >= 0) lines.push(`True class: ${scene.classNames[scene.classes[node]]}`);
    this.point(node, neuron, lines, event);
  }

  /**
   * @param {import("./scene.js").Neuron} neuron
   * @param {MouseEvent} event
   */
  pointAtNeuron({ id, size, wins }, event) {
    const lines = [`Neuron ${id}`, `Nodes: ${size.toLocaleString()}, wins: ${wins.toLocaleString()}`];
    this.point(-1, id, lines, event);
  }
}
