// Lights up a part of a picture, by veiling the rest.

import { clearedContext, el } from "../dom.js";
import { inset } from "./geometry.js";
import { FIRING, Pen } from "./pen.js";

const RIM = 2;
const veil = el("canvas");

/**
 * @param {Pen} pen that has drawn the picture
 * @param {string} part
 * @param {number} strength of the veil, from 0 to 1
 */
export function spotlight(pen, part, strength) {
  const regions = pen.parts.filter(({ name }) => name === part).map(({ region }) => region);
  if (!regions.length) return;
  const { w, h } = inset(pen.box, -pen.box.x);
  const over = new Pen(clearedContext(veil, w, h), w, h, pen.theme);
  over.faded(strength, () => over.rect({ x: 0, y: 0, w, h }, pen.theme.paper));
  for (const rim of [RIM, 0]) {
    over.context.globalCompositeOperation = rim ? "source-over" : "destination-out";
    for (const region of regions) {
      if (!("points" in region)) over.rect(inset(region, -rim), FIRING, 5 + rim);
      else if (region.joined) over.line(region.points, FIRING, 2 * (region.radius + rim));
      else for (const point of region.points) over.dot(point, region.radius + rim, FIRING);
    }
  }
  over.context.globalCompositeOperation = "source-over";
  pen.context.drawImage(veil, 0, 0, w, h);
}
