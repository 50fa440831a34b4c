// The explorer's address follows its settings. Streamlit would make each a new entry of the
// history, and Back would never leave the page. A lesson's steps are entries on purpose.
// The page runs this text on each rerun, and it is no module.

if (!Object.hasOwn(history, "pushState")) {
  history.pushState = (state, title, url) => {
    const next = new URL(url ?? "", location.href);
    const samePage = next.pathname === location.pathname;
    // The explorer's query can come before its path, and must not land on the page that is left.
    if (samePage && next.searchParams.has("graph") && /\/(lab|lessons)$/.test(next.pathname)) return;
    const inLesson = [location, next].some(({ search }) => new URLSearchParams(search).has("lesson"));
    const write = samePage && !inLesson ? "replaceState" : "pushState";
    History.prototype[write].call(history, state, title, url);
  };
}
