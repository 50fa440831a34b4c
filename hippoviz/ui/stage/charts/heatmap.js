// W as a heatmap, each neuron's row in its own colour.

import { el, onChange } from "../dom.js";
import { Plot } from "./plot.js";

const TICK_HEIGHT = 11;

export class Heatmap {
  /**
   * @param {Send} send
   * @param {import("../focus.js").Focus} focus
   */
  constructor(send, focus) {
    this.focus = focus;
    this.plot = new Plot("Heatmap of the weights, neurons by nodes", 20);
    this.element = this.plot.element;
    this.band = el("div", "hv-band", { hidden: "" });
    /** @type {import("../scene.js").Picture | null} */
    this.picture = null;
    const { area } = this.plot;
    const ticks = el("div", "hv-ticks");
    area.append(ticks, this.band);
    // Plotly would measure its own tick labels again at every redraw.
    this.showTicks = onChange((/** @type {[number[], number]} */ [neurons, height]) => {
      const every = Math.ceil((neurons.length * TICK_HEIGHT) / Math.max(height - 26, TICK_HEIGHT));
      ticks.replaceChildren(...neurons.map((neuron, row) => el("span", "", {}, row % every ? "" : String(neuron))));
    });
    area.addEventListener("pointermove", (event) => this.hover(event));
    area.addEventListener("pointerleave", () => focus.point());
    area.addEventListener("click", (event) => {
      this.hover(event);
      send("neuron", { neuron: focus.neuron });
    });
    new ResizeObserver(() => this.showTicks([this.picture?.frame.heatmap?.neurons ?? [], this.plot.size.height])).observe(this.element);
    focus.addEventListener("point", () => this.highlight());
  }

  /** @param {import("../scene.js").Picture} picture */
  show(picture) {
    this.picture = picture;
    const { heatmap } = picture.frame;
    if (!heatmap) return;
    this.showTicks([heatmap.neurons, this.plot.size.height]);
    this.plot.draw(figure(picture, heatmap));
    this.highlight();
  }

  /** @param {MouseEvent} event */
  hover(event) {
    const [heatmap, scene] = [this.picture?.frame.heatmap, this.picture?.scene];
    if (!heatmap || !scene) return;
    const [column, row] = this.plot.locate(event).map(Math.round);
    const { nodes } = heatmap;
    const [node, neuron, cell] = [nodes[column], heatmap.neurons[row], heatmap.cells[row * nodes.length + column]];
    if (node === undefined || neuron === undefined) return;
    const name = scene.names[node] + (heatmap.binned ? " and those beside it" : "");
    this.focus.point(node, neuron, [name, `${Math.round(cell / 2.55)}% of neuron ${neuron}'s strongest weight`], event);
  }

  highlight() {
    const [neurons, chosen] = [this.picture?.frame.heatmap?.neurons ?? [], this.picture?.pane.neurons.chosen];
    const row = neurons.indexOf(this.focus.neuron >= 0 ? this.focus.neuron : (chosen ?? -1));
    this.band.hidden = row < 0;
    Object.assign(this.band.style, { top: `${(100 * row) / neurons.length}%`, height: `${100 / neurons.length}%` });
  }
}

/**
 * @param {import("../scene.js").Picture} picture
 * @param {HeatmapData} heatmap
 */
function figure({ scene, theme }, heatmap) {
  const { cells } = heatmap;
  const columns = heatmap.nodes.length;
  // One colour scale holds a ramp for every colour: ramp c runs from 2c to 2c + 1.
  const colours = [...new Set([theme.grey, ...scene.styles.map((style) => style.colour)])];
  const top = 2 * colours.length - 1;
  const faint = theme.tint(theme.ink, 0.035);
  const colorscale = colours.flatMap((colour, c) => [[(2 * c) / top, faint], [(2 * c + 1) / top, colour]]);
  const z = heatmap.styles.map((style, row) => {
    const ramp = 2 * Math.max(0, colours.indexOf(scene.styles[style]?.colour));
    return Array.from(cells.subarray(row * columns, (row + 1) * columns), (cell) => ramp + Math.min(1, cell / 170));
  });
  return {
    theme,
    traces: z.length ? [{ type: "heatmap", z, zmin: 0, zmax: top, colorscale, showscale: false }] : [],
    axes: [
      { title: heatmap.axis, range: [-0.5, columns - 0.5], options: { visible: false } },
      { title: "neuron", range: [z.length - 0.5, -0.5], options: { visible: false } },
    ],
  };
}
