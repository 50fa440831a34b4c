// A refusal may appear outside the window. page.css gives it an animation, by which it is noticed.

document.onanimationstart = ({ target }) => {
  if (target instanceof Element && target.matches(".hv-problem")) target.scrollIntoView({ block: "nearest" });
};
