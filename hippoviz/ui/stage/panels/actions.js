// What the data attributes in a tree mean: clicks, choices and pointing.

/**
 * @param {HTMLElement} panel
 * @param {import("../stage.js").Stage} stage
 */
export function listen(panel, stage) {
  const { focus, link } = stage;
  /**
   * @param {Event} event
   * @param {string} selector
   */
  const closest = (event, selector) => /** @type {HTMLElement | null} */ (/** @type {Element} */ (event.target).closest(selector));
  /** @param {number[]} neurons */
  const nodesOf = (neurons) => {
    const [{ picture }, wanted] = [stage, new Set(neurons)];
    return picture?.scene.filter((node) => wanted.has(picture.nodeData.neurons[node])) ?? [];
  };

  panel.addEventListener("click", (event) => {
    const { send, selection, pick, node, cluster } = closest(event, "button, g")?.dataset ?? {};
    if (pick !== undefined) stage.pick(Number(node), event.shiftKey);
    if (cluster) focus.select(nodesOf([Number(cluster)]));
    if (!send) return;
    const [kind, fields] = JSON.parse(send);
    link.send(kind, selection === undefined ? fields : { ...fields, ...stage.selected() });
  });
  panel.addEventListener("input", (event) => {
    const control = /** @type {HTMLInputElement} */ (event.target);
    if (control.dataset.send) link.sendLatest(JSON.parse(control.dataset.send)[0], { value: control.type === "range" ? control.valueAsNumber : control.value });
  });
  // A text field is sent when it is finished. The run pauses, so that its list holds still meanwhile.
  panel.addEventListener("focusin", (event) => {
    if (closest(event, "[data-commit]") && stage.clock.playing) link.send("play", { playing: false });
  });
  panel.addEventListener("change", (event) => {
    const { dataset, value } = /** @type {HTMLInputElement} */ (event.target);
    if (!dataset.commit) return;
    const [kind, fields] = JSON.parse(dataset.commit);
    link.send(kind, { ...fields, value });
  });
  panel.addEventListener("pointerover", (event) => {
    const { node, neuron, nodes, neurons } = closest(event, "[data-node], [data-neuron], [data-neurons], [data-nodes]:not(.hv-stage)")?.dataset ?? {};
    focus.point(Number(node ?? -1), Number(neuron ?? -1));
    focus.pointAtNodes(neurons ? nodesOf(neurons.split(",").map(Number)) : (nodes?.split(",").map(Number) ?? []));
  });
  panel.addEventListener("pointerleave", () => {
    focus.point();
    focus.pointAtNodes([]);
  });
}
