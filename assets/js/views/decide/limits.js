// The limits of the Decide view: see components/views/decide/target.py.
(function (polar) {
  "use strict";
  const FREE = "any";
  /** For each objective in use: its axis's ends, its limit (null if free), and its elements. */
  let limits = [];
  let aim = {};

  const scaled = ({ log }, value) => (log ? Math.log(Math.max(value, Number.MIN_VALUE)) : value);

  /** 0 at the reference, and 1 at the far end of the axis. */
  function position(axis, value) {
    const [near, far] = [scaled(axis, axis.near), scaled(axis, axis.far)];
    if (value === null) return 0;
    if (near === far) return 1;
    return Math.min(Math.max((scaled(axis, value) - near) / (far - near), 0), 1);
  }

  /** The limit at a position, with no more figures than a pointer can choose. The near end is free. */
  function limitAt(axis, fraction) {
    if (fraction <= 0) return null;
    if (axis.near === axis.far) return axis.far;
    const [near, far] = [scaled(axis, axis.near), scaled(axis, axis.far)];
    const at = near + Math.min(fraction, 1) * (far - near);
    const value = fraction >= 1 ? axis.far : axis.log ? Math.exp(at) : at;
    const span = Math.abs(far - near) * (axis.log ? value : 1);
    const power = Math.floor(Math.log10(span)) - 2;
    // The far end rounds inwards, so that it is still met.
    const round = fraction < 1 ? Math.round : far > near ? Math.floor : Math.ceil;
    return Number(`${round(value / 10 ** power)}e${power}`);
  }

  function show(each) {
    const { cell, field, limit } = each;
    if (!field.edited) polar.numbers.put(field, limit);
    cell.hidden = each.ruled;
    cell.classList.toggle("free", limit === null);
    cell.classList.toggle("unreached", each.reach === null);
    cell.querySelector(".furthest").disabled = each.reach === null || each.reach === limit;
  }

  /** Set some limits, by position. Gives the changes to the state, which name every limit. */
  function set(values) {
    for (const [place, limit] of Object.entries(values)) {
      show(Object.assign(limits[place], { limit }));
    }
    const places = limits.map(({ cell, limit }) => [cell.dataset.limit, limit ?? FREE]);
    return { target: Object.fromEntries(places) };
  }

  const placeOf = (element) => limits.findIndex(({ cell }) => cell.contains(element));

  function typed(field, place) {
    const text = polar.numbers.value(field);
    const limit = text ? Number(text) : null;
    if (limit !== null && limits[place].log && limit <= 0) {
      field.setCustomValidity("On a log scale, the limit must be above 0.");
      return field.reportValidity();
    }
    polar.address.go({ changes: set({ [place]: limit }) });
  }

  /** A suggested target comes from the priorities and the rules, but must not move with them. */
  function hold({ target }) {
    const moving = target.matches("[data-key=w], [data-key=rule], .priorities button");
    if (moving && limits.length && !polar.address.get("target")) polar.address.change(set({}));
  }

  document.addEventListener("polar:page", () => (limits = []));

  document.addEventListener("polar:drawn", ({ detail: { state } }) => {
    const text = polar.address.page()?.querySelector("[data-text=aim]")?.textContent;
    if (!text || polar.address.page().matches(".refused")) return;
    aim = JSON.parse(text);
    // The user is ahead of an answer to an older state, but only in what they are moving.
    const current = state === polar.address.query();
    const fixed = Boolean(polar.address.get("target"));
    limits = [...document.querySelectorAll("[data-limit]")].map((cell, place) => {
      const each = { ...aim.limits[place], cell, field: cell.querySelector("input") };
      if (fixed && !current && limits[place]) each.limit = limits[place].limit;
      show(each);
      return each;
    });
  });

  document.addEventListener("input", (event) => event.target.type === "range" && hold(event), true);
  document.addEventListener("change", hold, true);
  document.addEventListener("click", (event) => event.target.matches("button") && hold(event), true);

  document.addEventListener("change", ({ target }) => {
    if (target.type === "text" && placeOf(target) >= 0) typed(target, placeOf(target));
  });

  document.addEventListener("click", ({ target }) => {
    if (!limits.length || !target.matches(".limit button")) return;
    const place = placeOf(target);
    const limit = target.matches(".furthest") ? limits[place].reach : null;
    limits[place].field.edited = false;
    // The button is about to be disabled, which would lose the keyboard's place.
    if (limit !== null) limits[place].cell.querySelector("button").focus();
    polar.address.go({ changes: set({ [place]: limit }) });
  });

  polar.limits = {
    pair: () => aim.pair,
    /** The changes that put objectives at these positions on their axes, by place. */
    at: (fractions) =>
      set(Object.fromEntries(fractions.map(([place, at]) => [place, limitAt(limits[place], at)]))),
    position: (place, value) => position(limits[place], value),
    of: (place) => limits[place],
    count: () => limits.length,
  };
})((window.polar ??= {}));
