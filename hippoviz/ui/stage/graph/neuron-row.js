// The second layer, in a row above the graph as in the paper's figure 3.

import { button, el, onChange, setText } from "../dom.js";

export class NeuronRow {
  /**
   * @param {Send} send
   * @param {import("../focus.js").Focus} focus
   */
  constructor(send, focus) {
    /** @type {import("../scene.js").Picture | null} */
    this.picture = null;
    /** @type {Map<number, HTMLElement>} */
    this.cells = new Map();
    this.row = el("div", "hv-cells");
    /** @type {WeakMap<HTMLElement, [number, number]>} */
    this.wireStarts = new WeakMap();
    new ResizeObserver(() => (this.wireStarts = new WeakMap())).observe(this.row);
    this.count = el("span");
    const turn = (/** @type {number} */ by) => () => {
      const { page, pages } = this.picture?.pane.neurons ?? { page: 0, pages: 1 };
      send("page", { page: (page + by + pages) % pages });
    };
    this.pager = el(
      "span", "hv-pager", {},
      button("Earlier neurons", "Earlier neurons", turn(-1), { icon: "left" }),
      button("Later neurons", "Later neurons", turn(1), { icon: "right" }),
    );
    this.element = el("div", "hv-neurons", {}, el("span", "hv-title", {}, "Neurons ", this.count), this.row, this.pager);
    this.build = onChange((/** @type {{ids: number[], styles: (Style | undefined)[]}} */ { ids, styles }) => {
      this.cells = new Map(ids.map((id, i) => {
        const cell = neuronButton(id, () => this.picture, send, focus);
        cell.className = `hv-cell hv-${styles[i]?.shape ?? "dot"}`;
        cell.style.setProperty("--colour", styles[i]?.colour ?? "grey");
        cell.append(el("i"), el("span", "", {}, String(id)));
        return [id, cell];
      }));
      this.row.replaceChildren(...this.cells.values());
    });
  }

  /** @param {import("../scene.js").Picture} picture */
  show(picture) {
    this.picture = picture;
    const { ids, styles, chosen, count, page, pages } = picture.pane.neurons;
    this.build({ ids, styles: styles.map((style) => picture.scene.styles[style]) });
    for (const [id, cell] of this.cells) cell.ariaPressed = String(id === chosen);
    setText(this.count, pages > 1 ? `${count.toLocaleString()}, page ${page + 1}/${pages}` : "");
    this.pager.hidden = pages === 1;
  }

  /** @param {number[]} neurons */
  highlight(neurons) {
    for (const [id, cell] of this.cells) cell.classList.toggle("hv-lit", neurons.includes(id));
  }

  /**
   * Where a neuron's wires enter the graph's surface, if it is on this page.
   * @param {number} neuron
   * @returns {[number, number] | undefined}
   */
  wireStart = (neuron) => {
    const cell = this.cells.get(neuron);
    // Measuring forces a layout of the page, so it is done once for each cell.
    if (cell && !this.wireStarts.has(cell)) this.wireStarts.set(cell, [cell.offsetLeft + cell.offsetWidth / 2, 0]);
    return cell && this.wireStarts.get(cell);
  };
}

/**
 * A button that shows a neuron's weights, or hides them again.
 * @param {number} id
 * @param {() => import("../scene.js").Picture | null} picture
 * @param {Send} send
 * @param {import("../focus.js").Focus} focus
 */
export function neuronButton(id, picture, send, focus, name = `Neuron ${id}`) {
  const cell = el("button", "", { type: "button", "aria-label": name });
  cell.addEventListener("click", () => send("neuron", { neuron: picture()?.pane.neurons.chosen === id ? null : id }));
  cell.addEventListener("pointerleave", () => focus.point());
  cell.addEventListener("pointermove", (event) => {
    const neuron = picture()?.neurons.find((other) => other.id === id);
    if (neuron) focus.pointAtNeuron(neuron, event);
  });
  return cell;
}
