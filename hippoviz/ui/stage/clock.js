// The browser drives the clock: it asks for a frame only when it has the last one, so it can never
// fall behind, and a hidden or closed tab costs the server nothing.

// Two bounds, or the relief that follows the first would end it again at once.
const STRAINED_ABOVE_MS = 500;
const AT_EASE_BELOW_MS = 200;

export class Clock {
  /** @param {import("./link.js").Link} link */
  constructor(link) {
    this.link = link;
    this.asked = 0;
    this.timer = 0;
    this.awaited = false;
    /** How long frames have lately taken to come, in milliseconds. */
    this.delay = 0;
    /** Whether frames come so late that the stage should leave out what it can. */
    this.strained = false;
    /** @type {FrameData | null} */
    this.frame = null;
  }

  /** Whether it plays, counting the clicks that are still on their way to Python. */
  get playing() {
    const click = this.link.waiting("play", "step", "back", "seek", "undo");
    return click ? click.fields.playing === true : this.frame?.playing === true;
  }

  /** @param {FrameData} frame */
  wind(frame) {
    this.frame = frame;
    clearTimeout(this.timer);
    if (!this.playing) Object.assign(this, { awaited: false, delay: 0, strained: false });
    if (!this.playing || this.link.waiting("advance")) return;
    if (this.awaited) this.noteArrival();
    const wait = this.asked + 1000 * frame.seconds - performance.now();
    if (wait <= 0) this.ask();
    else this.timer = setTimeout(() => this.ask(), wait);
  }

  noteArrival() {
    this.awaited = false;
    // Capped, so that one stall, or a spell as a hidden tab, is not taken for strain.
    this.delay += 0.4 * (Math.min(performance.now() - this.asked, 2 * STRAINED_ABOVE_MS) - this.delay);
    this.strained = this.delay > (this.strained ? AT_EASE_BELOW_MS : STRAINED_ABOVE_MS);
  }

  ask() {
    if (!this.playing) return;
    this.awaited = true;
    this.asked = performance.now();
    this.link.send("advance");
  }
}
