// Drawing one frame of a lesson's picture. The pen also notes where its parts and targets lie.

import { clamp, distance, inset, moved } from "./geometry.js";

/** @typedef {{points: Point[], radius: number, joined: boolean} | Box} Region */

export const SPIKE = "#e0314b";
export const FIRING = "#ffb81f";

export class Pen {
  /** What the text can point at. @type {{name: string, region: Region}[]} */
  parts = [];
  /** What a challenge lets the reader pick. @type {{value: number, at: Point, label: string}[]} */
  targets = [];

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {number} width
   * @param {number} height
   * @param {import("../theme.js").Theme} theme
   */
  constructor(context, width, height, theme) {
    this.context = Object.assign(context, { lineCap: "round", lineJoin: "round", textBaseline: "middle" });
    this.theme = theme;
    /** The size of the lettering, which the marks follow. */
    this.em = clamp(6.5 + Math.min(width, height) / 64, 12, 24);
    this.box = inset({ x: 0, y: 0, w: width, h: height }, 0.6 * this.em);
  }

  /** A grey that suits the page, from 0 for the paper to 1 for the ink. @param {number} share */
  grey(share) {
    return this.theme.tint(this.theme.ink, share);
  }

  /** @type {(opacity: number, draw: () => void) => void} */
  faded(opacity, draw) {
    if (opacity <= 0) return;
    const before = this.context.globalAlpha;
    this.context.globalAlpha *= Math.min(opacity, 1);
    draw();
    this.context.globalAlpha = before;
  }

  /** @type {(at: Point, radius: number, fill: string, outline?: string, width?: number) => void} */
  dot([x, y], radius, fill, outline = "", width = 1.5) {
    this.context.beginPath();
    this.context.arc(x, y, Math.max(radius, 0), 0, 2 * Math.PI);
    this.paint(fill, outline, width);
  }

  /** @type {(box: Box, fill: string, corner?: number, outline?: string, width?: number) => void} */
  rect({ x, y, w, h }, fill, corner = 0, outline = "", width = 1.5) {
    this.context.beginPath();
    this.context.roundRect(x, y, w, h, Math.max(corner, 0));
    this.paint(fill, outline, width);
  }

  /** @type {(corners: Point[], fill: string, outline?: string, width?: number) => void} */
  polygon(corners, fill, outline = "", width = 1) {
    this.trace([corners]);
    this.context.closePath();
    this.paint(fill, outline, width);
  }

  /** Several paths in one stroke, so that they do not darken where they cross. @type {(paths: Point[][], colour: string, width: number, dash?: number[]) => void} */
  lines(paths, colour, width, dash = []) {
    this.trace(paths);
    this.context.setLineDash(dash);
    this.paint("", colour, width);
    this.context.setLineDash([]);
  }

  /** @type {(path: Point[], colour: string, width: number, dash?: number[]) => void} */
  line(path, colour, width, dash) {
    this.lines([path], colour, width, dash);
  }

  /** A spot of light that fades outwards. @type {(at: Point, radius: number, colour: string) => void} `colour` is "#rrggbb" */
  glow([x, y], radius, colour) {
    const light = this.context.createRadialGradient(x, y, 0, x, y, radius);
    ["ff", "d0", "70", "20", "00"].forEach((opacity, i) => light.addColorStop(i / 4, colour + opacity));
    this.context.fillStyle = light;
    this.context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
  }

  /**
   * @param {string} words
   * @param {Point} at
   * @param {{align?: CanvasTextAlign, colour?: string, size?: number, bold?: boolean, halo?: boolean, room?: number}} look `size` is in ems
   */
  text(words, [x, y], { align = "center", colour = this.theme.muted, size = 1, bold = false, halo = false, room = this.box.w } = {}) {
    const { context } = this;
    this.useFont(size, bold);
    Object.assign(context, { textAlign: align, fillStyle: colour, strokeStyle: this.theme.paper, lineWidth: 0.3 * this.em });
    if (halo) context.strokeText(words, x, y, room);
    context.fillText(words, x, y, room);
  }

  /**
   * A name on a small card, which stays inside the picture.
   * @param {string} words
   * @param {Point} at
   * @param {{to?: Point, colour?: string, dashed?: boolean}} look `to` is the thing that it names
   */
  label(words, [x, y], { to, colour = this.theme.ink, dashed = false } = {}) {
    this.useFont(1, true);
    const [w, h] = [this.context.measureText(words).width + 1.1 * this.em, 1.65 * this.em];
    const at = [clamp(x, w / 2 + 2, this.box.w + 2 * this.box.x - w / 2 - 2), Math.max(y, h / 2 + 2)];
    const card = { x: at[0] - w / 2, y: at[1] - h / 2, w, h };
    if (to) this.line([at, to], colour, 1.3);
    this.context.setLineDash(dashed ? [5, 5] : []);
    this.rect(card, this.theme.paper, h / 2, colour, 1.5);
    this.context.setLineDash([]);
    this.text(words, moved(at, 0, 0.5), { colour: this.theme.ink, bold: true });
    return card;
  }

  /** A disc with a number or a letter on it. @type {(words: string | number, at: Point, radius: number, colour: string) => void} */
  badge(words, at, radius, colour) {
    this.dot(at, radius, colour, this.theme.paper, 1.5);
    const [red, green, blue] = [1, 3, 5].map((i) => parseInt(colour.slice(i, i + 2), 16));
    const light = 0.3 * red + 0.6 * green + 0.1 * blue > 150;
    this.text(String(words), moved(at, 0, 0.06 * radius), { colour: light ? "#1f2733" : "#fff", bold: true, size: (1.15 * radius) / this.em });
  }

  /** @type {(name: string, points: Point[], radius: number) => void} */
  nameSpots(name, points, radius) {
    this.parts.push({ name, region: { points, radius, joined: false } });
  }

  /** @type {(name: string, paths: Point[][], radius: number) => void} */
  namePaths(name, paths, radius) {
    for (const points of paths) this.parts.push({ name, region: { points, radius, joined: true } });
  }

  /** @type {(name: string, box: Box) => void} */
  nameBox(name, box) {
    this.parts.push({ name, region: box });
  }

  /** The names of the parts at a point, the last drawn first. @param {Point} at */
  partsAt(at) {
    return this.parts.filter(({ region }) => holds(region, at)).map(({ name }) => name).reverse();
  }

  /** @type {(size: number, bold: boolean) => void} */
  useFont(size, bold) {
    this.context.font = `${bold ? 600 : 400} ${(size * this.em).toFixed(1)}px ${this.theme.font}`;
  }

  /** @param {Point[][]} paths */
  trace(paths) {
    const { context } = this;
    context.beginPath();
    for (const path of paths) path.forEach(([x, y], i) => (i ? context.lineTo(x, y) : context.moveTo(x, y)));
  }

  /** @type {(fill: string, outline: string, width: number) => void} */
  paint(fill, outline, width) {
    if (fill) Object.assign(this.context, { fillStyle: fill }).fill();
    if (outline && width > 0) Object.assign(this.context, { strokeStyle: outline, lineWidth: width }).stroke();
  }
}

/** @type {(region: Region, at: Point) => boolean} */
function holds(region, [x, y]) {
  if (!("points" in region)) return x >= region.x && x <= region.x + region.w && y >= region.y && y <= region.y + region.h;
  return region.points.some(([x0, y0], i) => {
    const [x1, y1] = (region.joined && region.points[i + 1]) || [x0, y0];
    const share = clamp(((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2 || 1));
    return distance([x, y], [x0 + share * (x1 - x0), y0 + share * (y1 - y0)]) <= region.radius;
  });
}
