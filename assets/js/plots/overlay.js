// Draws scatter traces at new coordinates, over Plotly's axes, in a fraction of Plotly's time.
// Shapes and colours come from the trace with the same uid. The axes' mapping to pixels is
// private to Plotly, so a browser test checks that the two drawings coincide.
(function (polar) {
  "use strict";

  function element(tag, attributes) {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    return node;
  }

  function pathThrough(pixels, closed) {
    let path = "";
    let last = null;
    for (let i = 0; i < pixels.length; i++) {
      const pixel = pixels[i];
      if (!pixel) {
        last = null;
        continue;
      }
      // A point within a twentieth of a pixel of the straight way on changes nothing that shows.
      const next = pixels[i + 1];
      if (last && next) {
        const [ax, ay] = [pixel[0] - last[0], pixel[1] - last[1]];
        const [bx, by] = [next[0] - last[0], next[1] - last[1]];
        const [aside, whole] = [ax * by - ay * bx, bx * bx + by * by];
        if (aside * aside < 0.0025 * whole && ax * (bx - ax) + ay * (by - ay) >= 0) continue;
      }
      path += `${last ? "L" : "M"}${Math.round(pixel[0] * 10) / 10},${Math.round(pixel[1] * 10) / 10}`;
      last = pixel;
    }
    return closed && path ? `${path}Z` : path;
  }

  function line(trace, pixels) {
    const closed = trace.fill === "toself";
    return element("path", {
      d: pathThrough(pixels, closed),
      fill: closed ? trace.fillcolor : "none",
      stroke: trace.line.color ?? "none",
      "stroke-width": trace.line.width,
      "stroke-dasharray": trace.line.dash ?? "none",
      "stroke-miterlimit": 2,
    });
  }

  function dot({ marker }, [cx, cy]) {
    const edge = { stroke: marker.line?.color ?? "none", "stroke-width": marker.line?.width ?? 0 };
    return element("circle", { cx, cy, r: marker.size / 2, fill: marker.color, ...edge });
  }

  function label(trace, [x, y], text, family) {
    const [vertical, horizontal] = trace.textposition.split(" ");
    const down = { top: -1, middle: 0, bottom: 1 }[vertical];
    const across = { left: -1, center: 0, right: 1 }[horizontal];
    const { size, color, weight, shadow } = trace.textfont;
    const gap = trace.mode.includes("markers") ? trace.marker.size / 1.6 + 1 : 0;
    const node = element("text", {
      x: x + across * gap,
      y: y + down * gap + size * (0.25 + down / 2),
      "text-anchor": ["end", "middle", "start"][across + 1],
    });
    const font = `${weight ?? 400} ${size}px ${family}`;
    Object.assign(node.style, { font, fill: color, textShadow: shadow ?? "" });
    // The text is escaped for Plotly.
    node.textContent = text.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");
    return node;
  }

  function shapes(plot, trace, { x, y, text }, known) {
    const [across, up] = ["x", "y"].map((letter) => {
      const name = trace[`${letter}axis`] ?? letter;
      return plot._fullLayout[`${letter}axis${name.slice(1)}`];
    });
    const pixels = x.map((_, i) =>
      x[i] === null || y[i] === null ? null : [across.c2p(x[i]), up.c2p(y[i])],
    );
    if (known && trace.mode === "lines") {
      known.firstChild.setAttribute("d", pathThrough(pixels, trace.fill === "toself"));
      return known;
    }
    // A nested <svg> clips to the axes, as Plotly does.
    const box = { x: across._offset, y: up._offset, width: across._length, height: up._length };
    const group = known ?? element("svg", { ...box, "data-uid": trace.uid });
    if (trace.cliponaxis === false) group.style.overflow = "visible";
    const marks = trace.mode.includes("lines") ? [line(trace, pixels)] : [];
    (trace.mode === "lines" ? [] : pixels).forEach((pixel, i) => {
      if (pixel && trace.mode.includes("markers")) marks.push(dot(trace, pixel));
      if (pixel && text) marks.push(label(trace, pixel, text[i], plot.layout.font.family));
    });
    group.replaceChildren(...marks);
    return group;
  }

  const same = (a = [], b = []) => a.length === b.length && a.every((each, i) => each === b[i]);

  /** Show the traces with these uids at these coordinates, in place of Plotly's own drawing. */
  function draw(plot, moves) {
    let layer = plot.querySelector(":scope > .overlay");
    layer ??= plot.appendChild(element("svg", { class: "overlay", "aria-hidden": true }));
    const before = [...layer.children];
    const groups = [];
    for (const move of moves) {
      const trace = plot.data.find(({ uid }) => uid === move.uid);
      if (!trace) continue;
      const known = before.find((group) => group.move.uid === move.uid);
      const still = known && ["x", "y", "text"].every((key) => same(known.move[key], move[key]));
      groups.push(Object.assign(still ? known : shapes(plot, trace, move, known), { move }));
      if (!known) plot.querySelector(`.scatterlayer .trace${move.uid}`)?.classList.add("overlaid");
    }
    if (!same(before, groups)) layer.replaceChildren(...groups);
  }

  /** Hand the drawing back to Plotly. */
  function clear(plot) {
    plot.querySelector(":scope > .overlay")?.remove();
    for (const trace of plot.querySelectorAll(".overlaid")) trace.classList.remove("overlaid");
  }

  polar.overlay = { draw, clear };
})((window.polar ??= {}));
