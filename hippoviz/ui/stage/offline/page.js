// The exported page. It is written into the HTML file whole, so it imports nothing.

// Nodes are named as they come into view, once no more than this many are.
const MOST_NAMES = 60;

/** @typedef {{sides: number[], colour: string}} WallBox */
/** @typedef {{tiles: WallBox[], walls: WallBox[], glyphs: {circle: number[], shape: string, colour: string}[], corners: Record<string, number[][]>}} Floor */

/** @param {string} id */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {{nodes: {id: number, name: string, label?: string, size: number}[], edges: object[], options: object}} */
const { nodes, edges, options } = JSON.parse(byId("data").textContent ?? "");
/** @type {Floor | null} an arena's */
const plan = JSON.parse(byId("floor")?.textContent ?? "null");
const surface = byId("graph");
const network = new vis.Network(surface, { nodes, edges }, options);

/** @param {CanvasRenderingContext2D} context */
function drawNames(context) {
  const [first, last] = [network.DOMtoCanvas({ x: 0, y: 0 }), network.DOMtoCanvas({ x: surface.clientWidth, y: surface.clientHeight })];
  const places = network.getPositions();
  const inView = nodes.filter(({ id }) => places[id].x > first.x && places[id].x < last.x && places[id].y > first.y && places[id].y < last.y);
  if (inView.length > MOST_NAMES) return;
  const pixel = 1 / network.getScale();
  const { color, backgroundColor } = getComputedStyle(document.body);
  Object.assign(context, { font: `${12 * pixel}px sans-serif`, textAlign: "center", textBaseline: "top", lineJoin: "round" });
  Object.assign(context, { lineWidth: 3 * pixel, strokeStyle: backgroundColor, fillStyle: color });
  for (const { id, name, size } of inView.filter((node) => !node.label)) {
    for (const draw of [context.strokeText, context.fillText]) draw.call(context, name.slice(0, 22), places[id].x, places[id].y + 1.3 * size + 2 * pixel);
  }
}

/**
 * On whole pixels, so that no seam shows between two tiles.
 * @param {CanvasRenderingContext2D} context
 * @param {WallBox[]} boxes
 */
function drawBoxes(context, boxes) {
  const { a: scale, e: across, f: down } = context.getTransform();
  context.save();
  context.resetTransform();
  for (const { sides, colour } of boxes) {
    const [left, top, right, bottom] = sides.map((side, i) => Math.round(scale * side + (i % 2 ? down : across)));
    context.fillStyle = colour;
    context.fillRect(left, top, Math.max(right - left, 1), Math.max(bottom - top, 1));
  }
  context.restore();
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Floor} floor
 */
function drawTiles(context, { tiles, glyphs, corners }) {
  drawBoxes(context, tiles);
  for (const { circle: [x, y, radius], shape, colour } of glyphs) {
    context.fillStyle = colour;
    context.beginPath();
    if (!corners[shape].length) context.arc(x, y, radius, 0, 2 * Math.PI);
    for (const [dx, dy] of corners[shape]) context.lineTo(x + radius * dx, y + radius * dy);
    context.fill();
  }
}

/** Go to the node with this name, or else to the first whose name has it. */
function find() {
  const field = byId("find");
  const wanted = field.value.trim().toLowerCase();
  const node = nodes.find(({ name }) => name.toLowerCase() === wanted) ?? nodes.find(({ name }) => name.toLowerCase().includes(wanted));
  field.setCustomValidity(node ? "" : "No node has this name.");
  if (!field.reportValidity() || !node || !wanted) return;
  network.selectNodes([node.id]);
  network.focus(node.id, { scale: (plan ? 40 : 16) / node.size, locked: false });
}

if (plan) {
  network.on("beforeDrawing", (/** @type {CanvasRenderingContext2D} */ context) => drawTiles(context, plan));
  network.on("afterDrawing", (/** @type {CanvasRenderingContext2D} */ context) => drawBoxes(context, plan.walls));
} else {
  network.on("afterDrawing", drawNames);
}
byId("find").addEventListener("change", find);
byId("find").addEventListener("input", () => byId("find").setCustomValidity(""));
byId("fit").addEventListener("click", () => network.fit());
network.fit();
surface.dataset.nodes = String(nodes.length);
