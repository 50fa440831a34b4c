// Streamlit calls `mount` for each of the places that ui/panels/component.py leaves in its page. The stage
// outlives those places, so its zoom, selection and unsent clicks survive a visit to another page.

import { load } from "./dom.js";
import { Link } from "./link.js";
import { Page } from "./page.js";
import { keepRefusalsInView } from "./refusals.js";
import { Stage } from "./stage.js";

const link = new Link();
const page = new Page(link);
const ready = start();

async function start() {
  keepRefusalsInView();
  await Promise.all(["stage.css", "controls.css", "panels.css", "lesson.css", "vis-network.min.js"].map(load));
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
