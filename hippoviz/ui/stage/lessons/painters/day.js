// A graph that changes with time. Its nodes drift towards the company that they keep.

import { bounds, centre, cutTop, fitted, inset, moved, pairs, within } from "../geometry.js";

/** @typedef {{points: Float32Array, edges: Int32Array, present: Uint8Array, colours: string[], classes: Int32Array, classNames: string[], time: string, clusters: string}} DayData */

/** @returns {LessonPainter<DayData>} */
export function day() {
  return {
    draw(pen, now) {
      const { data } = now;
      const [top, rest] = cutTop(pen.box, 1.2 * pen.em);
      const spots = pairs(now.glide("points", data.points, 0.3));
      const here = now.glide("present", data.present, 0.3);
      const { x, y, w, h } = bounds(pairs(data.points).filter((_, node) => data.present[node]), 1e-6);
      const extent = now.glide("extent", [x, y, w, h], 0.5);
      const room = fitted(inset(rest, pen.em), Math.min(rest.w / rest.h, (1.6 * extent[2]) / extent[3]));
      const points = spots.map((spot) => within(room, (spot[0] - extent[0]) / extent[2], (spot[1] - extent[1]) / extent[3]));
      const edges = pairs(data.edges).map((ends) => ends.map((node) => points[node]));
      const radius = Math.min(0.45 * pen.em, 0.14 * Math.sqrt((room.w * room.h) / points.length));
      pen.lines(edges, pen.grey(0.17), 0.7);
      points.forEach((point, node) => pen.faded(here[node], () => pen.dot(point, radius, data.colours[node] || pen.grey(0.3), pen.theme.paper, 0.8)));
      pen.namePaths("edges", edges, 1);
      pen.nameSpots("nodes", points.filter((_, node) => data.present[node]), radius + 2);
      data.classNames.forEach((name, i) => {
        const members = points.filter((_, node) => data.classes[node] === i && data.present[node]);
        if (!members.length) return;
        pen.text(name, centre(members), { halo: true, bold: true, colour: pen.theme.ink, size: 1.15 });
        pen.nameSpots("classes", [centre(members)], 1.2 * pen.em);
      });
      pen.text(data.time, moved(within(top, 0, 0.5), 0, 1), { align: "left", colour: pen.theme.ink, bold: true, size: 1.3 });
      pen.text(data.clusters, within(top, 1, 0.5), { align: "right" });
    },
  };
}
