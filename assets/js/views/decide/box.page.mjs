// The box of "When does it fail?": its fields, and the grips on its edges.
import { edge, fraction, moved, written } from "./box.mjs";

/** @typedef {import("./box.mjs").Factor} Factor */
/** @typedef {{_offset: number, _length: number}} Axis */
/** @typedef {HTMLElement & {_fullLayout?: {xaxis: Axis, yaxis: Axis}}} Plot */

const { make } = polar.elements;
const PAUSE = 250;
const ENDS = ["from", "to"];
/** @type {Record<string, number>} */
const STEPS = {
  ArrowLeft: -0.01,
  ArrowDown: -0.01,
  ArrowRight: 0.01,
  ArrowUp: 0.01,
  PageDown: -0.1,
  PageUp: 0.1,
  Home: -1,
  End: 1,
};
/** The factors that are drawn come first. @type {{miss: string, factors: Factor[], axes: number}} */
let box = { miss: "", factors: [], axes: 0 };
/** What the fields and the grips were made for. Making them again would lose the focus. */
let madeFor = "";
/** Each brings one field or grip up to date. @type {(() => void)[]} */
let painters = [];
const frame = make("div.grips");

const card = () => /** @type {HTMLElement | null} */ (document.querySelector(".card.fails"));
const plot = () => /** @type {Plot | null} */ (document.querySelector("[data-plot=misses]"));
const drawn = () => box.factors.slice(0, box.axes);

/** Make the box the user's own. The picture must then stay as it is. */
function keep() {
  const [x, y] = drawn().map(({ name }) => name);
  const picture = { miss: box.miss, "factor-x": x ?? "", "factor-y": y ?? "" };
  polar.address.change({ box: written(box.factors), ...picture });
  paint();
}

/** @param {Factor} factor @param {number} end */
function field(factor, end) {
  const ariaLabel = `${factor.name}, ${ENDS[end]}`;
  const input = polar.numbers.make({ placeholder: "any", ariaLabel });
  input.onchange = () => {
    const [limit, text] = [[edge(factor, 0), edge(factor, 1)], polar.numbers.value(input)];
    limit[end] = text ? Number(text) : null;
    if ((limit[0] ?? -Infinity) > (limit[1] ?? Infinity)) {
      input.setCustomValidity("“From” must not be above “to”.");
    }
    if (!input.reportValidity()) return;
    factor.limit = limit;
    keep();
    polar.scene.settle();
  };
  painters.push(() => {
    if (!input.edited) polar.numbers.put(input, edge(factor, end));
  });
  return make("label", {}, make("span.muted", {}, ENDS[end] ?? ""), input);
}

/** @param {Factor} factor @param {string} label */
function tick(factor, label) {
  const input = /** @type {HTMLInputElement} */ (make("input", { type: "checkbox" }));
  const allowed = (/** @type {string} */ each) => factor.limit?.includes(each) ?? true;
  input.onchange = () => {
    factor.limit = factor.labels.filter((each) => (each === label ? input.checked : allowed(each)));
    keep();
    polar.scene.settle();
  };
  painters.push(() => {
    input.checked = allowed(label);
  });
  return make("label", {}, input, label || "unknown");
}

/** @param {Factor} factor */
function row(factor) {
  const { name, labels } = factor;
  const parts = labels.length
    ? labels.map((label) => tick(factor, label))
    : [0, 1].map((end) => field(factor, end));
  const className = labels.length ? "range labels" : "range";
  const title = make("b", { title: name }, name);
  return make("div", { className, role: "group", ariaLabel: name }, title, ...parts);
}

/** @param {Factor} factor @param {number} side 0 across, 1 up @param {number} end */
function grip(factor, side, end) {
  const handle = make("div.grip", {
    role: "slider",
    tabIndex: 0,
    ariaLabel: `${end ? "Upper" : "Lower"} edge of ${factor.name}`,
    ariaOrientation: side ? "vertical" : "horizontal",
  });
  Object.assign(handle.dataset, { side, end });
  let held = false;
  const put = (/** @type {number} */ at) => {
    factor.limit = moved(factor, end, at);
    card()?.classList.add("boxing");
    keep();
    polar.scene.move();
  };
  handle.onpointerdown = (event) => {
    held = !event.button;
    if (held) handle.setPointerCapture(event.pointerId);
  };
  handle.onpointermove = ({ clientX, clientY }) => {
    const [axes, place] = [plot()?._fullLayout, plot()?.getBoundingClientRect()];
    if (!held || !axes || !place) return;
    if (side) put(1 - (clientY - place.top - axes.yaxis._offset) / axes.yaxis._length);
    else put((clientX - place.left - axes.xaxis._offset) / axes.xaxis._length);
  };
  handle.onlostpointercapture = () => {
    held = false;
    polar.scene.settle();
  };
  handle.onkeydown = (event) => {
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    put(fraction(factor, end) + step);
    polar.scene.settle(PAUSE);
  };
  painters.push(() => {
    const [value, ends] = [edge(factor, end), factor.ends ?? [0, 1]];
    handle.ariaValueMin = String(ends[0]);
    handle.ariaValueMax = String(ends[1]);
    handle.ariaValueNow = String(value ?? ends[end]);
    handle.ariaValueText = String(value ?? "any");
  });
  return handle;
}

function paint() {
  for (const each of painters) each();
  const axes = plot()?._fullLayout;
  const limited = written(box.factors) !== "any" || polar.address.get("box");
  frame.hidden = !axes || !limited;
  if (!axes) return;
  const [[left = 0, right = 1] = [], [low = 0, high = 1] = []] = drawn().map((factor) =>
    [0, 1].map((end) => fraction(factor, end)),
  );
  const { xaxis, yaxis } = axes;
  Object.assign(frame.style, {
    left: `${xaxis._offset + left * xaxis._length}px`,
    top: `${yaxis._offset + (1 - high) * yaxis._length}px`,
    width: `${(right - left) * xaxis._length}px`,
    height: `${(high - low) * yaxis._length}px`,
  });
}

// Plotly follows a change of size a frame later.
const sizes = new ResizeObserver(() => requestAnimationFrame(() => requestAnimationFrame(paint)));

document.addEventListener("polar:page", () => {
  madeFor = "";
  sizes.disconnect();
});

document.addEventListener("polar:drawn", ({ detail: { kind, state } }) => {
  const [text, canvas] = [document.querySelector("[data-text=box]")?.textContent, plot()];
  if (kind !== "scene" || state !== polar.address.query() || !text || !canvas) return;
  card()?.classList.remove("boxing");
  /** @type {typeof box} */
  const sent = JSON.parse(text) ?? { miss: "", factors: [], axes: 0 };
  const wanted = JSON.stringify([sent.axes, sent.factors.map(({ name }) => name)]);
  if (wanted === madeFor) {
    box.miss = sent.miss;
    for (const [n, each] of box.factors.entries()) Object.assign(each, sent.factors[n]);
  } else {
    [box, madeFor, painters] = [sent, wanted, []];
    polar.elements.place("edges")?.replaceChildren(...box.factors.map(row));
    const grips = drawn().flatMap((factor, side) =>
      factor.labels.length ? [] : [0, 1].map((end) => grip(factor, side, end)),
    );
    frame.replaceChildren(...grips);
    canvas.closest(".plot-area")?.append(frame);
    sizes.observe(canvas);
  }
  paint();
});

document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element) || !target.matches(".to-fails")) return;
  card()?.scrollIntoView({ block: "start" });
  card()?.focus({ preventScroll: true });
});
