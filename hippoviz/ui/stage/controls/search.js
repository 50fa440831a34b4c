// Finding a node by name.

import { el } from "../dom.js";

const SUGGESTIONS = 8;
/** @type {Record<string, string>} Letters that Unicode does not take apart into a plain one and an accent. */
const LIKE = { ł: "l", ø: "o", đ: "d", ð: "d", ı: "i", ß: "ss", æ: "ae", œ: "oe", þ: "th" };
/** @type {WeakMap<import("../scene.js").Scene, string[]>} */
const plainNames = new WeakMap();

/** @param {string} name */
function plain(name) {
  return name.toLowerCase().normalize("NFD").replace(/[\u0300-\u036f]/g, "").replace(/[^ -~]/g, (letter) => LIKE[letter] ?? letter);
}

/** @param {import("../stage.js").Stage} stage */
export function searchBox(stage) {
  const list = el("datalist", "", { id: "hv-names" });
  const box = el("input", "", { type: "search", list: list.id, placeholder: "Find a node", "aria-label": "Find a node", title: "Enter selects it, or all that match; Shift+Enter adds it to the selection" });
  /** The exact name first, then names that begin so, then those that hold the text. */
  const matches = () => {
    const [scene, text] = [stage.picture?.scene, plain(box.value.trim())];
    if (!scene || !text) return [];
    const names = plainNames.get(scene) ?? scene.names.map(plain);
    plainNames.set(scene, names);
    const rank = (/** @type {number} */ node) => (scene.names[node] === box.value ? 0 : names[node] === text ? 1 : names[node].startsWith(text) ? 2 : 3);
    return scene.filter((node) => names[node].includes(text)).sort((a, b) => rank(a) - rank(b));
  };
  const go = (/** @type {boolean} */ adding) => {
    const [node, ...others] = matches();
    box.setCustomValidity(node === undefined ? "No node has such a name." : "");
    if (!box.reportValidity()) return;
    stage.pick(node, adding);
    const whole = plain(stage.picture?.scene.names[node] ?? "") === plain(box.value.trim());
    if (!whole && others.length) stage.focus.select([...stage.focus.selection, ...others]);
    stage.view.reveal(node);
    box.value = "";
    if (!adding) box.blur();
  };
  box.addEventListener("input", (event) => {
    box.setCustomValidity("");
    const chosen = !(event instanceof InputEvent) || event.inputType === "insertReplacementText";
    if (chosen && box.value) return go(false);
    list.replaceChildren(...matches().slice(0, SUGGESTIONS).map((node) => el("option", "", { value: stage.picture?.scene.names[node] ?? "" })));
  });
  box.addEventListener("keydown", (event) => event.key === "Enter" && go(event.shiftKey));
  return { box, list };
}
