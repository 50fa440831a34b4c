// Draws the trees of ui/views/tree.py. Elements are updated in place, so that a button keeps its
// focus, and takes a click, while the run plays.

const SVG = "http://www.w3.org/2000/svg";

/**
 * @param {Element} parent
 * @param {(Tree | string)[]} trees
 */
export function patch(parent, trees) {
  trees.forEach((tree, i) => {
    const old = parent.childNodes[i];
    const node = typeof tree === "string" ? text(old, tree) : element(old, tree, parent);
    if (!old) parent.append(node);
    else if (node !== old) old.replaceWith(node);
  });
  while (parent.childNodes.length > trees.length) parent.lastChild?.remove();
}

/**
 * @param {Node | undefined} old
 * @param {string} words
 */
function text(old, words) {
  if (!(old instanceof Text)) return new Text(words);
  if (old.data !== words) old.data = words;
  return old;
}

/**
 * @param {Node | undefined} old
 * @param {Tree} tree
 * @param {Element} parent
 */
function element(old, [name, given, ...children], parent) {
  const [tag, ...classes] = name.split(".");
  const drawing = tag === "svg" || parent.namespaceURI === SVG;
  const made = old instanceof Element && old.localName === tag ? old : drawing ? document.createElementNS(SVG, tag) : document.createElement(tag);
  /** @type {Record<string, string>} */
  const attributes = classes.length ? { class: classes.join(" "), ...given } : given;
  for (const key of made.getAttributeNames()) if (!(key in attributes)) made.removeAttribute(key);
  const changed = made.getAttribute("value") !== attributes.value;
  for (const [key, value] of Object.entries(attributes)) if (made.getAttribute(key) !== value) made.setAttribute(key, value);
  patch(made, children);
  // The focused control may hold a newer value than Python's, so it is left alone.
  const control = made instanceof HTMLSelectElement || made instanceof HTMLInputElement;
  if (control && "value" in attributes && (made !== document.activeElement || (changed && tag === "select"))) made.value = attributes.value;
  return made;
}
