// The browser drives the clock. It asks for the next frame as this one arrives, so Python learns
// while the stage draws. It never gets further ahead than that, and a hidden tab asks for nothing.

// Two bounds, or the relief that follows the first would end it again at once.
const STRAINED_ABOVE_MS = 500;
const AT_EASE_BELOW_MS = 200;

export class Clock {
  /** When the last frame was asked for, and when it was due to be. */
  asked = 0;
  due = 0;
  timer = 0;
  awaited = false;
  /** How long frames have lately taken to come, in milliseconds. */
  delay = 0;
  /** Whether frames come so late that the stage should leave out what it can. */
  strained = false;
  /** @type {FrameData | null} */
  frame = null;

  /** @param {import("./link.js").Link} link */
  constructor(link) {
    this.link = link;
  }

  /** Whether it plays, counting the clicks that are still on their way to Python. */
  get playing() {
    const click = this.link.waiting("play", "step", "back", "seek", "reset", "undo");
    return click ? click.fields.playing === true : this.frame?.playing === true;
  }

  /** @param {FrameData} frame */
  arrived(frame) {
    this.frame = frame;
    if (!this.playing) Object.assign(this, { awaited: false, delay: 0, strained: false });
    if (!this.awaited || this.link.wantsAdvance) return;
    this.awaited = false;
    // Capped, so that one stall is not taken for strain.
    this.delay += 0.4 * (Math.min(performance.now() - this.asked, 2 * STRAINED_ABOVE_MS) - this.delay);
    this.strained = this.delay > (this.strained ? AT_EASE_BELOW_MS : STRAINED_ABOVE_MS);
  }

  /** Ask for the next frame, as soon as the speed allows. */
  askWhenDue() {
    clearTimeout(this.timer);
    if (!this.frame || !(this.playing || this.frame.working) || this.awaited || document.hidden) return;
    const [now, interval] = [performance.now(), 1000 * this.frame.seconds];
    const wait = this.due + interval - now;
    if (wait > 0) return void (this.timer = setTimeout(() => this.askWhenDue(), Math.ceil(wait)));
    // A timer that is a little late must not slow the pace, and a long delay is not made up for.
    this.due = wait > -interval / 2 ? now + wait : now;
    Object.assign(this, { asked: now, awaited: true });
    this.link.askForFrame(true);
  }
}
