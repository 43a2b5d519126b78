// The plot and the table of the Decide view, which set the target and select a design.
(function (polar) {
  "use strict";
  const PLOTS = "[data-plot=held]";
  const FINGER = 28;
  let drag = null;

  /** The data's coordinates under the pointer, and whether it is within the axes. */
  function pointed(plot, { clientX, clientY }) {
    const { left, top } = plot.getBoundingClientRect();
    const axes = [plot._fullLayout.xaxis, plot._fullLayout.yaxis];
    const pixels = [clientX - left, clientY - top].map((pixel, i) => pixel - axes[i]._offset);
    return {
      inside: pixels.every((pixel, i) => pixel >= -6 && pixel <= axes[i]._length + 6),
      values: pixels.map((pixel, i) => axes[i].p2c(pixel)),
    };
  }

  /** A press on a plot: the function from a later pointer event to changes of the state. */
  function grasp(event) {
    const plot = event.target.closest(PLOTS);
    if (!plot?.data || !polar.limits.count()) return null;
    if (!pointed(plot, event).inside) return null;
    return (later) => {
      const point = pointed(plot, later).values;
      const places = polar.limits.pair();
      return polar.limits.at(places.map((m, i) => [m, polar.limits.position(m, point[i])]));
    };
  }

  function drop() {
    if (!drag) return;
    // Plotly last saw the pointer where the drag began, and would put its label back there.
    const area = document.querySelector(`${PLOTS} .nsewdrag`);
    setTimeout(() => area?.dispatchEvent(new MouseEvent("mouseout")));
    polar.scene.settle();
    drag = null;
  }

  function keepStill(event) {
    if (!drag) return;
    event.preventDefault();
    event.stopPropagation();
  }

  function follow(event) {
    if (!drag) return;
    polar.address.change(drag(event));
    polar.scene.move();
    carry(document.querySelector(PLOTS));
  }

  /** The ring and its corner are only the limits themselves, so they wait for no answer. */
  function carry(plot) {
    const region = plot.data.find(({ uid }) => uid === "region");
    const [across, up] = polar.limits.pair().map(polar.limits.of);
    // A free objective's side of the corner lies beyond the edge of the plot.
    const [x, y] = [across, up].map(({ limit, near, far, log }) => {
      return limit ?? (log ? near * (near / far) ** 0.1 : near - (far - near) / 10);
    });
    const [xEnd, yEnd] = [region.x[2], region.y[2]];
    const free = across.limit === null && up.limit === null;
    polar.overlay.hold(plot, [
      { uid: "region", x: [x, xEnd, xEnd, x, x], y: [y, y, yEnd, yEnd, y] },
      { uid: "target", x: [free ? null : (across.limit ?? across.near)], y: [up.limit ?? up.near] },
    ]);
  }

  /** Whether a finger is on the ring. Anywhere else, one that moves is scrolling the page. */
  function onRing({ target, clientX, clientY }) {
    const ring = target.closest(PLOTS)?.querySelector(".tracetarget .point")?.getBoundingClientRect();
    if (!ring) return false;
    return Math.hypot(ring.x + ring.width / 2 - clientX, ring.y + ring.height / 2 - clientY) < FINGER;
  }

  document.addEventListener("pointerdown", (event) => {
    if (event.button || (event.pointerType === "touch" && !onRing(event))) return;
    drag = grasp(event);
    if (drag) event.target.closest(PLOTS).setPointerCapture(event.pointerId);
    follow(event);
  });
  // On the plot alone, so that scrolling elsewhere does not wait for a script.
  document.addEventListener("polar:page", ({ detail: page }) => {
    page.querySelector(PLOTS)?.addEventListener("touchstart", keepStill, { capture: true, passive: false });
  });
  document.addEventListener("pointermove", follow);
  document.addEventListener("pointercancel", drop);
  document.addEventListener("pointerup", (event) => {
    const tap = event.pointerType === "touch" && !drag && grasp(event);
    if (tap) polar.address.go({ changes: tap(event) });
    drop();
  });

  document.addEventListener("click", ({ target }) => {
    if (target.closest("button") || !getSelection().isCollapsed) return;
    target.closest(".designs tbody tr")?.querySelector(".pick").click();
  });

  document.addEventListener("keydown", (event) => {
    const way = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
    if (!way || !event.target.matches(".designs .pick")) return;
    event.preventDefault();
    const next = event.target.closest("tr")[way]?.querySelector(".pick");
    next?.focus();
    next?.click();
  });
})((window.polar ??= {}));
