// The column beside the graph: the live charts, and the tabs with their panels.

import { listen } from "./actions.js";
import { Fields } from "../charts/fields.js";
import { Heatmap } from "../charts/heatmap.js";
import { Quality } from "../charts/quality.js";
import { el } from "../dom.js";
import { patch } from "./tree.js";

const HURRIED_SECONDS = 0.2;
const MS_BETWEEN_CHARTS = 62;
const STRAINED_MS_BETWEEN_CHARTS = 4000;

export class SidePanel {
  /** @param {import("../stage.js").Stage} stage */
  constructor(stage) {
    const { focus, link: { send } } = stage;
    this.tabs = el("div", "hv-tabs", { role: "tablist" });
    this.body = el("section", "hv-card hv-depth", { role: "tabpanel" });
    for (const panel of [this.tabs, this.body]) listen(panel, stage);
    this.charts = [
      chartCard("fields", "Place fields", "where each neuron's weights lie", "Each neuron gets a small map here, lit at the nodes that it responds to.", new Fields(send, focus)),
      chartCard("weights", "Weights", "stronger colour, stronger weight", "Here each neuron gets a row, and each node a column. Communities will show as blocks.", new Heatmap(send, focus)),
      chartCard("quality", "Quality over time", "▾ marks a change", "The score will be drawn here, where 0 is no better than chance.", new Quality(focus)),
    ];
    this.element = el("aside", "hv-side", {}, this.tabs, this.body, ...this.charts.map(({ card }) => card));
    this.turn = 0;
    this.drawn = 0;
  }

  /**
   * @param {import("../scene.js").Picture} picture
   * @param {import("../server/clock.js").Clock} clock
   */
  show(picture, { playing, strained }) {
    const { tabs, panelBody, panel, heatmap, panes, layered } = picture.frame;
    patch(this.tabs, tabs);
    patch(this.body, panelBody);
    this.body.hidden = !panelBody.length;
    const timed = !layered && (["neurons", "compare"].includes(panel) || panes.length > 1);
    [!!heatmap, !!heatmap, timed].forEach((shown, i) => (this.charts[i].card.hidden = !shown));
    const shown = this.charts.filter(({ card }) => !card.hidden);
    // A chart costs more to redraw than the graph does, so at high speed they take turns.
    const gap = strained ? STRAINED_MS_BETWEEN_CHARTS : playing && picture.frame.seconds < HURRIED_SECONDS ? MS_BETWEEN_CHARTS : 0;
    const now = performance.now();
    if (now < this.drawn + gap) return;
    this.drawn = strained ? now : Math.max(this.drawn + gap, now - gap);
    const due = gap ? shown.slice(this.turn++ % this.charts.length).slice(0, 1) : shown;
    for (const { chart } of due) chart.show(picture);
  }
}

/**
 * @param {string} name
 * @param {string} title
 * @param {string} hint
 * @param {string} promise what it says before the first batch
 * @param {{element: HTMLElement, show(picture: import("../scene.js").Picture): void}} chart
 */
function chartCard(name, title, hint, promise, chart) {
  const header = el("header", "", {}, el("span", "hv-title", {}, title), el("span", "hv-hint", {}, hint));
  return { chart, card: el("section", "hv-card", { "data-chart": name }, header, chart.element, el("p", "hv-promise", {}, promise)) };
}
