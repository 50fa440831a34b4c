// The two-layer picture: the neurons, the graph below them, and the overlay that all painters share.

import { clearedContext, el } from "../dom.js";
import { patch } from "../panels/tree.js";
import { prefersReducedMotion } from "../theme.js";
import { Camera } from "./camera.js";
import { CanvasPainter } from "./canvas-painter.js";
import { DriftPainter } from "./drift-painter.js";
import { EditGlow } from "./edit-glow.js";
import { FloorPainter } from "./floor-painter.js";
import { Gestures } from "./gestures.js";
import { drawDrag, drawLasso, drawNames, drawRings, drawWires } from "./marks.js";
import { NeuronRow } from "./neuron-row.js";
import { VisPainter } from "./vis-painter.js";
import { Walkers } from "./walkers.js";

// While the camera moves, the last drawing is stretched to follow it. It is redrawn after this rest.
const REST_MS = 120;
const GLIDE_MS = 1100;
const MOST_GLIDING = 5000; // nodes
const PAINTERS = { vis: VisPainter, canvas: CanvasPainter, floor: FloorPainter, drift: DriftPainter };

export class GraphView {
  /**
   * @param {import("../stage.js").Stage} stage
   * @param {Send} send
   */
  constructor(stage, send) {
    const { focus } = stage;
    this.stage = stage;
    this.focus = focus;
    this.camera = new Camera();
    this.drawnWith = new Camera();
    this.row = new NeuronRow(send, focus);
    this.walkers = new Walkers();
    /** @type {import("../scene.js").Picture | null} */
    this.picture = null;
    /** @type {import("./painter.js").Painter | null} */
    this.painter = null;
    /** @type {EditGlow | null} */
    this.glow = null;
    this.title = el("header");
    this.marks = el("canvas", "hv-layer");
    this.motion = el("canvas", "hv-layer");
    this.surface = el("div", "hv-surface", { role: "img", "aria-label": "The graph, coloured by cluster" }, this.marks, this.motion);
    this.element = el("div", "hv-view", {}, this.title, this.row.element, this.surface);
    this.gestures = new Gestures(this);
    this.rest = this.animation = 0;
    this.camera.addEventListener("move", () => this.follow());
    this.ending = new AbortController();
    for (const change of ["point", "select"]) focus.addEventListener(change, () => this.drawMarks(), this.ending);
    this.observer = new ResizeObserver(() => this.resize());
    this.observer.observe(this.surface);
  }

  destroy() {
    this.ending.abort();
    this.observer.disconnect();
    this.painter?.destroy();
    this.element.remove();
    this.picture = null;
  }

  /** @param {import("../scene.js").Picture} picture */
  show(picture) {
    const [before, { scene, frame, pane }] = [this.picture, picture];
    this.picture = picture;
    this.row.show(picture);
    patch(this.title, pane.title ? [["span.hv-title", {}, pane.title], ["span.hv-hint", {}, pane.score]] : []);
    if (scene.painter !== before?.scene.painter || scene.graphKey !== before.scene.graphKey) {
      this.painter?.destroy();
      this.painter?.element.remove();
      this.painter = new PAINTERS[scene.painter]();
      this.surface.prepend(this.painter.element);
    }
    const other = scene.graphKey !== before?.scene.graphKey || frame.layout !== before.frame.layout;
    if (other) Object.assign(this, { walkers: new Walkers(), glow: null }).camera.fitted = true;
    if (scene !== before?.scene || picture.theme !== before.theme) {
      // An edit moves the camera only to take in new nodes that lie outside the view.
      if (other || !(frame.timed || this.camera.shows(scene.bounds))) this.resize();
      this.drawAll();
      this.drawMarks();
      if (!other && scene !== before.scene && !frame.timed) this.showEdit(before, picture);
    } else this.painter?.drawNodes(picture, this.drawnWith);
    const running = this.walkers.moving; // then they are drawn at each refresh of the screen anyway
    this.walkers.launch(pane.walks, frame.seconds, frame.playing, !!scene.floor, this.stage.clock.strained);
    const wired = pane.neurons.chosen !== null || before?.pane.neurons.chosen !== null || this.focus.neuron >= 0;
    if (wired) this.drawMarks();
    if (!running || !this.walkers.moving) this.drawWalkers();
  }

