// Light or dark: the system's choice until the user makes one. It stays out of shared links.
(function (polar) {
  "use strict";
  const system = matchMedia("(prefers-color-scheme: dark)");
  const style = document.documentElement.style;
  const current = () => style.colorScheme || (system.matches ? "dark" : "light");

  function toggle() {
    style.colorScheme = current() === "dark" ? "light" : "dark";
    polar.scene.settle();
    try {
      localStorage.setItem("polar.theme", style.colorScheme);
    } catch {
      // Storage can be barred; the choice then lasts until the page is closed.
    }
  }

  try {
    style.colorScheme = localStorage.getItem("polar.theme") ?? "";
  } catch {
    // As above.
  }
  system.addEventListener("change", () => polar.scene.settle());
  polar.theme = { current, toggle };
})((window.polar ??= {}));
