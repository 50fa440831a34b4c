// The stage: its parts, and handing each frame to them.

import { listen } from "./panels/actions.js";
import { Clock } from "./server/clock.js";
import { button, el, setData, setText } from "./dom.js";
import { Focus } from "./focus.js";
import { GraphView } from "./graph/view.js";
import { listenToKeys } from "./controls/keys.js";
import { Knobs } from "./controls/knobs.js";
import { LessonCard, listenForLessonsLink } from "./lessons/card.js";
import { Scene, unpackNeurons } from "./scene.js";
import { SidePanel } from "./panels/side.js";
import { Theme, themeKey } from "./theme.js";
import { Toolbar } from "./controls/toolbar.js";
import { PlaybackBar } from "./controls/playback-bar.js";
import { patch } from "./panels/tree.js";

const THEME_CHECK_MS = 400;

/** It fires "drawn" after each frame. */
export class Stage extends EventTarget {
  /** @type {Scene | null} */
  scene = null;
  /** @type {FrameData | null} */
  frame = null;
  /** @type {import("./scene.js").Picture | null} as last drawn */
  picture = null;
  /** @type {Theme | null} */
  theme = null;
  watching = "";
  tool = "select";
  presenting = false;
  scheduled = false;
  /** @type {WeakSet<Element>} the control that has the focus only because it was clicked */
  clicked = new WeakSet();

  /** @param {import("./server/link.js").Link} link */
  constructor(link) {
    super();
    this.root = el("div", "hv-stage");
    this.link = link;
    link.onSend = () => (this.root.ariaBusy = "true");
    link.watching = () => (this.root.isConnected ? this.watching : "");
    link.listen((reply) => this.receive(reply));
    this.clock = new Clock(this.link);
    this.focus = new Focus();
    this.playbackBar = new PlaybackBar(this);
    this.knobs = new Knobs(link);
    this.whatIf = el("section", "hv-what-if", { "aria-label": "What if?" });
    this.demo = el("div", "hv-demo");
    this.playbackBar.element.append(this.knobs.element, this.demo);
    this.view = new GraphView(this, this.link.send);
    this.views = [this.view];
    this.toolbar = new Toolbar(this);
    this.side = new SidePanel(this);
    this.caption = el("p", "hv-caption");
    this.noticeText = el("span");
    const dismiss = button("Dismiss", "Dismiss", () => this.link.send("dismiss"), { icon: "close" });
    this.notice = el("div", "hv-notice", { role: "alert", hidden: "" }, this.noticeText, dismiss);
    this.advice = el("div", "hv-advice", { role: "status" });
    this.strip = el("div", "hv-strip");
    /** Shown in the sidebar. */
    this.changePanel = el("div", "hv-panel");
    this.lesson = new LessonCard(this);
    for (const panel of [this.advice, this.strip, this.whatIf, this.demo, this.lesson.element, this.changePanel]) listen(panel, this);
    this.panes = el("div", "hv-panes", {}, this.notice, this.toolbar.zoom, this.view.element);
    this.playbackBar.element.append(this.whatIf);
    const graphCard = el("section", "hv-card hv-graph-card", {}, this.panes, this.toolbar.key, this.toolbar.element, this.strip, this.caption, this.advice);
    this.root.append(this.playbackBar.element, this.lesson.element, this.lesson.figure, graphCard, this.side.element, this.focus.tip);
    listenToKeys(this);
    document.addEventListener("visibilitychange", () => this.schedule());
    listenForLessonsLink(this);
    // Streamlit does not tell a component that the theme has changed.
    setInterval(() => this.checkTheme(), THEME_CHECK_MS);
  }

  checkTheme() {
    if (!this.root.isConnected || document.hidden || this.theme?.key === themeKey(getComputedStyle(this.root))) return;
    this.theme = null;
    this.schedule();
  }

  /**
   * @param {HTMLElement} parent the place in Streamlit's page
   * @param {string} watching "explorer" or "lesson"
   */
  mount(parent, watching) {
    // What was last shown on another page must not be seen, or clicked, on this one.
    if (watching !== this.watching) this.root.classList.add("hv-changing");
    this.watching = watching;
    if (this.root.parentElement !== parent) {
      parent.append(this.root);
      this.present(this.presenting);
    }
    this.link.askForFrame();
  }

