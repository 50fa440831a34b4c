// Walks running over the graph, each in its winner's colour.

import { prefersReducedMotion } from "../theme.js";
import { drawRat } from "./rat.js";

const MOST = 7;
const FADE_MS = 300;
const LEAST_GAP_MS = 200;

export class Walkers {
  constructor() {
    this.key = "";
    this.playing = false;
    /** @type {(WalkData & {born: number, lasts: number, alone: boolean, joined: boolean})[]} */
    this.all = [];
  }

  /**
   * @param {WalksData} walks
   * @param {number} seconds until the next frame
   * @param {boolean} playing
   * @param {boolean} arena whether this is an arena, where one animal runs at a time, at a pace that the eye can follow
   * @param {boolean} strained whether the machine or the line has no time to spare for animation
   */
  launch({ key, alone, still, joined, inTurn, all }, seconds, playing, arena, strained) {
    if (this.playing && !playing) this.all = this.all.filter((walk) => walk.lasts || walk.alone);
    this.playing = playing;
    if (key === this.key) return;
    this.key = key;
    const born = performance.now();
    const whole = still || strained || prefersReducedMotion();
    this.all = alone || whole || inTurn || !all.length ? [] : this.all.filter((walk) => walk.lasts && !walk.alone);
    // At high speed there are far more walks than can be followed, so they set out at intervals.
    if (this.all.some((walk) => born - walk.born < LEAST_GAP_MS)) return;
    for (const walk of all.slice(0, (arena ? 1 : MOST) - this.all.length)) {
      const running = inTurn ? 1000 * seconds : arena && !alone ? Math.min(Math.max(70 * walk.nodes.length, 900), 3500) : 1000 * Math.min(Math.max(0.7 * seconds, 0.8), 1.1);
      this.all.push({ ...walk, born, lasts: whole ? 0 : running, alone, joined });
    }
  }

  get moving() {
    return this.all.some((walk) => walk.lasts && (!walk.alone || performance.now() < walk.born + walk.lasts + FADE_MS));
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {import("../scene.js").Picture} picture
   * @param {import("./camera.js").Camera} camera
   * @param {(neuron: number) => [number, number] | undefined} wireStart where a neuron's wires begin
   */
  draw(context, { scene, theme }, camera, wireStart) {
    const now = performance.now();
    this.all = this.all.filter((walk) => walk.alone || !walk.lasts || now < walk.born + walk.lasts + FADE_MS);
    for (const walk of this.all) {
      const tiles = walk.nodes.filter((node) => node < scene.size).map((node) => camera.place(scene.points, node));
      if (!tiles.length) continue;
      // In an arena the track strays from the middle of each tile, so that it shows where it doubles back.
      const stray = scene.floor ? 0.24 * camera.scale : 0;
      const points = tiles.map(([x, y], step) => [x + stray * Math.sin(2.4 * step), y + stray * Math.cos(1.7 * step)]);
      const age = now - walk.born;
      const reached = (age < walk.lasts ? age / walk.lasts : 1) * (points.length - 1);
      const visited = points.slice(0, Math.floor(reached) + 1);
      const [from, to] = [points[Math.floor(reached)], points[Math.ceil(reached)]];
      const [x, y] = from.map((value, axis) => value + (to[axis] - value) * (walk.joined ? reached % 1 : 0));
      const opacity = walk.alone || !walk.lasts ? 1 : Math.min(1, 1 - (age - walk.lasts) / FADE_MS);
      const size = Math.max(camera.radius, 2.5);
      context.strokeStyle = context.fillStyle = scene.styles[walk.style]?.colour ?? theme.muted;

      // The winner's wires: to every excited node when the walk is shown alone, or else one.
      const neuron = wireStart(walk.neuron);
      context.globalAlpha = opacity * (walk.alone ? 0.45 : 0.3);
      context.lineWidth = 1.2;
      for (const end of !neuron ? [] : walk.alone ? visited : [[x, y]]) line(context, [neuron ?? end, end]);
      if (scene.floor) {
        context.globalAlpha = opacity;
        for (const [colour, width] of /** @type {const} */ ([["#fff", 4], ["#222", 1.5]])) {
          Object.assign(context, { strokeStyle: colour, lineWidth: width });
          if (walk.joined) line(context, [...visited, [x, y]]);
        }
        const behind = visited.at(from === to ? -2 : -1) ?? from;
        drawRat(context, [x, y], Math.atan2(to[1] - behind[1], to[0] - behind[0]), Math.min(Math.max(0.36 * camera.scale, 6), 15));
        continue;
      }
      context.globalAlpha = 0.28 * opacity;
      for (const [across, down] of visited) disc(context, across, down, 1.3 * size + 2);
      context.globalAlpha = 0.9 * opacity;
      context.lineWidth = Math.min(2.4, size * 0.6);
      if (walk.joined) line(context, [...visited, [x, y]]);
      context.globalAlpha = opacity;
      context.fillStyle = theme.ink;
      disc(context, x, y, 0.35 * size + 1.5);
    }
    context.globalAlpha = 1;
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number[][]} points
 */
export function line(context, points) {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  context.stroke();
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 */
function disc(context, x, y, radius) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fill();
}
