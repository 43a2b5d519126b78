// Links the plots to one another and to the sliders: see components/figures/links.py.
(function (polar) {
  "use strict";

  function linked({ points: [point] }, name) {
    const row = point.data.meta?.[name]?.[point.pointNumber];
    return row?.every((value) => value !== null) ? row : null;
  }

  /** Trace a point in the Profile, or stop doing so. */
  function echo(heights) {
    const profile = document.querySelector("[data-plot=profile]");
    if (!profile?.data || document.body.dataset.status !== "idle") return;
    const x = heights?.map((_, index) => index);
    polar.overlay.draw(profile, heights ? [{ uid: "echo", x, y: heights }] : []);
  }

  function listen(plot) {
    plot.on("plotly_hover", (event) => {
      plot.classList.toggle("clickable", Boolean(linked(event, "weights")));
      echo(linked(event, "heights"));
    });
    plot.on("plotly_unhover", () => {
      plot.classList.remove("clickable");
      echo(null);
    });
    plot.on("plotly_click", (event) => {
      const weights = linked(event, "weights");
      // In three dimensions, the press that starts a rotation also counts as a click.
      if (weights && !plot.layout.scene) polar.controls.turnTo(weights);
    });
  }

  polar.links = { listen };
})((window.polar ??= {}));
