// A floor or a graph, laid into a box of the picture, flat or as a tilted sheet.

import { drawRat } from "../graph/rat.js";
import { channels } from "../theme.js";
import { along, bounds, clamp, fitted, heading, inset, lerp, pairs, stretch, upTo } from "./geometry.js";
import { FIRING } from "./pen.js";

/** @typedef {import("./pen.js").Pen} Pen */

const FAR_WIDTH = 0.7; // of a tilted sheet, as a share of its near width
const TILE = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]];

export class Plan {
  /**
   * @param {Pen} pen
   * @param {Drawing} graph
   * @param {Box} box
   * @param {{tilted?: boolean, stretched?: boolean}} look a stretched graph fills its box
   */
  constructor(pen, graph, box, { tilted = false, stretched = false } = {}) {
    this.pen = pen;
    this.graph = graph;
    this.tilted = tilted;
    this.isFloor = !!graph.walls;
    this.spots = pairs(graph.points);
    this.nodes = upTo(this.spots.length).filter((node) => graph.present[node]);
    /** Of a node. */
    this.radius = clamp((0.15 * Math.sqrt(box.w * box.h)) / Math.sqrt(this.spots.length), 2.5, 0.95 * pen.em);
    this.extent = bounds(this.spots, this.isFloor ? 0.5 : 1e-6);
    const room = inset(box, this.isFloor ? 2 : this.radius + 3);
    this.box = tilted || (stretched && !this.isFloor) ? room : fitted(room, this.extent.w / this.extent.h);
    /** The width of a tile. */
    this.unit = this.box.w / this.extent.w;
    this.points = this.spots.map((spot) => this.place(spot));
    /** How far from a node's middle its picture reaches. */
    this.reach = this.isFloor ? (tilted ? 0.42 : 0.72) * this.unit : this.radius + 2;
  }

  /** @param {Point} spot in the graph's own coordinates */
  place([x, y]) {
    const { extent, box } = this;
    const [across, down] = [(x - extent.x) / extent.w, (y - extent.y) / extent.h];
    const scale = this.tilted ? 1 / lerp(1 / FAR_WIDTH, 1, down) : 1;
    return [box.x + box.w * (0.5 + (across - 0.5) * scale), box.y + box.h * down * scale];
  }

  /** @param {number[]} nodes */
  at(nodes) {
    return nodes.map((node) => this.points[node]);
  }

  /** @param {Float32Array | null} ends two points for each line */
  segments(ends) {
    const points = pairs(ends ?? []).map((spot) => this.place(spot));
    return upTo(points.length / 2).map((i) => points.slice(2 * i, 2 * i + 2));
  }

  /** Paint one node, as a tile or a dot. @type {(node: number, fill: string) => void} */
  fill(node, fill) {
    const { pen, spots } = this;
    if (!this.isFloor) return pen.dot(this.points[node], this.radius, fill, pen.theme.paper, 1);
    const corners = TILE.map(([x, y]) => this.place([spots[node][0] + x, spots[node][1] + y]));
    pen.polygon(corners, fill, this.unit > 13 ? pen.theme.paper : fill, this.unit > 30 ? 1.2 : 0.6);
  }

  /**
   * The whole floor or graph. Its nodes are a part of the picture under the name "nodes" or "cells".
   * @param {(node: number) => string} fillOf
   * @param {() => void} onTheFloor draws what lies on the tiles, below the walls
   */
  draw(fillOf, onTheFloor = () => {}) {
    const { pen } = this;
    if (!this.isFloor) this.drawEdges();
    for (const node of this.nodes) this.fill(node, fillOf(node));
    for (const name of ["nodes", "cells", "colours"]) pen.nameSpots(name, this.at(this.nodes), this.reach);
    onTheFloor();
    if (this.isFloor) this.drawWalls();
  }

  drawEdges() {
    const edges = pairs(this.graph.edges).map((ends) => this.at(ends));
    this.pen.lines(edges, this.pen.grey(edges.length > 400 ? 0.17 : 0.3), clamp(this.radius / 7, 0.6, 1.6));
    this.pen.namePaths("edges", edges, 1.5);
  }

  drawWalls() {
    const { pen, graph } = this;
    const [walls, width] = [this.segments(graph.walls), clamp(this.unit / 9, 2, 5.5)];
    pen.lines(walls, pen.grey(0.88), width);
    pen.namePaths("walls", walls, width + 2);
    pen.namePaths("doors", this.segments(graph.doors), this.unit / 2);
  }

