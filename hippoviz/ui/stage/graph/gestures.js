// Mouse, pen and touch on the graph: pan, zoom, click, drag and lasso.

// A press that moves less than this many pixels is a click.
const CLICK_PIXELS = 4;
const MOST_POINTS = 2000; // of a wall's stroke, as in ui/messages/handlers.py

export class Gestures {
  /** @param {import("./view.js").GraphView} view */
  constructor(view) {
    this.view = view;
    /** @type {{node: number, to: number[]} | null} */
    this.drag = null;
    /** @type {Map<number, number[]>} */
    this.pointers = new Map();
    /** @type {{from: number[], moved: boolean, tool: string, held: number} | null} */
    this.press = null;
    /** @type {number[][]} the lasso so far, in pixels */
    this.loop = [];
    const { surface } = view;
    surface.addEventListener("pointerdown", (event) => this.down(event));
    surface.addEventListener("pointermove", (event) => this.move(event));
    surface.addEventListener("pointerup", (event) => this.up(event));
    surface.addEventListener("pointercancel", (event) => this.release(event));
    surface.addEventListener("pointerleave", () => view.focus.point());
    surface.addEventListener("wheel", (event) => {
      event.preventDefault();
      view.camera.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0018)), this.pixel(event));
    }, { passive: false });
  }

  /** @param {MouseEvent} event */
  pixel(event) {
    const box = this.view.surface.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  /** @param {number[]} pixel */
  nodeAt(pixel) {
    const { picture, camera } = this.view;
    return picture?.scene.nearest(camera.toScene(pixel), picture.scene.floor ? 0.7 : (camera.radius + 4) / camera.scale) ?? -1;
  }

  /** @param {number[]} pixel */
  doorAt(pixel) {
    const point = this.view.camera.toScene(pixel);
    const middle = (/** @type {number[][]} */ [a, b]) => a.map((value, axis) => (value + b[axis]) / 2);
    return this.view.picture?.scene.floor?.doors.find(({ ends }) => ends.some((gap) => distance(middle(gap), point) < 0.42));
  }

  /** @param {PointerEvent} event */
  down(event) {
    if (event.button) return;
    const from = this.pixel(event);
    this.view.surface.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, from);
    const alone = this.pointers.size === 1;
    const tool = !alone ? "select" : event.shiftKey ? "lasso" : this.view.stage.tool;
    // Only a selected node can be dragged, or a dense graph could not be panned.
    const node = alone && tool === "select" ? this.nodeAt(from) : -1;
    this.press = { from, moved: !alone, tool, held: this.view.focus.selection.has(node) ? node : -1 };
    this.loop = [];
  }

  /** @param {PointerEvent} event */
  move(event) {
    const { view, press } = this;
    const [pixel, before] = [this.pixel(event), this.pointers.get(event.pointerId)];
    if (!press || !before) {
      const door = this.doorAt(pixel);
      if (door) view.focus.point(-1, -1, [`The ${door.name} door`, `Click to ${door.open ? "shut" : "open"} it`], event);
      else if (view.picture) view.focus.pointAtNode(view.picture, this.nodeAt(pixel), event);
      return;
    }
    press.moved ||= distance(pixel, press.from) > CLICK_PIXELS;
    if (!press.moved) return;
    view.focus.point();
    this.pointers.set(event.pointerId, pixel);
    const other = [...this.pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) view.camera.zoom(distance(pixel, other) / Math.max(1, distance(before, other)), other);
    else if (press.held >= 0) {
      this.drag = { node: press.held, to: pixel };
      view.drawMarks();
    } else if (press.tool === "select") view.camera.pan(pixel[0] - before[0], pixel[1] - before[1]);
    else {
      this.loop.push(...(this.loop.length ? [pixel] : [press.from, pixel]));
      view.drawMarks();
    }
  }

  /** @param {PointerEvent} event */
  up(event) {
    const { view, press, loop, drag } = this;
    this.release(event);
    if (!press || !view.picture) return;
    const adding = event.shiftKey || event.ctrlKey || event.metaKey;
    const door = this.doorAt(press.from);
    const corners = loop.map((pixel) => view.camera.toScene(pixel));
    if (!press.moved && door) view.stage.link.send("door", { name: door.name });
    else if (!press.moved) view.stage.pick(this.nodeAt(press.from), adding);
    else if (drag) view.stage.move(drag.node, view.camera.toScene(drag.to));
    else if (loop.length && press.tool !== "lasso") view.stage.link.send("wall", { stroke: corners.slice(0, MOST_POINTS), erase: press.tool === "erase" });
    else if (loop.length) {
      const kept = adding ? [...view.focus.selection] : [];
      view.focus.select([...kept, ...view.picture.scene.filter((_, x, y) => encloses(corners, x, y))]);
    }
  }

  /** @param {PointerEvent} event */
  release(event) {
    this.pointers.delete(event.pointerId);
    if (!this.pointers.size) this.press = null;
    this.loop = [];
    this.drag = null;
    this.view.drawMarks();
  }
}

/**
 * @param {number[]} a
 * @param {number[]} b
 */
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/**
 * A point is inside if a ray from it crosses the outline an odd number of times.
 * @param {number[][]} corners
 * @param {number} x
 * @param {number} y
 */
function encloses(corners, x, y) {
  let inside = false;
  for (let i = 0, j = corners.length - 1; i < corners.length; j = i++) {
    const [a, b] = [corners[i], corners[j]];
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) inside = !inside;
  }
  return inside;
}
