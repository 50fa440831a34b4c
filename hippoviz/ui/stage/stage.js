// The stage: its parts, and handing each frame to them.

import { listen } from "./actions.js";
import { Clock } from "./clock.js";
import { button, el, setText } from "./dom.js";
import { Focus } from "./focus.js";
import { GraphView } from "./graph/view.js";
import { listenToKeys } from "./keys.js";
import { LessonCard, listenForLessonsLink } from "./lesson.js";
import { Link } from "./link.js";
import { Scene, unpackLooks, unpackNeurons } from "./scene.js";
import { Side } from "./side.js";
import { Theme } from "./theme.js";
import { Toolbar } from "./toolbar.js";
import { Transport } from "./transport.js";
import { patch } from "./tree.js";

const THEME_CHECK_MS = 400;

export class Stage {
  /** @type {Scene | null} */
  scene = null;
  /** @type {FrameData | null} */
  frame = null;
  /** @type {import("./scene.js").Picture | null} as last drawn */
  picture = null;
  tool = "select";
  presenting = false;
  scheduled = false;
  /** @type {WeakSet<Element>} the control that has the focus only because it was clicked */
  clicked = new WeakSet();

  constructor() {
    this.root = el("div", "hv-stage");
    this.link = new Link(() => (this.root.ariaBusy = "true"));
    this.clock = new Clock(this.link);
    this.focus = new Focus();
    this.transport = new Transport(this);
    this.view = new GraphView(this, this.link.send);
    this.views = [this.view];
    this.toolbar = new Toolbar(this);
    this.side = new Side(this);
    this.caption = el("p", "hv-caption");
    this.noticeText = el("span");
    const dismiss = button("Dismiss", "Dismiss", () => this.link.send("dismiss"), { icon: "close" });
    this.notice = el("div", "hv-notice", { role: "alert", hidden: "" }, this.noticeText, dismiss);
    this.advice = el("div", "hv-advice", { role: "status" });
    /** Shown in the sidebar. */
    this.parts = { change: el("div", "hv-panel"), waiting: el("div") };
    this.lesson = new LessonCard();
    for (const panel of [this.advice, this.lesson.element, ...Object.values(this.parts)]) listen(panel, this);
    this.panes = el("div", "hv-panes", {}, this.notice, this.toolbar.zoom, this.view.element);
    const hero = el("section", "hv-card hv-hero", {}, this.panes, this.toolbar.key, this.toolbar.element, this.caption, this.advice);
    this.root.append(this.transport.element, this.lesson.element, hero, this.side.element, this.focus.tip);
    listenToKeys(this);
    listenForLessonsLink(this);
    // Streamlit does not tell a component that the theme has changed.
    setInterval(() => this.root.isConnected && this.picture?.theme.key !== new Theme(this.root).key && this.schedule(), THEME_CHECK_MS);
  }

  /** @param {Component} component */
  receive(component) {
    const { data, parentElement } = component;
    if (this.root.parentElement !== parentElement) {
      parentElement.append(this.root);
      this.present(this.presenting);
    }
    if (data.scene && data.scene.key !== this.scene?.key) this.takeScene(new Scene(data.scene));
    this.link.receive(component);
    // Streamlit times each rerun. The browser would keep every entry, and the memory around it.
    performance.clearMarks();
    performance.clearMeasures();
    if (data.sceneKey === this.scene?.key) {
      this.frame = data;
      this.schedule();
    } else if (!this.link.outbox.length) this.link.send("look");
  }

  /** @param {Scene} scene */
  takeScene(scene) {
    const same = scene.world === this.scene?.world;
    this.scene = scene;
    this.link.scene = scene.key;
    this.focus.point();
    const kept = [...this.focus.selection].filter((node) => same && scene.present[node]);
    if (same && this.focus.selection.size && !kept.length) this.link.send("pick", { node: null });
    this.focus.select(kept);
  }

  /** The selection, as an edit's message names it. */
  selected() {
    return { world: this.scene?.world, nodes: [...this.focus.selection] };
  }

  /**
   * Select a node, or with -1 nothing, and ask for its story.
   * @param {number} node
   * @param {boolean} adding whether it joins or leaves the selection, rather than replacing it
   */
  pick(node, adding) {
    const kept = adding ? [...this.focus.selection] : [];
    this.focus.select(node < 0 || kept.includes(node) ? kept.filter((other) => other !== node) : [...kept, node]);
    if (!adding) this.link.send("pick", { node: node < 0 ? null : node });
  }

  /**
   * @param {number} node
   * @param {number[]} point
   */
  move(node, [x, y]) {
    this.link.send("move", { world: this.scene?.world, node, x, y });
  }

  /** @param {number[]} by */
  nudge(by) {
    const [[node], points] = [this.focus.selection, this.scene?.points];
    if (points) this.move(node, by.map((step, axis) => points[2 * node + axis] + step));
  }

  /**
   * For a projector. As a popover the stage lies above all of Streamlit's page.
   * @param {boolean} on
   */
  present(on) {
    this.presenting = on;
    this.root.popover = on ? "manual" : null;
    if (on) this.root.showPopover();
    this.transport.present.ariaPressed = String(on);
  }

  schedule() {
    if (this.scheduled) return;
    this.scheduled = true;
    requestAnimationFrame(() => {
      // Ask first and draw in a later task, so that Python works on the next frame meanwhile.
      if (this.frame) this.clock.wind(this.frame);
      setTimeout(() => this.draw());
    });
  }

  draw() {
    this.scheduled = false;
    const { frame, scene, root } = this;
    if (!frame || frame.sceneKey !== scene?.key || !root.isConnected) return;
    this.clock.wind(frame); // a frame that came while another waited has not asked
    const current = new Theme(root);
    const theme = current.key === this.picture?.theme.key ? this.picture.theme : current;
    const pictures = frame.panes.map((pane) => ({ frame, pane, scene, theme, looks: unpackLooks(pane.nodes), neurons: unpackNeurons(pane.neurons) }));
    this.picture = pictures[0];
    Object.assign(root.dataset, { panes: pictures.length, panel: frame.panel, layered: frame.layered, painter: scene.painter, strained: this.clock.strained });
    Object.assign(root.dataset, { lesson: !!frame.lesson, watch: frame.watch ?? "", hide: frame.hide ?? "" });
    this.lesson.show(frame.lesson ?? []);
    this.showPanes(pictures);
    this.side.show(this.picture, this.clock);
    this.transport.show(frame);
    this.toolbar.show(this.picture);
    setText(this.caption, frame.caption);
    setText(this.noticeText, frame.notice);
    this.notice.hidden = !frame.notice;
    patch(this.advice, frame.advice);
    patch(this.parts.change, frame.change);
    root.ariaBusy = String(this.link.outbox.length > 0);
    Object.assign(root.dataset, { batch: frame.batch, nodes: frame.nodeCount });
  }

  /** @param {import("./scene.js").Picture[]} pictures */
  showPanes(pictures) {
    for (const view of this.views.splice(pictures.length)) view.destroy();
    while (this.views.length < pictures.length) {
      const view = new GraphView(this, this.link.send);
      this.views.push(view);
      this.panes.append(view.element);
    }
    this.views.forEach((view, i) => view.show(pictures[i]));
  }
}
