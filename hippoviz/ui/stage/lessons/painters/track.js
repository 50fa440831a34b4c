// Eight cells along a route, above the raster of their spikes.

import { drawRat } from "../../graph/rat.js";
import { along, clamp, cutLeft, cutTop, fitted, heading, inset, lerp, moved, pairs, ramp, stretch, swell, within } from "../geometry.js";

/** @typedef {import("../pen.js").Pen} Pen */
/** @typedef {{cells: Uint8Array, times: Float32Array}} Spikes each time is a share of its passage */
/** @typedef {{route: Float32Array, fields: Float32Array, width: number, colours: string[], spikes: Spikes, replay: Spikes, way: number[], runSeconds: number, replaySeconds: number}} TrackData */

const BOX = [2, 0.8]; // in metres
// While the rat rests, the raster holds ten seconds. These are shares of its width.
const RUN_ENDS = 0.6;
const FLASH_BEGINS = 0.84;
const RASTER_SECONDS = 10;

/** @returns {LessonPainter<TrackData>} */
export function raster() {
  const ear = listener();
  return {
    seconds: 6.4, audible: true,
    draw(pen, now) {
      const { data, act } = now;
      const [track, share] = [new Track(pen, data), act / data.runSeconds];
      track.drawBox(ear(now, data.spikes, share, 0.03));
      track.drawRat(clamp(share), 0);
      track.drawRows();
      track.drawStreak("streak", 0, 1, ramp(act, 6, 6.4));
      track.drawSpikes(data.spikes, 0, 1, share);
      track.drawSpan(`time: one run of ${data.runSeconds} seconds`, 0, 1);
    },
  };
}

/** @returns {LessonPainter<TrackData>} */
export function hiddenRat() {
  return {
    draw(pen, { data, time, glide }) {
      const track = new Track(pen, data);
      const [light] = glide("light", [Number(data.solved)], 0.3);
      track.drawBox([], 1 - light);
      pen.faded(light, () => track.drawRat(data.way[0]));
      track.offerFields(data.picks);
      track.drawRows();
      track.drawSpikes(data.spikes, 0, 1, time / 1.5);
      track.drawSpan("time: two seconds", 0, 1);
    },
  };
}

/** @returns {LessonPainter<TrackData>} */
export function replay() {
  const ear = listener();
  return {
    seconds: 4.2, audible: true,
    draw(pen, now) {
      const { data, act } = now;
      const track = new Track(pen, data);
      const [reached, flash] = [RUN_ENDS + Math.max(act, 0) / RASTER_SECONDS, data.replaySeconds / RASTER_SECONDS];
      const share = (reached - FLASH_BEGINS) / flash;
      track.drawBox(ear(now, data.replay, share, 0.8));
      track.drawRat(1);
      track.drawRows(RUN_ENDS);
      track.drawStreak("streak", 0, RUN_ENDS, 1);
      track.drawSpikes(data.spikes, 0, RUN_ENDS, 1);
      track.drawSpikes(data.replay, FLASH_BEGINS, FLASH_BEGINS + flash, share, false);
      if (act >= 0) track.drawCursor(reached);
      pen.nameBox("flash", track.columns(FLASH_BEGINS - 0.015, FLASH_BEGINS + flash + 0.015));
      track.drawSpan("running", 0, RUN_ENDS);
      track.drawSpan("resting", RUN_ENDS, 1);
    },
  };
}

/** @returns {LessonPainter<TrackData>} */
export function slowReplay() {
  const [STRETCHING, GHOST, BREAK] = [1.8, 4, 1.2];
  const ear = listener();
  return {
    seconds: STRETCHING + GHOST, restless: true, audible: true,
    draw(pen, now) {
      const { data, act } = now;
      const [track, wide] = [new Track(pen, data), swell(act, 0, STRETCHING)];
      const runEnds = lerp(RUN_ENDS, 0.47, wide);
      const [from, to] = [lerp(FLASH_BEGINS, 0.53, wide), lerp(FLASH_BEGINS + data.replaySeconds / RASTER_SECONDS, 1, wide)];
      const share = act < STRETCHING ? -1 : now.still ? 0.7 : ((act - STRETCHING) % (GHOST + BREAK)) / GHOST;
      track.drawBox(ear(now, data.replay, share, 0.04));
      track.drawRat(1);
      if (share >= 0) pen.faded(1 - ramp(share, 1, 1.2), () => track.drawGhost(0, clamp(share)));
      track.drawRows(runEnds);
      track.drawStreak("streak", 0, runEnds, 1);
      track.drawStreak("", from, to, ramp(wide, 0.6, 1));
      track.drawSpikes(data.spikes, 0, runEnds, 1);
      track.drawSpikes(data.replay, from, to, 1);
      if (share >= 0) track.drawCursor(lerp(from, to, share));
      pen.nameBox("flash", track.columns(from - 0.015, Math.min(to + 0.015, 1)));
      track.drawSpan(`the run: ${data.runSeconds} seconds`, 0, runEnds);
      track.drawSpan(wide > 0.7 ? `the flash: ${data.replaySeconds} seconds` : "the flash", from, to);
    },
  };
}

