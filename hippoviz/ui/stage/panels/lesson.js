// A lesson's column: scrolling to its newest text, changing steps by key, and leaving the lesson.

import { el } from "../dom.js";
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

/**
 * To Streamlit, "Lessons" in the top bar is the page that is open, so it would stay in the lesson.
 * @param {import("../stage.js").Stage} stage
 */
export function listenForLessonsLink(stage) {
  addEventListener("click", (event) => {
    if (!stage.frame?.lesson || !stage.root.isConnected || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const target = /** @type {Element} */ (event.target).closest("a");
    if (target?.origin !== location.origin || !target.pathname.endsWith("/lessons")) return;
    // Streamlit must not see the click. Its rerun has the lesson's address, and might reopen it.
    event.preventDefault();
    event.stopPropagation();
    stage.link.send("lesson leave", { to: "list" });
  }, { capture: true });
}
