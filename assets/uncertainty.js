// The folds of the Uncertainty view lie at the foot of the screen, so they would open out of sight.
document.addEventListener("click", ({ target }) => {
  const fold = target.closest(".panels > summary")?.parentElement;
  if (!fold || fold.open) return;
  const behavior = matchMedia("(prefers-reduced-motion: reduce)").matches ? "instant" : "smooth";
  const reveal = () => fold.scrollIntoView({ block: "nearest", behavior });
  fold.addEventListener("toggle", reveal, { once: true });
});
