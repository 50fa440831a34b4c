// The bar across the top: play, speed, the timeline and the figures.

import { button, el, onChange, setText } from "../dom.js";

export class PlaybackBar {
  /** @param {import("../stage.js").Stage} stage */
  constructor(stage) {
    const { link, clock } = stage;
    this.link = link;
    this.clock = clock;
    /** @type {Send} */
    this.send = (kind, fields) => {
      link.send(kind, fields);
      this.showPlaying(clock.playing);
    };
    this.play = el("span");
    this.showPlaying = onChange((/** @type {boolean} */ playing) => {
      const focused = this.play.contains(document.activeElement);
      const [name, help] = playing ? ["Pause", "Pause (Space)"] : ["Play", "Run the walks (Space)"];
      const act = () => this.send("play", { playing: !playing });
      const control = button(name, help, act, { icon: playing ? "pause" : "play", labelled: true });
      control.classList.add("hv-primary");
      this.play.replaceChildren(control);
      if (focused) control.focus({ preventScroll: true });
    });

    this.speed = el("input", "", { type: "range", min: "0", "aria-label": "Speed" });
    this.speed.addEventListener("input", () => link.sendLatest("speed", { value: this.speed.valueAsNumber }));
    this.speedName = el("b");
    this.time = el("input", "", { type: "range", min: "0", "aria-label": "Timeline" });
    this.time.addEventListener("input", () => link.sendLatest("seek", { batch: this.time.valueAsNumber }));
    this.moment = el("b");
    this.figures = el("dl", "hv-figures");

    this.present = button("Present", "Fill the window, for a projector (P)", () => stage.present(!stage.presenting), { icon: "screen" });

    this.finish = button("Run to the end", "Run to the end: at top speed, until the result has settled", () => this.send("finish"), { icon: "finish" });

    const speedHelp = "From one walk at a time to as fast as possible. The result is the same.";
    const bar = el(
      "div", "hv-playback", {},
      el(
        "div", "hv-group", {},
        button("Reset", "Back to batch 0, with the same seed and the settings as they are now", () => this.send("reset"), { icon: "reset" }),
        this.play,
        button("Step", "One batch, or one walk at the lowest speed (→)", () => this.send("step"), { icon: "step" }),
        this.finish,
        button("New seed", "Start again with other random walks", () => this.send("reseed"), { icon: "seed" }),
      ),
      el("label", "hv-slider hv-speed", { title: speedHelp }, el("span", "", {}, "Speed: ", this.speedName), this.speed),
      el("label", "hv-slider hv-time", { title: "Drag to go back to any batch" }, el("span", "", {}, "Timeline ", this.moment), this.time),
      this.figures,
      this.present,
    );
    this.element = el("div", "hv-transport", {}, bar);
  }

  /** @param {FrameData} frame */
  show(frame) {
    this.showPlaying(this.clock.playing);
    setText(this.speedName, frame.speeds[frame.speed]);
    this.speed.max = String(frame.speeds.length - 1);
    this.speed.setAttribute("aria-valuetext", frame.speeds[frame.speed]);
    if (!this.link.waiting("speed")) this.speed.valueAsNumber = frame.speed;
    setText(this.moment, frame.time || (frame.settled ? "Settled" : ""));
    this.finish.disabled = frame.settled;
    this.time.ariaValueText = frame.time || null;
    this.time.max = String(frame.end);
    this.time.disabled = frame.end === 0;
    if (!this.link.waiting("seek")) this.time.valueAsNumber = frame.batch;
    while (this.figures.children.length > frame.figures.length) this.figures.lastChild?.remove();
    frame.figures.forEach(({ label, value, help }, i) => {
      const figure = this.figures.children[i] ?? this.figures.appendChild(el("div", "", {}, el("dt"), el("dd")));
      setText(figure.children[0], label);
      setText(figure.children[1], value);
      figure.setAttribute("title", help);
    });
  }
}
