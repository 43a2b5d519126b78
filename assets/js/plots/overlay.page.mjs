/**
 * Draws scatter traces at new coordinates, over Plotly's axes, in a fraction of Plotly's time.
 * Shapes and colours come from the trace with the same uid. A browser test checks that the two
 * drawings coincide. Elements are kept from move to move, since a new one costs its styling.
 */
import { pathThrough, pixels } from "./paths.mjs";

/**
 * @typedef {object} Trace
 * @property {string} uid
 * @property {string} name
 * @property {string} mode
 * @property {string} [fill]
 * @property {string} [fillcolor]
 * @property {string} [xaxis]
 * @property {string} [yaxis]
 * @property {boolean} [cliponaxis]
 * @property {string} textposition
 * @property {{color?: string, width: number, dash?: string}} line
 * @property {{size: number, color: string, line?: {color: string, width: number}}} marker
 * @property {{size: number, color: string, weight?: number, shadow?: string}} textfont
 */

/**
 * @typedef {HTMLElement & {
 *   data: Trace[],
 *   layout: {font: {family: string}, paper_bgcolor: string},
 *   _fullLayout: Record<string, import("./paths.mjs").Axis>,
 * }} Plot
 */

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function element(tag, attributes) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  return node;
}

/**
 * @param {Element} node
 * @param {string} name
 * @param {string | number} value
 */
function put(node, name, value) {
  if (node.getAttribute(name) !== String(value)) node.setAttribute(name, String(value));
}

/**
 * @param {unknown[]} [a]
 * @param {unknown[]} [b]
 */
const same = (a = [], b = []) => a.length === b.length && a.every((each, i) => each === b[i]);

/** @param {string} text as it is escaped for Plotly */
const unescaped = (text) =>
  text.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");

/** One trace's elements. */
class Marks {
  /** @type {Move | undefined} */
  #shown;
  /** @type {SVGElement[]} */
  #dots = [];
  /** @type {SVGElement[]} */
  #labels = [];

