// A rat in a square box, and the one cell that we listen to.

import { drawRat } from "../../graph/rat.js";
import { along, between, clamp, cutLeft, cutTop, distance, fitted, heading, inset, lerp, moved, pairs, ramp, stretch, swell, upTo, within } from "../geometry.js";
import { SPIKE } from "../pen.js";

/** @typedef {import("../pen.js").Pen} Pen */
/** @typedef {{path: Float32Array, samplesASecond: number, spikes: Float32Array, field: number[]}} Foraging */

const HEARD_SECONDS = 5; // that the cell's trace shows
const FAST_FORWARD = 6;
const CELL = new Path2D("M0 -0.42C0.12 -0.1 0.3 0.12 0.42 0.3C0.15 0.42 -0.15 0.42 -0.42 0.3C-0.3 0.12 -0.12 -0.1 0 -0.42Z");
const BRANCHES = new Path2D("M0 -0.4V-0.72L-0.3 -1M0 -0.72L0.22 -0.9L0.2 -1.08M0.22 -0.9L0.48 -0.98M-0.4 0.3L-0.72 0.48L-0.98 0.42M-0.72 0.48L-0.8 0.76M0.4 0.3L0.72 0.5L0.98 0.46M0.72 0.5L0.78 0.78M0 0.38C0.06 0.6 -0.06 0.8 0.02 1");

/** @returns {LessonPainter<Foraging>} */
export function foraging() {
  let [watched, heard] = [0, 0];
  return {
    seconds: FAST_FORWARD, restless: true, audible: true,
    draw(pen, now) {
      const { data, act } = now;
      const whole = data.path.length / 2 / data.samplesASecond;
      if (act < 0) watched = now.time;
      const begun = Math.min(watched, whole / 4);
      const past = act < 0 ? Math.min(watched, whole) : lerp(begun, whole, ramp(act, 0, FAST_FORWARD) ** 2);
      const time = (act < 0 ? watched : act < FAST_FORWARD ? past : act - FAST_FORWARD) % whole;
      const { floor, strip, place } = layout(pen);
      drawFloor(pen, floor);
      const { path, spikeAt } = drawRecord(pen, data, place, past);
      const recent = [...data.spikes].filter((spike) => spike <= time && spike > time - HEARD_SECONDS);
      if (recent.some((spike) => spike > heard)) now.click();
      heard = time;
      for (const spike of recent) drawSplash(pen, spikeAt(spike), time - spike);
      const clock = `${Math.floor(past / 60)}:${String(Math.floor(past % 60)).padStart(2, "0")}`;
      pen.text(clock, moved(within(floor, 0, 0), 0.6 * pen.em, pen.em), { align: "left", halo: true, bold: true });
      const at = time * data.samplesASecond;
      drawListening(pen, floor, strip, along(path, at), heading(path, at), recent.map((spike) => time - spike));
    },
  };
}

/** @returns {LessonPainter<Foraging & {rates: Float32Array, smoothed: Float32Array, peak: number}>} */
export function rateMap() {
  const image = document.createElement("canvas");
  return {
    seconds: 5.5, restless: true,
    draw(pen, { data, act, time }) {
      const { floor, strip, place } = layout(pen);
      const side = Math.sqrt(data.rates.length);
      const colour = (/** @type {number} */ rate) => pen.theme.rates[Math.round(255 * clamp(rate / data.peak))];
      drawFloor(pen, floor);
      const { path } = drawRecord(pen, data, place, Infinity);
      const lines = upTo(side + 1).flatMap((i) => [[place([i / side, 0]), place([i / side, 1])], [place([0, i / side]), place([1, i / side])]]);
      pen.faded(0.5 * swell(time, 0.3, 1.3), () => pen.lines(lines, pen.theme.ink, 1));
      data.rates.forEach((rate, i) => {
        const [x, y] = place([(i % side) / side, Math.floor(i / side) / side]);
        const due = (3 * i) / data.rates.length;
        pen.faded(ramp(act, due, due + 0.3), () => pen.rect(inset({ x, y, w: floor.w / side, h: floor.h / side }, 0.4), colour(rate)));
      });
      if (act > 3.8 && image.width !== Math.sqrt(data.smoothed.length)) paintImage(image, [...data.smoothed].map(colour));
      pen.faded(swell(act, 3.9, 5), () => pen.context.drawImage(image, floor.x, floor.y, floor.w, floor.h));
      pen.rect(floor, "", 3, pen.grey(0.88), 0.25 * pen.em);
      const [field, radius] = [place(data.field), 2.2 * data.field[2] * floor.w];
      pen.nameSpots("field", [field], radius);
      const at = (time * data.samplesASecond) % path.length;
      drawRat(pen.context, along(path, at), heading(path, at), floor.w / 28);
      pen.faded(ramp(act, 5, 5.5), () => pen.label("place field", moved(field, 0, radius + 1.6 * pen.em)));
      pen.faded(ramp(act, 0, 0.6), () => drawScale(pen, strip, data.peak));
    },
  };
}

