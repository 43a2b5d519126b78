/**
 * Follows a drag. A slider has few positions, so their answers are streamed ahead of the pointer,
 * and a move only has to draw one. A drag across a plot has too many, so its requests overlap.
 */
import { inFlight, untried } from "./plan.mjs";
import { Slide } from "./slide.mjs";
import { unpack } from "./unpack.mjs";

const pace = untried();
/** @type {{slide: Slide, slider: HTMLInputElement, rest: string} | null} */
let held = null;
const free = {
  most: 1,
  flying: 0,
  sent: 0,
  drawn: 0,
  behind: false,
  asking: new AbortController(),
};

/** @type {{frame: Uint8Array, state: string} | null} */
let next = null;

/**
 * Draw an answer with the screen's next frame, unless another comes first.
 * @param {Uint8Array} frame
 * @param {string} state
 */
function show(frame, state) {
  if (!next) requestAnimationFrame(paint);
  next = { frame, state };
}

function paint() {
  const due = next;
  next = null;
  if (due) polar.scene.paint(unpack(due.frame), due.state);
}

/** Ask for the state as it is, and draw the answer unless a later one has been drawn. */
async function chase() {
  free.behind = free.flying >= free.most;
  if (free.behind) return;
  const [number, state, asked] = [++free.sent, polar.address.query(), performance.now()];
  let work = Number.POSITIVE_INFINITY;
  free.flying++;
  const answer = await polar.server.get(
    polar.scene.path("moves"),
    free.asking.signal,
    (headers) => {
      work = Number(headers.get("Server-Timing")?.split("=")[1] ?? work) / 1000;
    },
  );
  free.flying--;
  if (answer) free.most = inFlight((performance.now() - asked) / 1000, work);
  if (answer && number > free.drawn) {
    free.drawn = number;
    polar.scene.paint(answer, state);
  }
  if (free.behind) chase();
}

/**
 * The state with a slider at a position.
 * @param {HTMLInputElement} slider
 * @param {number | string} position
 */
function stateAt({ dataset: { key = "", index } }, position) {
  if (index === undefined) return polar.address.query({ [key]: String(position) });
  const list = Object.assign(polar.address.get(key).split(","), { [index]: position });
  return polar.address.query({ [key]: list.join(",") });
}

/**
 * @param {HTMLInputElement} slider
 * @param {{at: number, shown: boolean}} from
 */
function grasp(slider, from) {
  const name = [slider.dataset.key, slider.dataset.index].filter(Boolean).join(".");
  // Made once, since it measures the plots, which in mid-drag would force a layout.
  const url = polar.address.root + polar.scene.path("ahead", { slider: name });
  /** @type {import("./slide.mjs").World} */
  const world = {
    ask: (query, signal) => fetch(`${url}&${query}`, { signal }),
    draw: (frame, position) => show(frame, stateAt(slider, position)),
    chase,
    pace,
  };
  const slide = new Slide(world, { low: Number(slider.min), high: Number(slider.max), ...from });
  return { slide, slider, rest: stateAt(slider, "") };
}

polar.ahead = {
  slide(slider, from) {
    if (held?.slider !== slider || held.rest !== stateAt(slider, "")) {
      held?.slide.end();
      held = grasp(slider, from);
    }
    held.slide.moveTo(Number(slider.value));
  },
  chase,
  stop() {
    held?.slide.end();
    held = next = null;
    free.asking.abort();
    Object.assign(free, { drawn: free.sent, behind: false, asking: new AbortController() });
  },
};

document.addEventListener("polar:page", () => {
  Object.assign(pace, untried());
  free.most = 1;
});
