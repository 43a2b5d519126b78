// A view's folds lie at the foot of the screen, so they would open out of sight.
document.addEventListener("click", ({ target }) => {
  const fold = target.closest(".view .fold.card > summary")?.parentElement;
  if (!fold || fold.open) return;
  const behavior = matchMedia("(prefers-reduced-motion: reduce)").matches ? "instant" : "smooth";
  const reveal = () => fold.open && fold.scrollIntoView({ block: "nearest", behavior });
  fold.addEventListener("toggle", reveal, { once: true });
  // A fold in the state grows again when its content arrives.
  if (fold.dataset.key) document.addEventListener("polar:drawn", reveal, { once: true });
});
