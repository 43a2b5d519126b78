// Links the plots to one another and to the sliders: see components/figures/links.py.
(function (polar) {
  "use strict";
  const DOUBLE_CLICK = 300;
  const touch = matchMedia("(pointer: coarse)");

  function linked({ points: [point] }, name) {
    const row = point.data.meta?.[name]?.[point.pointNumber];
    return row?.every((value) => value !== null) ? row : null;
  }

  const weightsOf = (event) => linked(event, "weights") ?? polar.cells.weights(event.points[0]);
  const changesOf = ({ points: [point] }) => point.data.meta?.changes?.[point.pointNumber];

  /** Trace a point in the Profile, or stop doing so. */
  function echo(heights) {
    const profile = document.querySelector("[data-plot=profile]");
    if (!profile?.data || document.body.dataset.status !== "idle") return;
    const x = heights?.map((_, index) => index);
    polar.overlay.draw(profile, heights ? [{ uid: "echo", x, y: heights }] : []);
  }

  function listen(plot) {
    let timer;
    let undone = -Infinity;
    plot.on("plotly_doubleclick", () => {
      clearTimeout(timer);
      undone = performance.now(); // Plotly reports the second click after this.
    });
    plot.on("plotly_hover", (event) => {
      plot.classList.toggle("clickable", Boolean(weightsOf(event) ?? changesOf(event)));
      echo(linked(event, "heights"));
    });
    plot.on("plotly_unhover", () => {
      plot.classList.remove("clickable");
      echo(null);
    });
    plot.on("plotly_click", (event) => {
      const [weights, changes] = [weightsOf(event), changesOf(event)];
      if (changes) polar.address.go({ changes });
      // In three dimensions, the press that starts a rotation also counts as a click.
      if (!weights || plot.layout.scene) return;
      if (linked(event, "weights")) return polar.controls.turnTo(weights);
      // A map is clickable all over, so a double click to undo a zoom must not count. Nor must a
      // tap, which is how a finger reads it.
      clearTimeout(timer);
      if (touch.matches || performance.now() - undone < DOUBLE_CLICK) return;
      timer = setTimeout(() => plot.isConnected && polar.controls.turnTo(weights), DOUBLE_CLICK);
    });
  }

  polar.links = { listen };
})((window.polar ??= {}));
