// The three sliders beside Play. ui/state/tuning/knobs.py says what each sets.

import { button, el, setText } from "../dom.js";

export class Knobs {
  element = el("div", "hv-knobs");
  /** @type {Map<string, Knob>} */
  knobs = new Map();

  /** @param {import("../server/link.js").Link} link */
  constructor(link) {
    this.link = link;
  }

  /** @param {KnobData[]} all */
  show(all) {
    this.element.hidden = !all.length;
    for (const data of all) {
      const knob = this.knobs.get(data.name) ?? new Knob(data, this.link);
      if (!this.knobs.has(data.name)) this.element.append(knob.element);
      this.knobs.set(data.name, knob);
      knob.show(data);
    }
  }
}

class Knob {
  value = el("b");
  /** Whether the slider has been moved and not yet let go. A frame must not pull it back then. */
  held = false;

  /**
   * @param {KnobData} data
   * @param {import("../server/link.js").Link} link
   */
  constructor(data, link) {
    const { name, label, less, more } = data;
    this.data = data;
    this.link = link;
    const slider = (this.slider = el("input", "", { type: "range", min: "0", "aria-label": label }));
    slider.addEventListener("input", () => ((this.held = true), this.showValue()));
    for (const end of ["pointerup", "pointercancel", "blur"]) slider.addEventListener(end, () => setTimeout(() => (this.held = false)));
    slider.addEventListener("change", () => {
      this.held = false;
      link.send("knob", { name, value: this.data.values[slider.valueAsNumber] });
    });
    this.pin = button(`Pin: ${label.toLowerCase()}`, "", () => link.send("pin", { name, pinned: !!this.data.follows }), { icon: "pin" });
    this.pinText = this.pin.appendChild(el("span"));
    this.pin.className = "hv-pin";
    const whatIf = el("button", "hv-link", { type: "button", "aria-label": `What if? ${label}`, title: "See the result for five values, side by side" }, "What if?");
    whatIf.addEventListener("click", () => link.send("what if", { name }));
    this.element = el(
      "div", "hv-knob hv-slider", {},
      el("div", "", {}, el("span", "", {}, `${label} `, this.value), this.pin, whatIf),
      slider,
      el("div", "hv-ends", {}, el("span", "", {}, less), el("span", "", {}, more)),
    );
  }

  /** @param {KnobData} data */
  show(data) {
    if (this.held || this.link.waiting("knob")) return;
    const { slider, pin } = this;
    const changed = JSON.stringify(data) !== JSON.stringify(this.data);
    if (!changed && slider.title && slider.valueAsNumber === data.notch) return;
    this.data = data;
    Object.assign(slider, { max: String(data.values.length - 1), valueAsNumber: data.notch, title: data.help });
    const help = data.follows ? "This value follows the graph and the other settings. Click to pin it." : "This value is pinned. Click to let it follow the graph.";
    Object.assign(pin, { hidden: data.follows === null, ariaPressed: String(!data.follows), title: help });
    setText(this.pinText, data.follows ? "auto" : "pinned");
    this.showValue();
  }

  showValue() {
    setText(this.value, (this.slider.ariaValueText = this.data.texts[this.slider.valueAsNumber]));
  }
}