/** The reader steers the rat. @returns {LessonPainter<{field: number[], peak: number, grid: number}>} */
export function hunt() {
  const SPEED = 0.42;
  const KEY_STEP = 0.08;
  const MOST_KEPT = 2000;
  let [here, goal, facing, time] = [[0.75, 0.25], [0.75, 0.25], 2.4, 0];
  let floor = { x: 0, y: 0, w: 1, h: 1 };
  const trail = [here];
  /** @type {{at: Point, time: number}[]} */
  const spikes = [];
  const aim = (/** @type {Point} */ spot) => void (goal = spot.map((share) => clamp(share, 0.05, 0.95)));
  return {
    audible: true,
    steer: {
      to: ([x, y]) => aim([(x - floor.x) / floor.w, (y - floor.y) / floor.h]),
      by: ([right, down]) => aim(moved(distance(here, goal) > 2 * KEY_STEP ? here : goal, KEY_STEP * right, KEY_STEP * down)),
    },
    draw(pen, now) {
      const { data, tick } = now;
      const { strip, place, ...rest } = layout(pen);
      floor = rest.floor;
      time += tick;
      const left = distance(here, goal);
      if (left > 0.002) {
        const turn = Math.atan2(goal[1] - here[1], goal[0] - here[0]) - facing;
        facing += Math.atan2(Math.sin(turn), Math.cos(turn)) * (now.still ? 1 : clamp(12 * tick));
        trail.push((here = between(here, goal, now.still ? 1 : clamp((SPEED * tick) / left))));
      }
      const share = Math.exp(-(distance(here, data.field) ** 2) / (2 * data.field[2] ** 2));
      if (Math.random() < data.peak * share * tick) {
        spikes.push({ at: here.map((value) => value + 0.03 * (Math.random() - 0.5)), time });
        now.click();
      }
      for (const list of [trail, spikes]) list.splice(0, list.length - MOST_KEPT);
      now.say(share > 0.4 ? "The cell fires fast." : share > 0.03 ? "The cell fires now and then." : "The cell is silent.");
      if (!data.solved) now.pick(Math.floor(here[1] * data.grid) * data.grid + Math.floor(here[0] * data.grid));
      drawFloor(pen, floor);
      pen.faded(0.55 * now.glide("found", [Number(data.solved)], 0.4)[0], () => pen.glow(place(data.field), 2.9 * data.field[2] * floor.w, "#ffb81f"));
      drawMarks(pen, trail.map(place), spikes.map(({ at }) => place(at)));
      if (left > 0.02) pen.dot(place(goal), 0.45 * pen.em, "", pen.theme.accent, 2);
      if (trail.length === 1) pen.text("Tap anywhere to call the rat", within(floor, 0.5, 0.5));
      const ages = spikes.map((spike) => time - spike.time).filter((age) => age < HEARD_SECONDS);
      drawListening(pen, floor, strip, place(here), facing, ages);
    },
  };
}

/** @param {Pen} pen */
function layout(pen) {
  const height = 3.9 * pen.em;
  const [top, below] = cutTop(pen.box, pen.box.h - height - 0.5 * pen.em, 0.5 * pen.em);
  const floor = fitted(top, 1);
  const strip = inset({ ...below, y: floor.y + floor.h + 0.5 * pen.em }, Math.max(0, (below.w - Math.max(floor.w, 26 * pen.em)) / 2), 0);
  return { floor, strip, place: (/** @type {Point} */ [x, y]) => within(floor, x, y) };
}

/** @type {(pen: Pen, floor: Box) => void} */
const drawFloor = (pen, floor) => pen.rect(floor, pen.grey(0.035), 3, pen.grey(0.88), 0.25 * pen.em);

