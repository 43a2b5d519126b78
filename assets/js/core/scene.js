// Keeps the page in step with the state: one request in flight, and the latest state wins.
(function (polar) {
  "use strict";
  // After so many ms without an answer for the state as it is, the sentences fade.
  const LAG = 300;
  let wanted = null;
  let flight = null;
  let running = false;
  let timer;
  let lag = null;
  /** The state that the sentences are for. */
  let painted = null;
  /** The elements that a drag writes to, which it looks for only once. */
  let slots = null;
  const sentParts = new WeakMap();

  /** "moving" in a drag, "busy" until a scene is drawn, "waiting" for slow work, or "idle". */
  function status(value) {
    if (document.body.dataset.status !== value) document.body.dataset.status = value;
  }

  /** A drag has changed the state; if by a slider, from this position. It draws coordinates only. */
  function move(slider, at) {
    const from = { at, shown: ["idle", "waiting"].includes(document.body.dataset.status) };
    if (from.shown && Number(slider?.value) === at) painted = polar.address.query();
    clearTimeout(timer);
    timer = wanted = null;
    flight?.abort();
    polar.working.stop();
    status("moving");
    if (!polar.address.page()?.dataset.live) return;
    const page = polar.address.page();
    if (painted === polar.address.query()) caughtUp();
    else lag ??= setTimeout(() => page.classList.add("lagging"), LAG);
    if (slider) polar.ahead.slide(slider, from);
    else polar.ahead.chase();
  }

  function caughtUp() {
    clearTimeout(lag);
    lag = null;
    polar.address.page()?.classList.toggle("lagging", false);
  }

  function path(kind, more = {}) {
    const page = polar.address.page();
    const extra = { theme: polar.theme.current(), ...polar.plots.widths(page), ...more };
    return `_${kind}/${page.dataset.view}?${polar.address.query(extra)}`;
  }

  /** Draw the answer for a state in a drag. */
  function paint(answer, state) {
    const page = polar.address.page();
    page.classList.toggle("refused", Boolean(answer.problem));
    write(page, "moves", { ...answer.texts, problem: answer.problem ?? "" });
    if (answer.moves) polar.plots.move(page, answer.moves);
    painted = state;
    if (state === polar.address.query()) caughtUp();
    document.dispatchEvent(new CustomEvent("polar:drawn", { detail: { kind: "moves", state } }));
  }

  /** Fetch and draw everything, after `delay` ms in which nothing else has changed. */
  function settle(delay = 0) {
    clearTimeout(timer);
    polar.working.stop();
    status("busy");
    timer = setTimeout(() => {
      polar.address.record();
      request();
    }, delay);
  }

  function cancel() {
    clearTimeout(timer);
    timer = wanted = null;
    flight?.abort();
    polar.ahead.stop();
    polar.working.stop();
    polar.working.show({});
    caughtUp();
    status("busy");
  }

  function request() {
    clearTimeout(timer);
    timer = null;
    wanted = true;
    polar.ahead.stop();
    polar.working.stop();
    status("busy");
    flight?.abort();
    if (!running) run();
  }

  async function run() {
    running = true;
    try {
      while (wanted) {
        wanted = null;
        const waiting = (await polar.working.during(fetchAndDraw())) ?? {};
        if (wanted || timer || !polar.address.page()) continue;
        if (document.body.dataset.status === "moving") continue;
        polar.working.show(waiting);
        status(Object.keys(waiting).length ? "waiting" : "idle");
        polar.working.watch(Object.keys(waiting), request);
      }
    } finally {
      running = false;
    }
  }

  /** Gives the slow work that the scene still lacks. */
  async function fetchAndDraw() {
    const page = polar.address.page();
    if (!page?.dataset.live) return;
    const state = polar.address.query();
    flight = new AbortController();
    const answer = await polar.server.get(path("scene"), flight.signal);
    flight = null;
    if (!answer || page !== polar.address.page() || state !== polar.address.query()) return;

    page.classList.toggle("refused", Boolean(answer.problem));
    painted = state;
    caughtUp();
    write(page, "scene", { ...answer.texts, problem: answer.problem ?? "" });
    if (answer.figures) await drawWhole(page, answer);
    document.dispatchEvent(new CustomEvent("polar:drawn", { detail: { kind: "scene", state } }));
    return answer.waiting;
  }

  async function drawWhole(page, { figures, parts, controls, shown }) {
    polar.controls.show(page, controls);
    for (const element of page.querySelectorAll("[data-shown]")) {
      element.hidden = !shown.includes(element.dataset.shown);
    }
    for (const button of page.querySelectorAll("[data-set][aria-pressed]")) {
      const changes = Object.entries(JSON.parse(button.dataset.set));
      button.ariaPressed = changes.every(([key, value]) => polar.address.get(key) === value);
    }
    for (const [name, children] of Object.entries(parts)) {
      const element = document.getElementById(`part-${name}`);
      const json = JSON.stringify(children);
      // Sending a part again would undo what the user has folded or scrolled in it.
      if (sentParts.get(element) !== json) dash_clientside.set_props(element.id, { children });
      sentParts.set(element, json);
    }
    await polar.plots.draw(page, figures);
  }

  function write(page, kind, texts) {
    if (kind === "scene" || slots?.page !== page) {
      // A sentence that gained a line in mid-drag would push the plots about.
      const held = [...page.querySelectorAll(".summary, .headline, .card.answer, .card > .guide")];
      const heights = held.map((each) => (kind === "scene" ? "" : getComputedStyle(each).height));
      held.forEach((each, i) => (each.style.height = heights[i]));
      slots = { page: kind === "scene" ? null : page, all: page.querySelectorAll("[data-text]") };
    }
    for (const element of slots.all) {
      const text = texts[element.dataset.text];
      if (text !== undefined) polar.elements.write(element, text);
    }
  }

  polar.scene = { move, settle, cancel, path, paint };
})((window.polar ??= {}));
