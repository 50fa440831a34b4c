// Quality over time, with the edits marked.

import { el, onChange } from "../dom.js";
import { Plot } from "./plot.js";

const DASHES = ["4px,3px", "1px,2px", "10px,3px"]; // as in the legend, in styles/stage.css
const MARK_HEIGHT = 1.07;

export class Quality {
  /** @param {import("../focus.js").Focus} focus */
  constructor(focus) {
    this.plot = new Plot("Quality over time", 32);
    const legend = el("ul", "hv-curves");
    this.showLegend = onChange((/** @type {string[]} */ titles) => legend.replaceChildren(...titles.map((title) => el("li", "", { title }, title))));
    this.element = el("div", "hv-quality", {}, this.plot.element, legend);
    /** @type {QualityData | null} */
    this.quality = null;
    this.plot.area.addEventListener("pointermove", (event) => focus.point(-1, -1, this.describe(this.plot.locate(event)[0]), event));
    this.plot.area.addEventListener("pointerleave", () => focus.point());
  }

  /** @param {import("../scene.js").Picture} picture */
  show(picture) {
    this.quality = picture.frame.quality;
    const { title, others } = this.quality;
    this.showLegend(others.length ? [title, ...others.map((other) => other.title)] : []);
    this.plot.draw(figure(picture));
  }

  /** @param {number} batch */
  describe(batch) {
    if (!this.quality) return [];
    const { measure, past, future, marks } = this.quality;
    const [x, y] = [[...past.x, ...future.x], [...past.y, ...future.y]];
    const at = x.reduce((best, value, i) => (Math.abs(value - batch) <= Math.abs(x[best] - batch) ? i : best), 0);
    const near = marks.filter((mark) => Math.abs(mark.batch - batch) < 0.02 * this.plot.ranges[0][1]);
    return [`Batch ${x[at].toLocaleString()}: ${measure} ${y[at]?.toFixed(3)}`, ...near.slice(-4).map((mark) => mark.text)];
  }
}

/** @param {import("../scene.js").Picture} picture */
function figure({ frame: { quality: { measure, past, future, others, marks }, end }, theme }) {
  const line = { type: "scatter", mode: "lines" };
  const lowest = Math.min(0, ...past.y, ...future.y);
  const batches = marks.map((mark) => mark.batch);
  // The axis grows in jumps, so that the curve does not creep from frame to frame.
  const right = Math.ceil(50 * 1.5 ** Math.max(0, Math.ceil(Math.log(Math.max(end, ...batches, ...others.map(({ x }) => x.at(-1) ?? 0), 1) / 48) / Math.log(1.5))));
  const traces = [
    { ...line, x: batches.flatMap((x) => [x, x, null]), y: batches.flatMap(() => [lowest, MARK_HEIGHT, null]), line: { color: theme.grey, width: 1, dash: "dot" } },
    { ...line, ...future, line: { color: theme.grey, width: 1.5 } },
    ...others.map(({ x, y }, i) => ({ ...line, x, y, line: { color: theme.muted, width: 1.5, dash: DASHES[i % DASHES.length] } })),
    { ...line, ...past, line: { color: theme.accent, width: 2 } },
    { ...line, mode: "markers", x: batches, y: batches.map(() => MARK_HEIGHT), marker: { symbol: "triangle-down", size: 8, color: theme.muted } },
  ];
  return {
    theme,
    traces: traces.filter((trace) => trace.x.length > (trace.mode === "lines" ? 1 : 0)),
    axes: [
      { title: "batch", range: [0, right], options: { nticks: 6 } },
      { title: measure, range: [lowest, 1.12], options: { tickvals: [0, 0.25, 0.5, 0.75, 1], ticksuffix: " ", showgrid: true } },
    ],
  };
}
