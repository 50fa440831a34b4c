// A live Plotly chart in the page's theme. It is drawn as a static plot, which is much quicker to
// update; the stage does its own hovering.

import { el, setText } from "../dom.js";

const NO_PICTURE = el("canvas", "", { width: "1", height: "1" }).toDataURL();

/**
 * @typedef {object} Axis
 * @property {string} title
 * @property {number[]} range
 * @property {object} [options]
 */

/** @typedef {{theme: import("../theme.js").Theme, traces: object[], axes: Axis[]}} Figure */

export class Plot {
  /**
   * @param {string} name
   * @param {number} bottom the margin for the x axis
   */
  constructor(name, bottom) {
    this.margin = { l: 42, r: 6, t: 6, b: bottom };
    this.canvas = el("div", "hv-plot");
    this.titles = [el("span", "hv-x-title"), el("span", "hv-y-title")];
    this.pixels = el("canvas", "hv-layer hv-pixels", { hidden: "" });
    /** Covers the plotting area exactly. */
    this.area = el("div", "hv-area", {}, this.pixels);
    this.area.style.inset = `6px 6px ${bottom}px 42px`;
    this.element = el("div", "hv-chart", { role: "img", "aria-label": name }, this.canvas, ...this.titles, this.area);
    this.size = { width: 0, height: 0 };
    this.ranges = [[0, 1], [0, 1]];
    /** @type {Figure | null} */
    this.figure = null;
    new ResizeObserver(([{ contentRect: { width, height } }]) => {
      this.size = { width, height };
      this.draw(this.figure);
    }).observe(this.element);
  }

  /** @param {Figure | null} figure */
  draw(figure) {
    this.figure = figure;
    if (!figure || typeof Plotly === "undefined" || this.size.width < 60 || this.size.height < 60) return;
    const { theme, traces, axes } = figure;
    const [xaxis, yaxis] = axes.map(({ title, range, options }, i) => {
      setText(this.titles[i], title);
      this.ranges[i] = range;
      return { type: "linear", range, fixedrange: true, zeroline: false, showgrid: false, gridcolor: theme.line, ticks: "", ...options };
    });
    const font = { family: theme.font, size: 10.5, color: theme.muted };
    const clear = { paper_bgcolor: "transparent", plot_bgcolor: "transparent", showlegend: false };
    const layout = { ...this.size, ...clear, margin: this.margin, font, xaxis, yaxis };
    if (!traces.length) this.pixels.hidden = true;
    this.withoutDataUrl(() => Plotly.react(this.canvas, traces, layout, { staticPlot: true }));
  }

  /**
   * Plotly paints a heatmap on a canvas and shows it by a data URL. Chromium keeps every such URL,
   * about 40 kB a frame, so the canvas itself is shown instead.
   * @param {() => void} drawing
   */
  withoutDataUrl(drawing) {
    const [{ prototype }, { pixels }] = [HTMLCanvasElement, this];
    const original = prototype.toDataURL;
    prototype.toDataURL = function () {
      Object.assign(pixels, { width: this.width, height: this.height, hidden: false }).getContext("2d")?.drawImage(this, 0, 0);
      return NO_PICTURE;
    };
    try {
      drawing();
    } finally {
      prototype.toDataURL = original;
    }
  }

  /**
   * Where the pointer is, in the axes' units.
   * @param {MouseEvent} event
   */
  locate(event) {
    const { left, bottom, width, height } = this.area.getBoundingClientRect();
    const shares = [(event.clientX - left) / width, (bottom - event.clientY) / height];
    return this.ranges.map(([from, to], axis) => from + (to - from) * Math.min(Math.max(shares[axis], 0.001), 0.999));
  }
}
