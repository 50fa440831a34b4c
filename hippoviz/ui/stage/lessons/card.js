// A lesson's column: its text, the phrases that point at the picture, its keys, and leaving it.
// Read plate.js next, for the picture.

import { el } from "../dom.js";
import { listen } from "../panels/actions.js";
import { patch } from "../panels/tree.js";
import { ARROWS } from "./picking.js";
import { Plate } from "./plate.js";

const ABOVE_THE_ANSWER = 48; // pixels that stay in view when the column scrolls to it

export class LessonCard {
  element = el("section", "hv-card hv-lesson", { "aria-label": "The lesson's text" });
  /** @type {FrameData | null} */
  frame = null;
  shown = "";
  /** The part that the phrase under the mouse names. */
  hovered = "";

  /** @param {import("../stage.js").Stage} stage */
  constructor(stage) {
    const { element } = this;
    this.stage = stage;
    this.plate = new Plate(stage, this);
    this.figure = this.plate.element;
    listen(this.plate.below, stage);
    element.addEventListener("pointermove", ({ target, pointerType }) => this.hover(pointerType === "touch" ? null : target));
    element.addEventListener("pointerleave", () => this.hover(null));
    for (const kind of ["focusin", "focusout"]) element.addEventListener(kind, () => this.plate.wake());
    element.addEventListener("click", (event) => {
      const target = /** @type {Element} */ (event.target);
      if (target.closest(".hv-main") && this.plate.acting) this.plate.hurry();
      // A chosen option is disabled, and would take the keyboard's focus with it.
      if (target.closest(".hv-option")) this.control(".hv-main")?.focus({ preventScroll: true });
    });
  }

  /** @param {FrameData} frame */
  show(frame) {
    this.frame = frame;
    this.plate.show(frame);
    this.showText();
  }

  showText() {
    const { frame, element } = this;
    patch(element, (this.plate.acting ? frame?.picture?.meanwhile : frame?.lesson) ?? []);
    const [body, answer] = [".hv-lesson-body", ".hv-answer"].map((part) => element.querySelector(part));
    const shown = `${element.firstChild?.textContent} ${!!answer}`;
    if (body && shown !== this.shown) {
      body.scrollTop += answer ? answer.getBoundingClientRect().top - body.getBoundingClientRect().top - ABOVE_THE_ANSWER : -body.scrollTop;
      this.hovered = "";
    }
    this.shown = shown;
  }

  /** @param {EventTarget | null} target */
  hover(target) {
    this.hovered = partOf(target);
    this.plate.wake();
  }

  /**
   * Light up the phrases for the part that is pointed at, in the text or else in the picture.
   * @param {string[]} underPointer the picture's parts there
   */
  pointed(underPointer) {
    const phrases = [...this.element.querySelectorAll(".hv-points")];
    const inText = this.hovered || partOf(document.activeElement);
    const part = inText || (underPointer.find((name) => phrases.some((phrase) => partOf(phrase) === name)) ?? "");
    for (const phrase of phrases) phrase.classList.toggle("hv-lit", partOf(phrase) === part);
    return { part, fromText: !!inText };
  }

  /** What a key does while the step has a picture of its own. @param {string} key */
  actionFor(key) {
    const { stage, plate } = this;
    if (key in ARROWS) return plate.canvas.tabIndex < 0 ? undefined : () => plate.picking.move(ARROWS[key]);
    return {
      PageDown: () => this.forward(),
      PageUp: () => this.back(),
      p: () => stage.present(!stage.presenting),
      Escape: () => stage.present(false),
    }[key];
  }

  /** As a presenter's clicker does: run the step, or else go on. */
  forward() {
    this.control(".hv-main")?.click();
  }

  back() {
    this.control(".hv-back:not([hidden])")?.click();
  }

  /** @param {string} selector */
  control(selector) {
    return /** @type {HTMLElement | null} */ (this.element.querySelector(selector));
  }
}

/** @param {EventTarget | null} target */
const partOf = (target) => (target instanceof Element && target.closest(".hv-points")?.getAttribute("data-part")) || "";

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
