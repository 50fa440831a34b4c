// Building elements. Text is only ever set as text, never parsed as HTML.

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {string} classes
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
export function el(tag, classes = "", attributes = {}, ...children) {
  const element = document.createElement(tag);
  if (classes) element.className = classes;
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** Outlines on a 24 × 24 grid. */
const ICONS = {
  play: "M8 5v14l11-7z",
  pause: "M7 5h3v14H7zM14 5h3v14h-3z",
  step: "M6 6v12l9-6zM18 6v12",
  finish: "M4 7v10l7-5zM11 7v10l7-5zM20 6v12",
  reset: "M18 6v12l-9-6zM6 6v12",
  seed: "M5 5h14v14H5zM9 9h.01M15 9h.01M12 12h.01M9 15h.01M15 15h.01",
  pointer: "M6 4l12 8-5.5 1.5L10 19z",
  lasso: "M7 15c-2-1-3-2.5-3-4.5C4 7 7.5 5 12 5s8 2 8 5.5S16.5 16 12 16c-2 0-3.5-.3-5-1zm0 0c-1.5 2 2 2.5 0 5",
  add: "M12 4a8 8 0 100 16 8 8 0 000-16zM12 8.5v7M8.5 12h7",
  remove: "M5 7h14M10 7V4.5h4V7M7 7l1 12.5h8L17 7",
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  plus: "M12 6v12M6 12h12",
  minus: "M6 12h12",
  left: "M14 6l-6 6 6 6",
  right: "M10 6l6 6-6 6",
  wall: "M4 6h16v12H4zM4 12h16M12 6v6M8 12v6M16 12v6",
  erase: "M4 15l9-9 6 6-7 7H8zM9 10l6 6M12 19h8",
  undo: "M9 6L5 10l4 4M5 10h9a4.5 4.5 0 010 9h-3",
  redo: "M15 6l4 4-4 4M19 10h-9a4.5 4.5 0 000 9h3",
  keys: "M3 7h18v11H3zM7 11h.01M10.5 11h.01M14 11h.01M17 11h.01M8 15h8",
  screen: "M3 5h18v11H3zM12 16v4M8 20h8",
  pin: "M9 4h6l-1 6 3 4H7l3-4zM12 14v6",
  close: "M7 7l10 10M17 7L7 17",
};

/** @param {keyof typeof ICONS} name */
export function icon(name) {
  const space = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(space, "svg");
  const path = document.createElementNS(space, "path");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("aria-hidden", "true");
  svg.setAttribute("class", `hv-icon hv-icon-${name}`);
  path.setAttribute("d", ICONS[name]);
  svg.append(path);
  return svg;
}

/**
 * @param {string} name the accessible name
 * @param {string} help
 * @param {() => void} action
 * @param {{icon?: keyof typeof ICONS, labelled?: boolean}} look
 */
export function button(name, help, action, look = {}) {
  const element = el("button", "hv-button", { type: "button", "aria-label": name, title: help });
  if (look.icon) element.append(icon(look.icon));
  if (look.labelled || !look.icon) element.append(el("span", "", {}, name));
  element.addEventListener("click", action);
  return element;
}

/**
 * Leaves the element alone if it already says this, which spares a layout and a screen reader.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Sets only the data attributes that differ, since each change has the styles worked out again.
 * @param {HTMLElement} element
 * @param {Record<string, unknown>} data
 */
export function setData({ dataset }, data) {
  for (const [name, value] of Object.entries(data)) if (dataset[name] !== String(value)) dataset[name] = String(value);
}

/**
 * A function that runs `work` only when its argument differs from the last one.
 * @template T
 * @param {(value: T) => void} work
 * @returns {(value: T) => void}
 */
export function onChange(work) {
  let last = "";
  return (value) => {
    const key = JSON.stringify(value);
    if (key !== last) work(value);
    last = key;
  };
}

/**
 * A cleared context for a canvas of this size in CSS pixels, sharp on dense screens.
 * @param {HTMLCanvasElement} canvas
 * @param {number} width
 * @param {number} height
 */
export function clearedContext(canvas, width, height) {
  const ratio = Math.min(devicePixelRatio, 2);
  const [across, down] = [Math.round(width * ratio), Math.round(height * ratio)];
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, width, height);
  return context;
}

/** @type {Map<string, Promise<unknown>>} */
const loading = new Map();

/**
 * Add a script or a style sheet from the stage's folder to the page, once.
 * @param {string} path
 */
export function load(path) {
  const url = new URL(path, import.meta.url).href;
  if (!loading.has(url)) {
    const tag = url.endsWith(".css") ? el("link", "", { rel: "stylesheet", href: url }) : el("script", "", { src: url });
    loading.set(url, new Promise((resolve, reject) => Object.assign(tag, { onload: resolve, onerror: reject })));
    document.head.append(tag);
  }
  return /** @type {Promise<unknown>} */ (loading.get(url));
}
