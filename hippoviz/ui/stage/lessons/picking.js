// Answering a challenge on the picture, by pointer, touch or keys.

import { distance, least } from "./geometry.js";

/** @type {Record<string, Point>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Picking {
  /** The value of the target that the keys, or the mouse, are on. */
  cursor = -1;
  /** Where the pointer went down, while it is down. @type {Point | null} */
  pressed = null;
  /** Where the mouse or the finger is. @type {Point | null} */
  pointer = null;
  last = -1;

  /** @param {import("./plate.js").Plate} plate */
  constructor(plate) {
    this.plate = plate;
    const { canvas } = plate;
    canvas.addEventListener("pointerdown", (event) => {
      if (plate.data?.task) canvas.setPointerCapture(event.pointerId);
      this.pressed = [event.offsetX, event.offsetY];
      this.follow(event);
    });
    canvas.addEventListener("pointermove", (event) => this.follow(event));
    canvas.addEventListener("pointerup", (event) => {
      if (this.pressed && plate.data?.task === "wall") this.pickOnce();
      this.release(event.pointerType === "mouse");
    });
    for (const kind of ["pointerleave", "pointercancel"]) canvas.addEventListener(kind, () => this.release(false));
    canvas.addEventListener("keydown", (event) => {
      if (!["Enter", " "].includes(event.key) || this.cursor < 0) return;
      event.preventDefault();
      plate.pick(this.cursor);
    });
  }

  get targets() {
    return this.plate.pen?.targets ?? [];
  }

  /** @param {PointerEvent} event */
  follow({ offsetX, offsetY, type }) {
    const { plate } = this;
    const at = (this.pointer = [offsetX, offsetY]);
    this.cursor = least(this.targets, (target) => distance(target.at, at))?.value ?? -1;
    if (this.pressed) plate.painter?.steer?.to(at);
    // A wall is straight, so only the two ends of a drag count.
    if (type === "pointerdown" || (this.pressed && plate.data?.task !== "wall")) this.pickOnce();
    plate.wake();
  }

  pickOnce() {
    if (this.cursor >= 0 && this.cursor !== this.last) this.plate.pick((this.last = this.cursor));
  }

  /** @param {boolean} hovering whether the pointer is still over the picture */
  release(hovering) {
    Object.assign(this, { pressed: null, last: -1 }, hovering ? {} : { pointer: null, cursor: -1 });
    this.plate.wake();
  }

  /** Move the cursor to the nearest target in a direction. @param {Point} direction */
  move([right, down]) {
    const { plate, targets } = this;
    plate.canvas.focus({ preventScroll: true });
    plate.painter?.steer?.by([right, down]);
    const here = targets.find(({ value }) => value === this.cursor);
    const cost = (/** @type {{at: Point}} */ { at: [x, y] }) => {
      const [dx, dy] = [x - (here?.at[0] ?? 0), y - (here?.at[1] ?? 0)];
      const ahead = dx * right + dy * down;
      return !here ? dx + dy : ahead > 0.5 ? ahead + 1.5 * Math.abs(dx * down - dy * right) : Infinity;
    };
    const next = least(targets, cost);
    if (next && cost(next) < Infinity) {
      this.cursor = next.value;
      plate.say(`${next.label}. Enter chooses it.`);
    }
    plate.wake();
  }

  /** @param {import("./pen.js").Pen} pen */
  draw(pen) {
    const at = pen.targets.find(({ value }) => value === this.cursor)?.at;
    if (!at) return;
    if (this.pressed && this.plate.data?.task === "wall") pen.line([this.pressed, at], pen.theme.accent, 3, [2, 7]);
    pen.dot(at, 0.95 * pen.em, "", pen.theme.paper, 4.5);
    pen.dot(at, 0.95 * pen.em, "", pen.theme.accent, 2);
  }
}