/** @returns {LessonPainter<TrackData>} */
export function hiddenReplay() {
  return {
    seconds: 2.5,
    draw(pen, { data, time, act }) {
      const track = new Track(pen, data);
      track.drawBox([]);
      track.drawRat(1);
      if (act >= 0) track.drawGhost(data.way[0], lerp(data.way[0], data.way[1], ramp(act, 0, 2.4)));
      track.offerFields(data.picks);
      track.drawRows(0);
      track.drawSpikes(data.spikes, 0, 1, time / 1.5);
      if (act >= 0) track.drawCursor(act / 2.4);
      track.drawSpan("time: one replay, slowed down", 0, 1);
    },
  };
}

/**
 * A function that clicks for each new spike, and says how brightly each cell is firing.
 * @returns {(now: Now<TrackData>, spikes: Spikes, share: number, fading: number) => number[]}
 */
function listener() {
  let heard = Infinity;
  return (now, { cells, times }, share, fading) => {
    if (times.some((time) => time > heard && time <= share)) now.click();
    heard = share;
    return now.data.colours.map((_, cell) => Math.max(0, ...times.map((time, i) => (cells[i] === cell && time <= share ? 1 - (share - time) / fading : 0))));
  };
}

class Track {
  /**
   * @param {Pen} pen
   * @param {TrackData} data
   */
  constructor(pen, data) {
    this.pen = pen;
    this.data = data;
    const all = fitted(pen.box, clamp(pen.box.w / pen.box.h, 0.9, 1.35));
    const [top, below] = cutTop(all, (all.w * BOX[1]) / BOX[0], pen.em);
    this.floor = top;
    const [names, rows] = cutLeft(cutTop(below, below.h - 1.9 * pen.em)[0], 3.3 * pen.em);
    this.names = names;
    this.rows = rows;
    this.metre = top.w / BOX[0];
    const [route, fields] = [data.route, data.fields].map((flat) => pairs(flat).map(([x, y]) => within(top, x / BOX[0], y / BOX[1])));
    this.route = route;
    this.fields = fields;
    this.rowHeight = this.rows.h / data.colours.length;
  }

  /**
   * @param {number[]} firing for each cell, from 0 to 1
   * @param {number} dark from 0 to 1
   */
  drawBox(firing, dark = 0) {
    const { pen, floor, data } = this;
    const radius = 2.3 * data.width * this.metre;
    pen.rect(floor, pen.grey(0.035), 3);
    pen.faded(0.92 * dark, () => pen.rect(floor, "#0b0e14", 3));
    this.fields.forEach((field, cell) => pen.faded(0.42 + 0.58 * (firing[cell] ?? 0), () => pen.glow(field, radius * (1 + 0.3 * (firing[cell] ?? 0)), data.colours[cell])));
    pen.line(this.route, pen.grey(0.5), 1.2, [2, 6]);
    this.fields.forEach((field, cell) => pen.badge(cell + 1, field, 0.72 * pen.em, data.colours[cell]));
    pen.rect(floor, "", 3, pen.grey(0.88), 0.25 * pen.em);
    pen.nameSpots("fields", this.fields, 0.75 * radius);
  }

  /** Both are shares of the route. @type {(share: number, from?: number) => void} */
  drawRat(share, from = share) {
    const { pen, route } = this;
    const [at, size] = [share * (route.length - 1), this.metre / 19];
    if (from < share) pen.line(stretch(route, from * (route.length - 1), at), pen.grey(0.6), 0.11 * pen.em);
    drawRat(pen.context, along(route, at), heading(route, at), size);
    pen.nameSpots("rat", [along(route, at)], 2.2 * size);
  }