  /** @param {Reply} reply */
  receive({ frame }) {
    if (frame?.watching !== this.watching) return void (this.clock.awaited = false);
    if (frame.scene && frame.scene.key !== this.scene?.key) this.takeScene(new Scene(frame.scene));
    this.frame = frame;
    this.clock.arrived(frame);
    // If the frame before was never drawn, Python is ahead, and waits until this one is.
    if (!this.scheduled) this.clock.askWhenDue();
    this.schedule();
  }

  /** @param {Scene} scene */
  takeScene(scene) {
    const same = scene.graphKey === this.scene?.graphKey;
    this.scene = scene;
    this.link.scene = scene.key;
    if (same && this.frame?.timed) return; // a node that leaves may come back
    this.focus.point();
    const kept = [...this.focus.selection].filter((node) => same && scene.present[node]);
    if (same && this.focus.selection.size && !kept.length) this.link.send("pick", { node: null });
    this.focus.select(kept);
  }

  /** The selection, as an edit's message names it. */
  selected() {
    return { graph_key: this.scene?.graphKey, nodes: [...this.focus.selection] };
  }

  /**
   * Select a node, or with -1 nothing, and ask Python to inspect it.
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
    this.link.send("move", { graph_key: this.scene?.graphKey, node, x, y });
  }

  /** @param {number[]} by */
  nudge(by) {
    const [[node], points] = [this.focus.selection, this.scene?.points];
    if (points) this.move(node, by.map((step, axis) => points[2 * node + axis] + step));
  }

  /**
   * Fill the window, for a projector. As a popover the stage lies above all of Streamlit's page.
   * @param {boolean} on
   */
  present(on) {
    this.presenting = on;
    this.root.popover = on ? "manual" : null;
    if (on) this.root.showPopover();
    this.playbackBar.present.ariaPressed = String(on);
  }

  schedule() {
    if (this.scheduled) return;
    this.scheduled = true;
    requestAnimationFrame(() => this.draw());
  }

  draw() {
    this.scheduled = false;
    const { frame, scene, root } = this;
    if (!frame || !scene || frame.watching !== this.watching || !root.isConnected) return;
    this.clock.askWhenDue();
    this.link.subject = frame.subject;
    root.classList.remove("hv-changing");
    const theme = (this.theme ??= new Theme(root, scene));
    const pictures = frame.panes.map((pane) => ({ frame, pane, scene, theme, nodeData: pane.nodes, neurons: unpackNeurons(pane.neurons) }));
    this.picture = pictures[0];
    setData(root, { panes: pictures.length, panel: frame.panel, layered: frame.layered, painter: scene.painter, strained: this.clock.strained });
    setData(root, { empty: !frame.batch, timed: frame.timed, lesson: !!frame.lesson, picture: frame.picture?.name ?? "", watch: frame.watch ?? "", hide: frame.hide ?? "" });
    this.lesson.show(frame);
    if (frame.picture) return this.drawn(frame); // the lesson's own picture takes the place of the rest
    this.showPanes(pictures);
    this.side.show(this.picture, this.clock);
    this.playbackBar.show(frame);
    this.knobs.show(frame.knobs);
    patch(this.whatIf, frame.whatIf);
    patch(this.demo, frame.demo);
    this.toolbar.show(this.picture);
    setText(this.caption, frame.caption);
    setText(this.noticeText, frame.notice);
    this.notice.hidden = !frame.notice;
    patch(this.advice, frame.advice);
    patch(this.strip, frame.strip);
    patch(this.changePanel, frame.change);
    this.drawn(frame);
  }

  /** @param {FrameData} frame */
  drawn(frame) {
    this.root.ariaBusy = String(this.link.outbox.length > 0);
    setData(this.root, { batch: frame.batch, nodes: frame.nodeCount });
    this.dispatchEvent(new Event("drawn"));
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
