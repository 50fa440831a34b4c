// The socket to Python. When it drops it opens again by itself, and says so while it is away.

import { el, setText } from "../dom.js";

const UNKNOWN_TAB = 4404; // as in ui/server/stage_socket.py
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 4000;
// A network can die without a word. A reply that is this late is asked for on a new socket.
const FIRST_PATIENCE_MS = 10_000;
const AWAY = "The connection to the server is lost. Trying again; your clicks are kept.";
const SLOW = "Waiting for the server. Your clicks are kept.";
const UNKNOWN = "The server does not know this tab. Reload the page to start again.";

export class Connection {
  /** @type {WebSocket | null} */
  socket = null;
  token = "";
  /** Whether the server has ever answered under this token. */
  known = false;
  retryMs = FIRST_RETRY_MS;
  patienceMs = FIRST_PATIENCE_MS;
  timer = 0;
  banner = el("div", "hv-offline", { role: "status", popover: "manual" });

  /**
   * @param {() => void} onOpen
   * @param {(data: ArrayBuffer) => void} onReply
   */
  constructor(onOpen, onReply) {
    this.onOpen = onOpen;
    this.onReply = onReply;
    document.body.append(this.banner);
    addEventListener("online", () => this.token && !this.isOpen && this.open());
  }

  get isOpen() {
    return this.socket?.readyState === WebSocket.OPEN;
  }

  /** @param {string} token */
  use(token) {
    Object.assign(this, { token, known: false });
    this.open();
  }

  open() {
    if (this.socket) Object.assign(this.socket, { onopen: null, onmessage: null, onclose: null }).close();
    const address = new URL("../../../socket", import.meta.url).href.replace(/^http/, "ws");
    const socket = (this.socket = new WebSocket(address, ["hippoviz", this.token]));
    socket.binaryType = "arraybuffer";
    socket.onopen = () => this.onOpen();
    socket.onclose = ({ code }) => (code === UNKNOWN_TAB ? this.forgotten() : this.retry());
    socket.onmessage = ({ data }) => {
      clearTimeout(this.timer);
      Object.assign(this, { known: true, retryMs: FIRST_RETRY_MS, patienceMs: FIRST_PATIENCE_MS });
      this.say("");
      this.onReply(data);
    };
    this.awaitServer();
  }

  /** @param {string} text */
  send(text) {
    this.socket?.send(text);
    this.awaitServer();
  }

  awaitServer() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      // Before the first reply, the page's own spinner says what the wait is for.
      if (this.known) this.say(SLOW);
      this.patienceMs *= 2; // it may only be a large graph on a slow line
      this.open();
    }, this.patienceMs);
  }

  retry() {
    this.say(AWAY);
    clearTimeout(this.timer);
    // At random within a range, so that a whole class does not come back at one instant.
    this.timer = setTimeout(() => this.open(), this.retryMs * (0.5 + Math.random()));
    this.retryMs = Math.min(2 * this.retryMs, LONGEST_RETRY_MS);
  }

  /** The server has restarted, or has freed the tab. The address still has the run's settings. */
  forgotten() {
    clearTimeout(this.timer);
    if (this.known) location.reload();
    else this.say(UNKNOWN);
  }

  /** @param {string} text */
  say(text) {
    if (text !== this.banner.textContent) this.banner.togglePopover(!!text);
    setText(this.banner, text);
  }
}
