// Leaving the stage's page. Each of its messages names that page, and if one follows the change,
// Streamlit wipes the new page. So messages are held back, and the change is sent after any that
// Streamlit was about to send.

const LINKS = "a[href]:not([download]), [data-testid=stLogoLink]";

/** @param {import("./stage.js").Stage} stage */
export function listenForLeaving(stage) {
  const { root, link } = stage;
  let repeating = false;

  /**
   * Told by the frame, since the address lags behind a change of page.
   * @param {string} path
   */
  const isOwnPage = (path) => (stage.frame?.lesson ? path.endsWith("/lessons") : !/\/(lessons|lab)$/.test(path));

  /** @param {() => void} change */
  function holdAndRepeat(change) {
    link.hold();
    setTimeout(() => {
      repeating = true;
      change();
      repeating = false;
    });
  }

  /** @param {MouseEvent} event */
  function clicked(event) {
    const control = /** @type {HTMLElement | null} */ (/** @type {Element} */ (event.target).closest(LINKS));
    if (!control || repeating || !root.isConnected || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const { origin, pathname } = new URL(control.getAttribute("href") ?? "./", document.baseURI);
    if (origin !== location.origin) return;
    if (isOwnPage(pathname)) {
      link.release(); // in case the person had set out for another page
      if (stage.frame?.lesson) link.send("lesson leave", { to: "list" });
      return;
    }
    event.preventDefault();
    event.stopPropagation();
    holdAndRepeat(() => control.click());
  }

  /** @param {PopStateEvent} event */
  function wentBack({ state }) {
    if (repeating || !root.isConnected) return;
    if (isOwnPage(location.pathname)) link.release();
    else holdAndRepeat(() => dispatchEvent(new PopStateEvent("popstate", { state })));
  }

  addEventListener("click", clicked, { capture: true });
  addEventListener("popstate", wentBack);
}
