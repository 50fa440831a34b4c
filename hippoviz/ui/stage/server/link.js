// Requests to Python, one at a time. Each carries the messages that Python has not yet taken. They
// are numbered, so a click is neither lost nor taken twice when a connection drops.

import { Connection } from "./connection.js";
import { readReply } from "./reply.js";

// The limits of ui/server/protocol.py, with room for the rest of a request.
const MOST_MESSAGES = 64;
const MOST_CHARACTERS = 1_000_000;
const STORED_TOKEN = "hippoviz";

export class Link {
  connection = new Connection(() => this.opened(), (data) => this.receive(readReply(data)));
  client = crypto.getRandomValues(new Uint32Array(4)).join("-");
  /** The token that this tab had before a reload, or before Streamlit renewed its session. Python gives that run back. */
  previous = stored(() => sessionStorage.getItem(STORED_TOKEN)) ?? "";
  /** @type {Message[]} */
  outbox = [];
  /** @type {Map<string, Record<string, unknown>>} a slider's newest value, by kind of message */
  held = new Map();
  /** @type {((reply: Reply) => void)[]} */
  listeners = [];
  sent = 0;
  /** The last reply's stamp, or null while a reply is awaited. @type {string | null} */
  stamp = null;
  wantsFrame = false;
  wantsAdvance = false;
  /** The stage sets these: what is on it, the key of its geometry, and what it should show. */
  subject = "";
  scene = "";
  watching = () => "";
  onSend = () => {};

  /** @param {string} token */
  connect(token) {
    if (token !== this.connection.token) this.connection.use(token);
  }

  /** @param {(reply: Reply) => void} listener */
  listen(listener) {
    this.listeners.push(listener);
  }

  /** @type {Send} */
  send = (kind, fields = {}) => {
    this.outbox.push({ number: ++this.sent, subject: this.subject, kind, fields });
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

  /** @param {boolean} advance whether a playing run should move on first */
  askForFrame(advance = false) {
    this.wantsFrame = true;
    this.wantsAdvance ||= advance;
    this.flush();
  }

  opened() {
    this.stamp = "";
    this.askForFrame();
  }

  /** @param {Reply} reply */
  receive(reply) {
    if (this.previous !== this.connection.token) stored(() => sessionStorage.setItem(STORED_TOKEN, (this.previous = this.connection.token)));
    this.outbox = this.outbox.filter((message) => message.number > reply.taken);
    for (const [kind, fields] of this.held) {
      if (this.waiting(kind)) continue;
      this.held.delete(kind);
      this.send(kind, fields);
    }
    try {
      for (const listener of this.listeners) listener(reply);
    } finally {
      this.stamp = reply.stamp;
      this.flush();
    }
  }

  flush() {
    if (this.stamp === null || !this.connection.isOpen || !(this.wantsFrame || this.outbox.length)) return;
    let characters = 0;
    const messages = this.outbox.slice(0, MOST_MESSAGES).filter((message) => (characters += JSON.stringify(message).length) < MOST_CHARACTERS);
    const { stamp: after, client, previous, scene, wantsAdvance: advance } = this;
    this.connection.send(JSON.stringify({ after, client, previous, watching: this.watching(), scene, advance, messages }));
    Object.assign(this, { stamp: null, wantsFrame: false, wantsAdvance: false });
  }
}

/**
 * A browser may have its storage switched off.
 * @template T
 * @param {() => T} use
 */
function stored(use) {
  try {
    return use();
  } catch {
    return null;
  }
}
