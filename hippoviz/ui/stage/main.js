// The entry point. Streamlit calls `mount` for each place that ui/panels/component.py leaves in its
// page. The stage outlives those places, so its zoom, selection and unsent clicks survive a visit to
// another page. Read stage.js next, which hands each frame to the folders:
//   server/    talks to Python             graph/   draws the graph and takes gestures on it
//   controls/  the bars and the keyboard   charts/  the three live charts
//   panels/    draws Python's trees        styles/  the style sheets
//   lessons/   the lessons' own pictures    examples/ the sidebar's pictures
// offline/ is not part of the stage. It belongs to the exported HTML page.

import { load } from "./dom.js";
import { Link } from "./server/link.js";
import { Page } from "./server/page.js";
import { keepErrorsInView } from "./controls/errors.js";
import { Stage } from "./stage.js";

const link = new Link();
const page = new Page(link);
const ready = start();

async function start() {
  keepErrorsInView();
  await Promise.all(["styles/stage.css", "styles/controls.css", "styles/panels.css", "styles/lesson.css", "styles/examples.css", "vis-network.min.js"].map(load));
  const stage = new Stage(link);
  // Plotly is large, so the graph is drawn first and the charts join it.
  stage.addEventListener("drawn", () => setTimeout(() => load("plotly.min.js").then(() => stage.schedule()), 50), { once: true });
  return stage;
}

/** @param {Component} component */
export async function mount(component) {
  const { data, parentElement } = component;
  if (data.part === "connection") return page.connect(component, data.token);
  const stage = await ready;
  if (data.part === "change") return parentElement.append(stage.changePanel);
  page.drawn();
  stage.mount(parentElement, data.watching);
}
