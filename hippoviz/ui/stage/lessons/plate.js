// A lesson's picture: its canvas, its clock and its few controls. painters.js has what draws on it.

import { button, clearedContext, el, setText } from "../dom.js";
import { patch } from "../panels/tree.js";
import { prefersReducedMotion } from "../theme.js";
import { Clicks } from "./clicks.js";
import { clamp } from "./geometry.js";
import { PAINTERS } from "./painters.js";
import { Pen } from "./pen.js";
import { Picking } from "./picking.js";
import { spotlight } from "./spotlight.js";

const LONGEST_TICK = 0.25;
const SETTLES_IN = 2; // seconds of drawing after any change, for what glides
const STILL_AT = 20; // the time that a picture shows if it may not move
const HURRIED_BELOW = 0.5; // seconds a batch
const ON_THE_PICTURE = ["field", "place", "end", "doorway", "walk", "wall"];

export class Plate {
  canvas = el("canvas");
  /** @type {PlateData | null} */
  data = null;
  /** @type {PlateData | null} */
  previous = null;
  /** @type {LessonPainter | null} */
  painter = null;
  /** The one that drew the last frame. @type {Pen | null} */
  pen = null;
  /** @type {Map<string, Float32Array>} */
  gliding = new Map();
  /** @type {number | null} */
  slid = null;
  clicks = new Clicks();
  time = 0;
  act = -1;
  batch = 0;
  sinceBatch = Infinity;
  batchSeconds = 0;
  paused = prefersReducedMotion();
  /** Whether the step's answer is being held back. */
  acting = false;
  awakeFor = 0;
  drawnAt = 0;
  animation = 0;

  /**
   * @param {import("../stage.js").Stage} stage
   * @param {import("./card.js").LessonCard} card
   */
  constructor(stage, card) {
    this.stage = stage;
    this.card = card;
    this.picking = new Picking(this);
    this.source = el("span", "hv-source");
    this.status = el("span", "hv-unseen", { role: "status" });
    this.below = el("div", "hv-strip");
    this.slider = el("input", "", { type: "range", min: "0", max: "1", step: "0.02" });
    this.slider.addEventListener("input", () => ((this.slid = this.slider.valueAsNumber), this.wake()));
    this.scrubber = el("div", "hv-scrubber", {}, el("b"), this.slider, el("b"));
    this.sound = button("Sound", "Hear a click for each spike", () => (this.clicks.toggle(), this.wake()));
    this.again = button("Watch again", "Watch again", () => this.begin(false), { icon: "undo" });
    this.pause = button("Hold still", "Stop the picture from moving", () => this.hold(!this.paused), { icon: "pause" });
    this.present = button("Present", "Fill the window, for a projector (P)", () => stage.present(!stage.presenting), { icon: "screen" });
    this.present.classList.add("hv-present");
    const footer = el("footer", "", {}, this.source, this.sound, this.again, this.pause, this.present);
    this.element = el("figure", "hv-card hv-plate", {}, el("div", "hv-sheet", {}, this.canvas), this.below, this.scrubber, footer, this.status);
    new ResizeObserver(() => this.wake()).observe(this.canvas);
  }

  /** @param {FrameData} frame */
  show({ picture: data = null, batch, seconds }) {
    const before = this.data;
    this.data = data;
    if (!data) return void (this.acting = false);
    if (data.key !== before?.key) this.open(data);
    else if (!data.acted) this.act = -1;
    else if (!before.acted) this.begin(this.paused && prefersReducedMotion());
    if (data.key === before?.key && batch !== this.batch) Object.assign(this, { previous: before, sinceBatch: 0, batchSeconds: seconds });
    this.batch = batch;
    this.acting = this.isActing();
    const answering = ON_THE_PICTURE.includes(data.task);
    const keys = answering ? " Move with the arrow keys, and choose with Enter." : "";
    Object.assign(this.canvas, { role: answering ? "application" : "img", ariaLabel: data.words + keys, tabIndex: answering ? 0 : -1 });
    setText(this.source, data.source);
    patch(this.below, data.below ?? []);
    this.wake();
  }

  /** @param {PlateData} data of a step that has just been opened */
  open(data) {
    const painter = (this.painter = PAINTERS[data.name]());
    if (!prefersReducedMotion()) this.paused = false;
    Object.assign(this, { time: this.paused ? STILL_AT : 0, act: data.acted ? (painter.seconds ?? 0) : -1, slid: null, previous: null, pen: null, sinceBatch: Infinity });
    this.gliding.clear();
    this.picking.cursor = -1;
    this.say("");
    const ends = painter.slider?.ends ?? [];
    this.scrubber.querySelectorAll("b").forEach((end, i) => setText(end, ends[i] ?? ""));
    this.slider.ariaLabel = ends.join(" to ");
  }

