// Below the graph: the level, the colouring and its legend, tools, and edits to the selection.

import { button, el, onChange, setText } from "../dom.js";
import { patch } from "../panels/tree.js";
import { KEYS } from "./keys.js";
import { searchBox } from "./search.js";

export class Toolbar {
  /** @param {import("../stage.js").Stage} stage */
  constructor(stage) {
    const { focus, view, link: { send } } = stage;
    this.link = stage.link;
    const edit = (/** @type {string} */ action) => () => send("edit", { action, ...stage.selected() });
    const choose = (/** @type {string} */ tool) => {
      stage.root.dataset.tool = stage.tool = tool;
      for (const [name, control] of Object.entries(tools)) control.ariaPressed = String(name === tool);
    };
    const tools = {
      select: button("Select", "Click a node to select it, with Shift to add more. Drag a selected node to move it, or anywhere else to pan.", () => choose("select"), { icon: "pointer" }),
      lasso: button("Lasso", "Draw around nodes to select them (or drag with Shift)", () => choose("lasso"), { icon: "lasso" }),
      wall: button("Draw wall", "Drag to draw a wall. Or select two tiles, and cut their edge under Change.", () => choose("wall"), { icon: "wall" }),
      erase: button("Erase wall", "Drag along a wall to erase it", () => choose("erase"), { icon: "erase" }),
    };
    this.showArena = onChange((/** @type {boolean} */ arena) => {
      tools.wall.hidden = tools.erase.hidden = !arena;
      choose("select");
    });
    const add = button("Add node", "Add a node with an edge to each selected node, or with none selected, to some community", edit("add"), { icon: "add", labelled: true });
    this.remove = button("Delete", "Delete the selected nodes (Delete)", edit("delete"), { icon: "remove", labelled: true });
    const selected = el("span", "hv-hint");
    const showSelection = () => {
      this.remove.disabled = !focus.selection.size;
      selected.classList.toggle("hv-idle", !focus.selection.size);
      setText(selected, focus.selection.size ? `${focus.selection.size.toLocaleString()} selected` : "Click or lasso nodes");
    };
    focus.addEventListener("select", showSelection);
    showSelection();
    this.undo = button("Undo", "Go back to just before the last change (Ctrl+Z)", () => send("undo"), { icon: "undo" });
    this.redo = button("Redo", "Make the undone change again (Ctrl+Y)", () => send("redo"), { icon: "redo" });
    for (const control of [add, this.remove, this.undo, this.redo]) control.classList.add("hv-edit");
    const { box, list } = searchBox(stage);
    this.search = box;

    const colour = el("select", "", { "aria-label": "Colour by" });
    colour.addEventListener("change", () => send("colour", { value: colour.value }));
    const colourBy = el("label", "hv-choice", { title: "Colour nodes by their neuron, their known class or an attribute. The run goes on as it is." }, "Colour by", colour);
    this.showColourings = onChange((/** @type {[Record<string, string>, string]} */ [colourings, chosen]) => {
      colour.replaceChildren(...Object.entries(colourings).map(([value, text]) => el("option", "", { value }, text)));
      colour.value = chosen;
      colourBy.hidden = colour.length < 2;
    });
    const level = el("select", "", { "aria-label": "Level" });
    level.addEventListener("change", () => send("level", { value: level.selectedIndex }));
    const levelMenu = el("label", "hv-choice", { title: "Level 0 has the neurons' own clusters. Each level above groups those of the one below." }, "Level", level);
    this.showLevels = onChange((/** @type {[string[], number]} */ [names, chosen]) => {
      // In place, so that an open menu stays open while the counts change.
      patch(level, names.map((name) => ["option", {}, name]));
      level.selectedIndex = chosen;
      levelMenu.hidden = !names.length;
    });
    const layout = (this.layout = el("select", "", { "aria-label": "Layout" }, el("option", "", { value: "edges" }, "Edges"), el("option", "", { value: "learner" }, "Learner")));
    layout.addEventListener("change", () => send("layout", { value: layout.value }));
    const layoutHelp = "Edges: islands are drawn from the edges alone, whatever is learned. Learner: the nodes start as one cloud, and a group leaves it as it is learned.";
    this.layoutMenu = el("label", "hv-choice", { title: layoutHelp }, "Layout by", layout);
    const legend = el("div", "hv-legend");
    this.showLegend = onChange((/** @type {[NodesData["legend"], Record<string, string>]} */ [entries, colours]) => {
      for (const [name, colour] of Object.entries(colours)) legend.style.setProperty(`--${name}`, colour);
      legend.replaceChildren(...entries.map(({ swatch, text }) => {
        const style = typeof swatch === "number" && stage.scene?.styles[swatch];
        if (style) return el("span", `hv-styled hv-${style.shape}`, {}, el("i", "", { style: `background:${style.colour}` }), text);
        return el("span", "", {}, el("i", `hv-swatch-${swatch}`), text);
      }));
    });
    this.key = el("div", "hv-key", {}, legend, levelMenu, this.layoutMenu, colourBy);

    const keys = el("dl", "hv-keys", { popover: "" }, ...KEYS.flatMap(([key, action]) => [el("dt", "", {}, key), el("dd", "", {}, action)]));
    const help = button("Keys", "Keyboard shortcuts", () => {}, { icon: "keys" });
    help.popoverTargetElement = keys;
    this.zoom = el(
      "div", "hv-zoom", {},
      button("Zoom in", "Zoom in (or scroll)", () => view.camera.zoom(1.5), { icon: "plus" }),
      button("Zoom out", "Zoom out", () => view.camera.zoom(1 / 1.5), { icon: "minus" }),
      button("Fit", "Show the whole graph", () => view.fit(), { icon: "fit" }),
    );
    this.element = el(
      "div", "hv-toolbar", {},
      el("div", "hv-group", {}, ...Object.values(tools), add, this.remove, selected),
      el("div", "hv-group", {}, this.undo, this.redo, box, list, help, keys),
    );
  }

  /** @param {import("../scene.js").Picture} picture */
  show({ frame, scene, theme, nodeData, neurons }) {
    this.showArena(!!scene.floor);
    this.showColourings([frame.colourings, frame.colourBy]);
    this.showLevels([frame.levels, frame.level]);
    this.layoutMenu.hidden = !frame.layout;
    if (!this.link.waiting("layout") && this.layout.value !== frame.layout) this.layout.value = frame.layout;
    // A swatch has the colour of the one neuron that is shown, or else those of the first few.
    const several = neurons.slice(0, 3).map(({ style }) => style);
    const colours = Object.entries(theme.strengths).flatMap(([name, strength]) => {
      const fill = (/** @type {number} */ style) => theme.fill(scene.styles[style], strength);
      const stripes = (several.length ? several : [0, 1, 2]).map((style, i, { length }) => `${fill(style)} 0 ${(100 * (i + 1)) / length}%`);
      return [[name, fill(nodeData.swatchStyle)], [`all-${name}`, `linear-gradient(90deg, ${stripes})`]];
    });
    this.showLegend([nodeData.legend, Object.fromEntries(colours)]);
    this.undo.disabled = !frame.canUndo;
    this.redo.disabled = !frame.canRedo;
  }
}
