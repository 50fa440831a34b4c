// The keyboard. A key is left to the control that has the focus, if that control uses it.

export const KEYS = [
  ["Space", "play or pause"],
  ["← →", "a batch back or forward"],
  ["/", "find a node; Shift+Enter adds it to the selection"],
  ["Delete", "delete the selected nodes"],
  ["Alt+arrows", "move the selected node"],
  ["Shift+arrows, + − 0", "pan, zoom and fit"],
  ["Ctrl+Z, Ctrl+Y", "undo and redo"],
  ["Page Down, Page Up", "a lesson's next or previous step"],
  ["P", "present"],
  ["Esc", "select nothing, or stop presenting"],
];

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const TYPING = "input:not([type=range]), textarea, select, [contenteditable], [role=dialog] *, [role=listbox] *, [role=menu] *";

/** @param {import("../stage.js").Stage} stage */
export function listenToKeys(stage) {
  document.addEventListener("keydown", (event) => {
    const target = /** @type {Element} */ (event.target);
    if (!stage.root.isConnected || event.defaultPrevented || target.matches(TYPING)) return;
    if (event.key in ARROWS && target.matches("input, [role=slider], [role=tab], [role=radio]")) return;
    // A button reached with Tab keeps Space; one that was merely clicked gives it up.
    if (event.key === " " && target.matches("button, summary, [role=tab]") && !stage.clicked.has(target)) return;
    const action = actionFor(event, stage);
    if (!action) return;
    event.preventDefault();
    action();
  });
  document.addEventListener("pointerup", () => (stage.clicked = new WeakSet([document.activeElement ?? document.body])));
}

/**
 * @param {KeyboardEvent} event
 * @param {import("../stage.js").Stage} stage
 * @returns {(() => unknown) | undefined}
 */
function actionFor({ key, shiftKey, altKey, ctrlKey, metaKey }, stage) {
  const { playbackBar, view, toolbar, focus, link } = stage;
  if (stage.frame?.picture) return ctrlKey || metaKey || altKey ? undefined : stage.lesson.actionFor(key);
  if (ctrlKey || metaKey) {
    const kind = { z: shiftKey ? "redo" : "undo", y: "redo" }[key.toLowerCase()];
    return kind ? () => link.send(kind) : undefined;
  }
  if (key in ARROWS && shiftKey) return () => view.camera.pan(-60 * ARROWS[key][0], -60 * ARROWS[key][1]);
  if (key in ARROWS && altKey) return focus.selection.size === 1 ? () => stage.nudge(ARROWS[key]) : undefined;
  if (stage.frame?.lesson && key === "PageDown") return () => stage.lesson.forward();
  if (stage.frame?.lesson && key === "PageUp") return () => stage.lesson.back();
  return {
    " ": () => playbackBar.send("play", { playing: !stage.clock.playing }),
    ArrowRight: () => playbackBar.send("step"),
    ArrowLeft: () => playbackBar.send("back"),
    Delete: () => toolbar.remove.click(),
    Backspace: () => toolbar.remove.click(),
    Escape: () => (stage.frame?.whatIf.length ? link.send("what if", { name: null }) : stage.presenting ? stage.present(false) : stage.pick(-1, false)),
    "/": () => toolbar.search.focus(),
    "+": () => view.camera.zoom(1.5),
    "=": () => view.camera.zoom(1.5),
    "-": () => view.camera.zoom(1 / 1.5),
    0: () => view.fit(),
    p: () => stage.present(!stage.presenting),
  }[key];
}