  /**
   * @param {Plot} plot
   * @param {Trace} trace
   */
  constructor(plot, trace) {
    this.plot = plot;
    this.trace = trace;
    const across = plot._fullLayout[`xaxis${trace.xaxis?.slice(1) ?? ""}`];
    const up = plot._fullLayout[`yaxis${trace.yaxis?.slice(1) ?? ""}`];
    this.axes = { across, up };
    // A nested <svg> clips to the axes, as Plotly does.
    const box = { x: across._offset, y: up._offset, width: across._length, height: up._length };
    const overflow = trace.cliponaxis === false ? "visible" : "hidden";
    this.group = element("svg", { ...box, overflow, "data-uid": trace.uid });
    this.line = trace.mode.includes("lines") ? this.group.appendChild(this.#line()) : null;
    plot.querySelector(`.scatterlayer .trace${trace.uid}`)?.classList.add("overlaid");
  }

  /** @param {Move} move */
  show(move) {
    const [before, { mode, fill }] = [this.#shown, this.trace];
    this.#shown = move;
    if (move.name !== (before ?? this.trace).name) this.rename(move.name);
    if (move.textposition !== before?.textposition) {
      for (const label of this.#labels.splice(0)) label.remove();
    } else if (before && same(before.x, move.x) && same(before.y, move.y)) {
      if (same(before.text, move.text)) return;
    }
    const [x, y] = [pixels(move.x, this.axes.across), pixels(move.y, this.axes.up)];
    if (this.line) {
      const path = pathThrough(x, y);
      this.line.setAttribute("d", path && fill === "toself" ? `${path}Z` : path);
    }
    if (mode === "lines") return;
    const there = [...x.keys()].filter((i) => !Number.isNaN(x[i] + y[i]));
    this.#keep(this.#dots, mode.includes("markers") ? there.length : 0, () => this.#dot());
    this.#dots.forEach((dot, n) => {
      put(dot, "cx", x[there[n]]);
      put(dot, "cy", y[there[n]]);
    });
    this.#keep(this.#labels, move.text ? there.length : 0, () => this.#label());
    this.#labels.forEach((label, n) => {
      put(label, "x", x[there[n]]);
      put(label, "y", y[there[n]]);
      const text = /** @type {Text} */ (label.firstChild);
      const plain = unescaped(move.text?.[there[n]] ?? "");
      if (text.data !== plain) text.data = plain;
    });
  }

  /** The legend may name a design, which a drag can change. */
  rename(name = this.trace.name) {
    const entries = [...this.plot.querySelectorAll(".legendtext")];
    const entry = entries.find((each) => each.getAttribute("data-unformatted") === this.trace.name);
    if (entry && entry.textContent !== unescaped(name)) entry.textContent = unescaped(name);
  }

  /**
   * @param {SVGElement[]} nodes
   * @param {number} count
   * @param {() => SVGElement} make
   */
  #keep(nodes, count, make) {
    while (nodes.length > count) nodes.pop()?.remove();
    while (nodes.length < count) nodes.push(this.group.appendChild(make()));
  }

  #line() {
    const { fill, fillcolor = "none", line } = this.trace;
    return element("path", {
      fill: fill === "toself" ? fillcolor : "none",
      stroke: line.color ?? "none",
      "stroke-width": line.width,
      "stroke-dasharray": line.dash ?? "none",
      "stroke-miterlimit": 2,
    });
  }

  #dot() {
    const { size, color, line } = this.trace.marker;
    const edge = { stroke: line?.color ?? "none", "stroke-width": line?.width ?? 0 };
    return element("circle", { r: size / 2, fill: color, ...edge });
  }

  #label() {
    const { textposition, textfont, mode, marker } = this.trace;
    const [vertical, horizontal] = (this.#shown?.textposition ?? textposition).split(" ");
    const down = ["top", "middle", "bottom"].indexOf(vertical) - 1;
    const across = ["left", "center", "right"].indexOf(horizontal) - 1;
    const { size, color, weight = 400, shadow } = textfont;
    const gap = mode.includes("markers") ? marker.size / 1.6 + 1 : 0;
    const { font, paper_bgcolor } = this.plot.layout;
    // An outline stands in for Plotly's blurred halo, which is slow to paint.
    const halo = { stroke: shadow ? paper_bgcolor : "none", "stroke-width": 2.5 };
    const node = element("text", {
      dx: across * gap,
      dy: down * gap + size * (0.25 + down / 2),
      "text-anchor": ["end", "middle", "start"][across + 1],
      fill: color,
      ...halo,
    });
    node.style.font = `${weight} ${size}px ${font.family}`;
    node.append(new Text());
    return node;
  }
}

/** One plot's layer. */
class Overlay {
  layer = element("svg", { class: "overlay", "aria-hidden": "true" });
  /** @type {Map<string, Marks>} */
  marks = new Map();
  /** @type {Move[]} */
  moves = [];
  /** @type {Move[]} */
  held = [];

  /** @param {HTMLElement} plot */
  constructor(plot) {
    this.plot = /** @type {Plot} */ (plot);
    plot.append(this.layer);
    overlays.set(plot, this);
  }

  /** @param {{moves: Move[]} | {held: Move[]}} changes */
  draw(changes) {
    const { plot, marks, layer, moves, held } = Object.assign(this, changes);
    const latest = new Map([...moves, ...held].map((move) => [move.uid, move]));
    const groups = [...latest].flatMap(([uid, move]) => {
      const trace = plot.data.find((each) => each.uid === uid);
      if (!trace) return [];
      const own = marks.get(uid) ?? new Marks(plot, trace);
      marks.set(uid, own);
      own.show(move);
      return own.group;
    });
    if (!same([...layer.children], groups)) layer.replaceChildren(...groups);
  }
}

/** @type {WeakMap<HTMLElement, Overlay>} */
const overlays = new WeakMap();

polar.overlay = {
  draw: (plot, moves) => (overlays.get(plot) ?? new Overlay(plot)).draw({ moves }),
  hold: (plot, held) => (overlays.get(plot) ?? new Overlay(plot)).draw({ held }),
  clear(plot) {
    for (const marks of overlays.get(plot)?.marks.values() ?? []) marks.rename();
    overlays.get(plot)?.layer.remove();
    overlays.delete(plot);
    for (const trace of plot.querySelectorAll(".overlaid")) trace.classList.remove("overlaid");
  },
};