  /**
   * @param {import("../scene.js").Picture} before
   * @param {import("../scene.js").Picture} picture
   */
  showEdit(before, picture) {
    const [{ scene }, { painter }] = [picture, this];
    const glides = scene.painter !== "drift" && scene.size <= MOST_GLIDING && !prefersReducedMotion();
    const moved = glides && before.scene.filter((node, x, y) => node < scene.size && (x !== scene.points[2 * node] || y !== scene.points[2 * node + 1])).length > 1;
    const glow = new EditGlow(before.scene, scene, moved ? GLIDE_MS : 0);
    if (glow.shows) Object.assign(this, { glow }).walkers.all = []; // an old trail might cross a new wall
    if (!moved || !painter) return;
    // For a moment another painter takes over, which can move the nodes.
    const mover = new DriftPainter(GLIDE_MS);
    painter.element.style.visibility = "hidden";
    painter.element.after(mover.element);
    for (const one of [before, picture]) mover.drawAll(one, this.camera);
    setTimeout(() => {
      mover.destroy();
      mover.element.remove();
      painter.element.style.visibility = "";
    }, GLIDE_MS);
  }

  fit() {
    if (this.picture) this.camera.fit(this.picture.scene);
  }

  /**
   * Bring a node into view, close enough to be told from its neighbours.
   * @param {number} node
   */
  reveal(node) {
    const { camera, picture } = this;
    if (!picture) return;
    const [x, y] = camera.place(picture.scene.points, node);
    if (camera.radius >= 3 && x > 0 && y > 0 && x < camera.width && y < camera.height) return;
    camera.move(picture.scene.points[2 * node], picture.scene.points[2 * node + 1], Math.max(camera.scale, 16));
  }

  resize() {
    const { camera, surface } = this;
    if (!surface.clientWidth) return;
    Object.assign(camera, { width: surface.clientWidth, height: surface.clientHeight });
    if (camera.fitted) this.fit();
    else this.follow();
  }

  follow() {
    const { camera, drawnWith: drawn, painter } = this;
    const [left, top] = camera.toScreen(...(/** @type {[number, number]} */ (drawn.toScene([0, 0]))));
    if (painter) painter.element.style.transform = `translate(${left}px, ${top}px) scale(${camera.scale / drawn.scale})`;
    this.surface.dataset.camera = [camera.x, camera.y, camera.scale].join();
    for (const other of this.stage.views ?? []) other.camera.match(camera);
    clearTimeout(this.rest);
    this.rest = setTimeout(() => this.drawAll(), REST_MS);
    this.drawMarks();
    this.drawWalkers();
  }

  drawAll() {
    clearTimeout(this.rest);
    if (!this.picture || !this.painter || !this.camera.width) return;
    const { x, y, scale, width, height } = this.camera;
    Object.assign(this.drawnWith, { x, y, scale, width, height });
    Object.assign(this.painter.element.style, { transform: "", width: `${width}px`, height: `${height}px` });
    this.painter.drawAll(this.picture, this.drawnWith);
  }

  drawMarks() {
    const { picture, camera, focus } = this;
    if (!picture) return;
    const context = clearedContext(this.marks, camera.width, camera.height);
    for (const neuron of picture.neurons) {
      const wanted = (neuron.id === picture.pane.neurons.chosen && !picture.scene.floor) || (neuron.id === focus.neuron && focus.node < 0);
      const wireStart = wanted && this.row.wireStart(neuron.id);
      if (wireStart) drawWires(context, picture, camera, neuron, wireStart);
    }
    drawNames(context, picture, camera);
    drawRings(context, picture, camera, focus.selection, picture.theme.ink);
    if (focus.node >= 0) drawRings(context, picture, camera, [focus.node], picture.theme.accent);
    if (focus.nodes.length) drawRings(context, picture, camera, focus.nodes, picture.theme.accent);
    if (this.gestures.drag) drawDrag(context, picture, camera, this.gestures.drag);
    if (this.gestures.loop.length) drawLasso(context, this.gestures.loop, picture.theme.accent, this.gestures.press?.tool === "lasso");
    this.highlight();
  }

  drawWalkers() {
    if (!this.picture) return;
    const context = clearedContext(this.motion, this.camera.width, this.camera.height);
    context.lineJoin = context.lineCap = "round";
    this.glow?.draw(context, this.camera);
    this.walkers.draw(context, this.picture, this.camera, this.row.wireStart);
    this.highlight();
    cancelAnimationFrame(this.animation);
    if (this.walkers.moving || this.glow?.alive) this.animation = requestAnimationFrame(() => this.drawWalkers());
  }

  highlight() {
    this.row.highlight([this.focus.neuron, ...this.walkers.all.map((walk) => walk.neuron)]);
  }
}
