// Puts figures in their elements, and keeps them at the right size.
(function (polar) {
  "use strict";
  const touch = matchMedia("(pointer: coarse)");
  const drawnAt = new WeakMap();
  let library = null;

  /** plotly.js is four fifths of the first load, so the rest of the page does not wait for it. */
  function load() {
    return (library ??= new Promise((resolve) => {
      const script = document.head.appendChild(document.createElement("script"));
      script.onload = () => resolve(true);
      script.onerror = () => {
        library = null;
        polar.server.lost(); // The page asks for its scene again once the server answers.
        resolve(false);
      };
      script.src = polar.address.root + document.body.dataset.plotly;
    }));
  }

  const all = (page) => [...page.getElementsByClassName("plot")];
  const size = (plot) => `${plot.clientWidth} ${plot.clientHeight}`;
  // Rounded, so that a pixel's difference does not miss the server's cache.
  const width = (plot) => Math.floor(plot.clientWidth / 20) * 20;

  function widths(page) {
    const visible = all(page).filter(width);
    return Object.fromEntries(visible.map((plot) => [`width.${plot.dataset.plot}`, width(plot)]));
  }

  function configFor(layout) {
    return {
      displaylogo: false,
      showSendToCloud: false,
      showTips: false,
      doubleClick: "reset",
      displayModeBar: layout.dragmode === false ? false : "hover",
      modeBarButtons: [
        layout.scene ? ["resetCameraLastSave3d"] : ["zoomIn2d", "zoomOut2d", "resetScale2d"],
      ],
    };
  }

  async function drawOne(plot, figure) {
    polar.overlay.clear(plot);
    plot.classList.remove("stale");
    if (!figure) return Plotly.purge(plot);
    const { data, layout } = figure;
    // A finger on a flat plot should scroll the page.
    if (touch.matches && !layout.scene) layout.dragmode = false;
    plot.style.height = layout.height ? `${layout.height}px` : "";
    if (!plot.clientWidth) return;
    Object.assign(layout, { width: plot.clientWidth, height: plot.clientHeight });
    drawnAt.set(plot, { size: size(plot), width: width(plot) });
    data.forEach(polar.cells.fill);
    const first = !plot.data;
    await Plotly.react(plot, data, layout, configFor(layout));
    if (first) polar.links.listen(plot);
  }

  async function draw(page, figures) {
    if (!(await load()) || !page.isConnected) return;
    await Promise.all(all(page).map((plot) => drawOne(plot, figures[plot.dataset.plot])));
  }

  function move(page, moves) {
    for (const plot of all(page).filter((each) => each.data)) {
      const traces = moves[plot.dataset.plot] ?? [];
      plot.classList.toggle("stale", !traces.length);
      polar.overlay.draw(plot, traces);
    }
  }

  function resized(plot) {
    const drawn = drawnAt.get(plot);
    if (!plot.data || !plot.clientWidth || drawn.size === size(plot)) return;
    if (document.body.dataset.status === "moving") return; // The release will redraw it.
    drawn.size = size(plot);
    polar.overlay.clear(plot);
    Plotly.relayout(plot, { width: plot.clientWidth, height: plot.clientHeight });
    // How much text fits is decided on the server.
    if (drawn.width !== width(plot)) polar.scene.settle(150);
  }

  /** Follow the size of a plot's element. Returns the function that lets go of it. */
  function watch(plot) {
    const observer = new ResizeObserver(() => requestAnimationFrame(() => resized(plot)));
    observer.observe(plot);
    return () => {
      observer.disconnect();
      window.Plotly?.purge(plot);
    };
  }

  load();
  polar.plots = { widths, draw, move, watch };
})((window.polar ??= {}));