/** The path and the spikes up to a time. @type {(pen: Pen, data: Foraging, place: (spot: Point) => Point, until: number) => {path: Point[], spikeAt(time: number): Point}} */
function drawRecord(pen, data, place, until) {
  const path = pairs(data.path).map(place);
  const spikeAt = (/** @type {number} */ time) => along(path, time * data.samplesASecond);
  const travelled = stretch(path, 0, Math.min(until * data.samplesASecond, path.length - 1));
  drawMarks(pen, travelled, [...data.spikes].filter((spike) => spike <= until).map(spikeAt));
  return { path, spikeAt };
}

/** @type {(pen: Pen, path: Point[], spikes: Point[]) => void} */
function drawMarks(pen, path, spikes) {
  pen.line(path, pen.grey(path.length > 2000 ? 0.3 : 0.42), 0.075 * pen.em);
  pen.namePaths("path", [path], 1.5);
  const radius = 0.21 * pen.em;
  pen.faded(0.8, () => pen.lines(spikes.map((spike) => [spike, moved(spike, 0.01, 0)]), SPIKE, 2 * radius));
  pen.nameSpots("spikes", spikes, radius + 2);
}

/** @type {(pen: Pen, at: Point, age: number) => void} */
const drawSplash = (pen, at, age) => pen.faded(1 - age / 0.6, () => pen.dot(at, pen.em * (0.3 + 2.6 * age), "", SPIKE, 1.5));

/**
 * The rat, the wire, the cell, and the trace of its last spikes.
 * @type {(pen: Pen, floor: Box, strip: Box, rat: Point, facing: number, ages: number[]) => void}
 */
function drawListening(pen, floor, strip, rat, facing, ages) {
  const { context, em } = pen;
  const size = floor.w / 24;
  const [left, trace] = cutLeft(strip, 4.4 * em, 0.3 * em);
  const cell = within(left, 0.5, 0.4);
  const head = moved(rat, 0.55 * size * Math.cos(facing), 0.55 * size * Math.sin(facing));
  const flash = clamp(1 - Math.min(...ages) / 0.18);
  drawRat(context, rat, facing, size);
  const sag = [cell[0] - 1.5 * em, lerp(head[1], cell[1], 0.1)];
  const wire = upTo(25).map((i) => between(between(head, sag, i / 24), between(sag, cell, i / 24), i / 24));
  pen.faded(0.55, () => pen.line(wire, pen.theme.accent, 1.2));
  pen.dot(head, 0.14 * size, flash ? SPIKE : pen.theme.accent);
  pen.faded(0.6 * flash, () => pen.glow(cell, 2 * em, SPIKE));
  context.save();
  context.translate(cell[0], cell[1]);
  context.scale(1.3 * em, 1.3 * em);
  Object.assign(context, { fillStyle: flash ? SPIKE : pen.grey(0.6), strokeStyle: flash ? SPIKE : pen.grey(0.6), lineWidth: 0.1 });
  context.fill(CELL);
  context.stroke(BRANCHES);
  context.restore();
  pen.text("one cell", within(left, 0.5, 0.92), { size: 0.9 });
  const base = trace.y + 0.62 * trace.h;
  pen.line([[trace.x, base], [trace.x + trace.w, base]], pen.grey(0.4), 1.2);
  const ticks = ages.map((age) => trace.x + (age / HEARD_SECONDS) * trace.w).map((x) => [[x, base + 0.1 * trace.h], [x, trace.y + 0.1 * trace.h]]);
  pen.lines(ticks, SPIKE, 1.6);
  pen.text("its spikes in the last five seconds", within(trace, 0.5, 0.92), { size: 0.9 });
  pen.nameBox("cell", strip);
  pen.nameSpots("rat", [rat], 2.2 * size);
}

/** @type {(pen: Pen, strip: Box, peak: number) => void} */
function drawScale(pen, strip, peak) {
  const bar = { ...inset(strip, 0.12 * strip.w), y: strip.y + 0.7 * pen.em, h: 0.9 * pen.em };
  for (const i of upTo(64)) pen.rect({ ...bar, x: bar.x + (i * bar.w) / 64, w: bar.w / 64 + 1 }, pen.theme.rates[4 * i]);
  pen.text("silent", within(bar, 0, 2), { align: "left" });
  pen.text(`${Math.round(peak)} spikes a second`, within(bar, 1, 2), { align: "right" });
}

/** @type {(image: HTMLCanvasElement, colours: string[]) => void} */
function paintImage(image, colours) {
  const side = (image.width = image.height = Math.sqrt(colours.length));
  const context = /** @type {CanvasRenderingContext2D} */ (image.getContext("2d"));
  colours.forEach((fillStyle, i) => Object.assign(context, { fillStyle }).fillRect(i % side, Math.floor(i / side), 1, 1));
}