  /** Act out the step. @param {boolean} atOnce */
  begin(atOnce) {
    Object.assign(this, { act: 0, slid: null, paused: atOnce });
    if (atOnce) this.hurry();
    if (atOnce && this.data?.running) this.stage.link.send("lesson hurry");
    this.wake();
  }

  hurry() {
    if (this.act >= 0) this.act = Math.max(this.act, this.painter?.seconds ?? 0);
    this.wake();
  }

  /** @param {boolean} paused */
  hold(paused) {
    this.paused = paused;
    if (this.data?.running) this.stage.link.send("play", { playing: !paused });
    this.wake();
  }

  isActing() {
    return this.act >= 0 && this.act < (this.painter?.seconds ?? 0);
  }

  /** @param {number} value */
  pick(value) {
    this.stage.link.send("lesson pick", { value });
  }

  /** For a screen reader. @param {string} words */
  say(words) {
    setText(this.status, words);
  }

  wake() {
    this.awakeFor = SETTLES_IN;
    if (this.animation) return;
    this.drawnAt = performance.now();
    this.animation = requestAnimationFrame(() => this.step());
  }

  step() {
    this.animation = 0;
    const { data, painter, stage: { theme } } = this;
    if (!data || !painter || !theme || !this.element.isConnected) return;
    const tick = clamp((performance.now() - this.drawnAt) / 1000, 0, LONGEST_TICK);
    this.drawnAt = performance.now();
    this.awakeFor -= tick;
    this.sinceBatch += tick;
    if (!this.paused) this.time += tick;
    if (!this.paused && this.act >= 0) this.act += tick;
    if (this.acting !== this.isActing()) {
      this.acting = !this.acting;
      this.card.showText();
    }
    this.showControls(data, painter);
    const moving = (!this.paused && (painter.restless || this.acting)) || painter.steer;
    if (moving || this.awakeFor > 0) this.animation = requestAnimationFrame(() => this.step());
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (width < 50 || height < 50) return;
    const pen = (this.pen = new Pen(clearedContext(this.canvas, width, height), width, height, theme));
    painter.draw(pen, this.now(data, tick));
    this.picking.draw(pen);
    const { pointer } = this.picking;
    const { part, fromText } = this.card.pointed(pointer && !data.task ? pen.partsAt(pointer) : []);
    this.below.classList.toggle("hv-lit", part === "ribbons");
    if (part) spotlight(pen, part, fromText ? 0.66 : 0.15);
  }

  /** @type {(data: PlateData, painter: LessonPainter) => void} */
  showControls(data, { audible, restless, seconds, slider }) {
    const acted = this.act >= 0 && !this.acting;
    const shown = [[this.sound, audible], [this.again, seconds && acted], [this.pause, restless || this.acting || data.running]];
    for (const [control, wanted] of /** @type {[HTMLElement, unknown][]} */ (shown)) control.toggleAttribute("hidden", !wanted);
    for (const [control, on] of /** @type {[HTMLElement, boolean][]} */ ([[this.sound, this.clicks.on], [this.pause, this.paused], [this.present, this.stage.presenting]])) {
      if (control.ariaPressed !== String(on)) control.ariaPressed = String(on);
    }
    this.scrubber.toggleAttribute("hidden", !slider);
    this.slider.toggleAttribute("disabled", !acted);
    if (slider && this.slid === null) this.slider.valueAsNumber = slider.at(this.act);
  }

  /** @type {(data: PlateData, tick: number) => Now<unknown>} */
  now(data, tick) {
    const { time, act, slid, paused: still, gliding, stage: { link } } = this;
    return {
      data, time, act, slid, still, tick,
      previous: this.previous ?? data,
      phase: still ? 1 : clamp(this.sinceBatch / Math.max(0.95 * this.batchSeconds, 0.05)),
      hurried: this.batchSeconds < HURRIED_BELOW,
      glide(key, values, seconds = 0.12) {
        const old = gliding.get(key);
        const kept = still ? 0 : Math.exp(-tick / seconds);
        const glided = Float32Array.from(values, (value, i) => (old?.length === values.length ? value + kept * (old[i] - value) : value));
        gliding.set(key, glided);
        return glided;
      },
      click: () => this.clicks.play(),
      pick: (value) => void (data.picks[0] === value || link.waiting("lesson pick") || this.pick(value)),
      say: (words) => this.say(words),
    };
  }
}
