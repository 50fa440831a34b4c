// Scrolls a sidebar's error message into view. ui/page.css animates it, which tells us that it is there.

export function keepErrorsInView() {
  document.addEventListener("animationstart", async ({ target }) => {
    if (!(target instanceof Element && target.matches(".hv-problem"))) return;
    // An expander that is still opening would push it out again.
    const moving = () => target.getAnimations().length || target.closest("details")?.getAnimations().length;
    target.scrollIntoView({ block: "nearest" });
    while (moving()) {
      await new Promise((resume) => setTimeout(resume, 100));
      target.scrollIntoView({ block: "nearest" });
    }
  });
}
