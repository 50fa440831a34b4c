// Keeps Streamlit's page in step with the stage: its sidebar, and the explorer's address.

// A request to redraw can be lost while Streamlit's own connection is down.
const ASK_AGAIN_MS = 8000;
const EMBEDDING = ["embed", "embed_options"]; // Streamlit's own parts of the address

export class Page {
  /** @type {Component | null} */
  component = null;
  /** Set while the page is expected to be drawn. It then needs no telling that it is behind. */
  timer = 0;
  leaving = false;

  /** @param {import("./link.js").Link} link */
  constructor(link) {
    this.link = link;
    link.listen((reply) => this.follow(reply));
    // Until the next page arrives, a rerun would name this one, and so cancel the move.
    addEventListener("popstate", () => this.expectDrawing(true));
    addEventListener("click", (event) => {
      const target = /** @type {Element} */ (event.target).closest("a");
      const here = !event.ctrlKey && !event.metaKey && !event.shiftKey && target?.origin === location.origin;
      if (here && !target.download && target.pathname !== location.pathname) this.expectDrawing(true);
    }, { capture: true });
  }

  /**
   * @param {Component} component
   * @param {string} token
   */
  connect(component, token) {
    this.component = component;
    this.link.connect(token);
  }

  drawn() {
    clearTimeout(this.timer);
    Object.assign(this, { timer: 0, leaving: false });
  }

  /** @param {boolean} leaving */
  expectDrawing(leaving) {
    clearTimeout(this.timer);
    this.leaving = leaving;
    this.timer = setTimeout(() => {
      this.drawn();
      this.link.askForFrame();
    }, ASK_AGAIN_MS);
  }

  /** @param {Reply} reply */
  follow({ frame, redraw }) {
    if (this.leaving || (frame && frame.watching !== this.link.watching())) return;
    if (frame?.address !== undefined) writeAddress(frame.address);
    if (!redraw || this.timer) return;
    this.expectDrawing(false);
    this.component?.setTriggerValue("redraw", true);
  }
}

/**
 * The explorer's address follows its settings. Streamlit would make each change a new entry in the
 * history, and Back would then never leave the page.
 * @param {string} query
 */
function writeAddress(query) {
  const kept = [...new URLSearchParams(location.search)].filter(([name]) => EMBEDDING.includes(name));
  const address = new URL(location.href);
  address.search = String(new URLSearchParams([...new URLSearchParams(query), ...kept]));
  if (address.pathname.endsWith("/") && address.href !== location.href) history.replaceState(history.state, "", address);
}
