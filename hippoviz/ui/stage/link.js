// The line to Python. Messages are numbered, and sent again until Python says it has taken them.

const RESEND_MS = 1500;

export class Link {
  /** @param {() => void} onSend */
  constructor(onSend) {
    this.onSend = onSend;
    this.client = crypto.getRandomValues(new Uint32Array(4)).join("-");
    /** @type {{number: number, kind: string, fields: Record<string, unknown>}[]} */
    this.outbox = [];
    /** @type {Map<string, Record<string, unknown>>} */
    this.held = new Map();
    this.sent = 0;
    this.flushes = 0;
    this.timer = 0;
    /** Whether messages could not be sent, since the page had no stage. */
    this.stranded = false;
    /** The key of the geometry that the stage has. */
    this.scene = "";
    /** @type {Component | null} */
    this.component = null;
  }

  /** @type {Send} */
  send = (kind, fields = {}) => {
    if (this.waiting("lesson leave")) return; // it would reach whatever is opened next
    this.outbox.push({ number: ++this.sent, kind, fields });
    this.onSend();
    this.flush();
  };

  /**
   * For a slider: while one value is on its way, only the newest of the later ones is kept.
   * @type {Send}
   */
  sendLatest = (kind, fields = {}) => {
    if (this.waiting(kind)) this.held.set(kind, fields);
    else this.send(kind, fields);
  };

  /**
   * The newest message of these kinds that Python has not yet taken.
   * @param {string[]} kinds
   */
  waiting(...kinds) {
    return this.outbox.findLast((message) => kinds.includes(message.kind));
  }

  /** @param {Component} component */
  receive(component) {
    this.component = component;
    const { client, taken } = component.data;
    if (client === this.client) this.outbox = this.outbox.filter((message) => message.number > taken);
    if (!this.outbox.length) clearTimeout(this.timer);
    else if (this.stranded) this.flush();
    for (const [kind, fields] of this.held) {
      if (this.waiting(kind)) continue;
      this.held.delete(kind);
      this.send(kind, fields);
    }
  }

  flush() {
    clearTimeout(this.timer);
    this.stranded = !this.component?.parentElement.isConnected;
    if (this.stranded || !this.component) return;
    // The count makes a repeat differ from the first try; Streamlit may ignore an equal value.
    const { client, scene, outbox: messages } = this;
    this.component.setStateValue("outbox", { client, scene, messages: [...messages], flush: ++this.flushes });
    this.timer = setTimeout(() => this.flush(), RESEND_MS);
  }
}