  /** @type {(from: number, to: number) => void} */
  drawGhost(from, to) {
    const { pen, route } = this;
    const [start, at, size] = [from * (route.length - 1), to * (route.length - 1), this.metre / 19];
    const path = stretch(route, Math.min(start, at), Math.max(start, at));
    pen.faded(0.45, () => pen.line(path, pen.theme.accent, 0.4 * pen.em));
    pen.faded(0.7, () => pen.glow(along(route, at), 2.6 * size, "#ffffff"));
    pen.faded(0.5, () => drawRat(pen.context, along(route, at), heading(route, at) + (at < start ? Math.PI : 0), size));
    pen.text("ghost", moved(along(route, at), 0, -2 * size), { halo: true, colour: pen.theme.ink });
    pen.nameSpots("ghost", [along(route, at)], 2.8 * size);
    pen.namePaths("ghost", [path], 0.5 * pen.em);
  }

  /** @param {number[]} picks */
  offerFields(picks) {
    const { pen } = this;
    this.fields.forEach((at, value) => pen.targets.push({ value, at, label: `Field ${value + 1}` }));
    for (const pick of picks) pen.dot(this.fields[pick], 1.35 * pen.em, "", "#ffb81f", 0.28 * pen.em);
  }

  /** The raster between two shares of its width. @type {(from: number, to: number) => Box} */
  columns(from, to) {
    return { ...this.rows, x: this.rows.x + from * this.rows.w, w: (to - from) * this.rows.w };
  }

  /** @param {number} restBegins a share of the raster's width */
  drawRows(restBegins = 1) {
    const { pen, rows, rowHeight } = this;
    pen.faded(0.08, () => pen.rect(this.columns(restBegins, 1), pen.theme.accent));
    this.data.colours.forEach((colour, cell) => {
      const y = rows.y + (cell + 0.5) * rowHeight;
      pen.line([[rows.x, y], [rows.x + rows.w, y]], pen.grey(0.13), 1);
      pen.text("cell", [this.names.x, y], { align: "left", size: 0.9 });
      pen.badge(cell + 1, [rows.x - pen.em, y], Math.min(0.52 * rowHeight, 0.72 * pen.em), colour);
    });
    pen.nameBox("raster", inset({ ...rows, x: this.names.x, w: this.names.w + rows.w }, -3));
  }

  /**
   * A passage's spikes, up to a share of it, between two shares of the raster's width.
   * @type {(spikes: Spikes, from: number, to: number, until: number, cursor?: boolean) => void}
   */
  drawSpikes({ cells, times }, from, to, until, cursor = true) {
    const { pen, rows, rowHeight } = this;
    times.forEach((time, i) => {
      const [x, y] = [rows.x + lerp(from, to, time) * rows.w, rows.y + cells[i] * rowHeight];
      if (time <= until) pen.line([[x, y + 0.16 * rowHeight], [x, y + 0.84 * rowHeight]], this.data.colours[cells[i]], 0.12 * pen.em);
    });
    if (cursor && until > 0 && until < 1) this.drawCursor(lerp(from, to, until));
  }

  /** @param {number} share */
  drawCursor(share) {
    if (share < 1) this.pen.line([within(this.rows, share, 0), within(this.rows, share, 1)], this.pen.theme.accent, 1.5);
  }

  /** The band that the spikes of a passage lie in. @type {(name: string, from: number, to: number, opacity: number) => void} */
  drawStreak(name, from, to, opacity) {
    const { pen, rows } = this;
    const band = [[-0.04, 0], [0.1, 0], [0.98, 1], [0.8, 1], [-0.04, 0.04]].map(([x, y]) => within(rows, lerp(from, to, Math.max(x, 0)), y));
    pen.faded(0.08 * opacity, () => pen.polygon(band, pen.theme.ink));
    if (opacity) pen.namePaths(name, [[within(rows, lerp(from, to, 0.08), 0.07), within(rows, lerp(from, to, 0.86), 0.93)]], 1.05 * this.rowHeight);
  }

  /** @type {(words: string, from: number, to: number) => void} */
  drawSpan(words, from, to) {
    const { pen } = this;
    const [left, right] = [moved(within(this.rows, from, 1), 2, 0.4 * pen.em), moved(within(this.rows, to, 1), -2, 0.4 * pen.em)];
    pen.line([moved(left, 0, -4), left, right, moved(right, 0, -4)], pen.theme.muted, 1.2);
    pen.text(words, [(left[0] + right[0]) / 2, left[1] + 0.9 * pen.em]);
  }
}