  /** A walk's points. On a floor they stray a little, so that a step taken twice shows twice. @param {number[]} walk */
  route(walk) {
    const stray = this.isFloor ? 0.2 : 0;
    return walk.map((node, i) => this.place([this.spots[node][0] + stray * Math.sin(2.4 * i), this.spots[node][1] + stray * Math.cos(1.7 * i)]));
  }

  /**
   * Draw a stretch of a walk, and return its points.
   * @param {number[]} walk
   * @param {{from?: number, to?: number, colour?: string, width?: number}} look `from` and `to` count steps
   */
  drawWalk(walk, { from = 0, to = walk.length - 1, colour = this.pen.theme.ink, width = 0.15 * this.pen.em } = {}) {
    if (!walk.length) return [];
    const path = stretch(this.route(walk), Math.max(from, 0), Math.min(to, walk.length - 1), this.isFloor);
    this.pen.line(path, colour, width);
    return path;
  }

  /** A walk up to a step, with its cells firing. @type {(walk: number[], to: number, name?: string) => void} */
  drawFiring(walk, to, name = "walk") {
    const lit = [...new Set(walk.slice(0, Math.floor(to + 1.5)))];
    // On a floor the light leaves a rim of the tile's own colour, which says whose it is.
    for (const node of lit) {
      if (this.isFloor && name === "walk") this.pen.dot(this.points[node], 0.62 * this.reach, FIRING, this.pen.theme.paper, 1.2);
      else this.fill(node, FIRING);
    }
    this.drawWalk(walk, { to, colour: this.isFloor ? "#6b4300" : FIRING });
    if (walk.length && to < walk.length - 1) this.pen.faded(0.8, () => this.pen.glow(along(this.route(walk), to, this.isFloor), 1.6 * this.reach, FIRING));
    this.pen.nameSpots(name, this.at(lit), this.reach);
  }

  /** The rat at a step of a walk. It returns where that is. @type {(walk: number[], at: number) => Point} */
  drawRat(walk, at) {
    const route = this.route(walk);
    const place = along(route, at, true);
    drawRat(this.pen.context, place, heading(route, at, true), Math.max(0.36 * this.unit, 7));
    return place;
  }

  /** Let the reader pick a node. @param {(node: number) => string} label */
  offerNodes(label) {
    for (const node of this.nodes) this.pen.targets.push({ value: node, at: this.points[node], label: label(node) });
  }
}

/** One neuron's weights. @type {(run: LessonRun, row: number, weights?: Float32Array) => Float32Array} */
export const rowOf = ({ owners: { length }, weights: own }, row, weights = own) => weights.subarray(row * length, (row + 1) * length);
/** Which neuron has a node, in words. @type {(run: LessonRun, node: number) => string} */
export const ownerInWords = ({ owners, neurons }, node) => (owners[node] < 0 ? "of no neuron" : `of neuron ${neurons[owners[node]]}`);

/**
 * Each node's colour: its neuron's, paler where the weight is small. The colours glide.
 * @param {Pen} pen
 * @param {Now<unknown>} now
 * @param {LessonRun} run
 * @param {{key?: string, palest?: number, fullest?: number}} look shares of the full colour
 * @returns {(node: number) => string}
 */
export function colouring(pen, now, run, { key = "colours", palest = 0.3, fullest = 0.85 } = {}) {
  const rows = run.colours.map((_, row) => rowOf(run, row));
  const [peaks, colours] = [rows.map((row) => Math.max(...row)), run.colours.map(channels)];
  const [paper, grey] = [pen.theme.paper, pen.grey(palest > 0.4 ? 0.28 : 0.09)].map(channels);
  const mixed = [...run.owners].flatMap((row, node) => {
    const share = row < 0 ? 0 : lerp(palest, fullest, Math.sqrt(rows[row][node] / (peaks[row] || 1)));
    return row < 0 ? grey : colours[row].map((value, i) => lerp(paper[i], value, share));
  });
  const glided = now.glide(key, mixed, 0.07);
  return (node) => `rgb(${glided.subarray(3 * node, 3 * node + 3).map(Math.round)})`;
}

/** The colouring of a graph's nodes, which are small and so need fuller colours than tiles. */
export const VIVID = { palest: 0.6, fullest: 1 };
