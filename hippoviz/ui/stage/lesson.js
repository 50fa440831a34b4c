// A lesson's column: keeping its newest words in view, and turning its pages by key.

import { el } from "./dom.js";
import { patch } from "./tree.js";

export class LessonCard {
  element = el("section", "hv-card hv-lesson");
  shown = "";

  /** @param {Tree[]} trees */
  show(trees) {
    patch(this.element, trees);
    const [body, answer] = [".hv-lesson-body", ".hv-answer"].map((part) => this.element.querySelector(part));
    const shown = `${body?.firstChild?.textContent} ${!!answer}`;
    if (body && shown !== this.shown) body.scrollTop += answer ? answer.getBoundingClientRect().top - body.getBoundingClientRect().top - 60 : -body.scrollTop;
    this.shown = shown;
  }

  /** As a presenter's clicker does: run the step, or else go on. */
  forward() {
    if (!this.press(".hv-lesson-body .hv-accent")) this.press(":scope > .hv-row > :nth-child(2)");
  }

  back() {
    this.press(":scope > .hv-row > :first-child");
  }

  /** @param {string} selector */
  press(selector) {
    const control = this.element.querySelector(selector);
    if (control instanceof HTMLElement) control.click();
    return !!control;
  }
}
