// The limits of the Decide view: see components/views/decide/target.py.
(function (polar) {
  "use strict";
  const FREE = "any";
  // Commas must group thousands, so that "10,5" is refused and not read as 105.
  const NUMBER = /^[+-]?(\d{1,3}(,\d{3})+|\d*)(\.\d*)?(e[+-]?\d+)?$/i;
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

  function written(value) {
    if (value === null) return "";
    if (value && Math.abs(value) < 1e-4) return value.toExponential();
    return String(value).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
  }

  function show(each, except) {
    const { cell, field, slider, limit } = each;
    if (!field.edited) {
      field.value = written(limit);
      field.setCustomValidity("");
    }
    polar.controls.put(slider, slider === except ? slider.value : 100 * position(each, limit));
    slider.ariaValueText = limit === null ? FREE : `${written(limit)} ${cell.dataset.unit}`;
    cell.classList.toggle("free", limit === null);
    cell.style.setProperty("--reach", position(each, each.reach));
    cell.classList.toggle("unreached", each.reach === null);
    cell.querySelector(".furthest").disabled = each.reach === null || each.reach === limit;
  }

  /** Set some limits, by position. Gives the changes to the state, which name every limit. */
  function set(values, except) {
    for (const [place, limit] of Object.entries(values)) {
      show(Object.assign(limits[place], { limit }), except);
    }
    const places = limits.map(({ cell, limit }) => [cell.dataset.limit, limit ?? FREE]);
    return { target: Object.fromEntries(places) };
  }

  const placeOf = (element) => limits.findIndex(({ cell }) => cell.contains(element));

  function typed(field, place) {
    const text = field.value.replace(/\s/g, "").replace("−", "-").toLowerCase();
    const limit = ["", FREE].includes(text) ? null : Number(text.replaceAll(",", ""));
    let fault = "";
    if (limit !== null && !(NUMBER.test(text) && Number.isFinite(limit))) {
      fault = "Type a number such as 1,250.5, or nothing to leave this objective free.";
    } else if (limit !== null && limits[place].log && limit <= 0) {
      fault = "On a log scale, the limit must be above 0.";
    }
    field.setCustomValidity(fault);
    if (!field.reportValidity()) return;
    field.edited = false;
    polar.address.go({ changes: set({ [place]: limit }) });
  }

  /** The priorities take over from the limits that were set. */
  function followPriorities() {
    if (!polar.address.get("target")) return;
    polar.address.change({ target: "" });
    polar.actions.say("The target now follows your priorities. Go back to restore your limits.");
  }

  document.addEventListener("polar:page", () => (limits = []));

  document.addEventListener("polar:drawn", ({ detail: { kind, state } }) => {
    const text = polar.address.page()?.querySelector("[data-text=aim]")?.textContent;
    if (!text || polar.address.page().matches(".refused")) return;
    aim = JSON.parse(text);
    // The user is ahead of an answer to an older state, but only in what they are moving.
    const current = state === polar.address.query();
    const fixed = Boolean(polar.address.get("target"));
    limits = [...document.querySelectorAll("[data-limit]")].map((cell, place) => {
      const [field, slider] = cell.querySelectorAll("input");
      const each = { ...aim.limits[place], cell, field, slider };
      if (fixed && !current && limits[place]) each.limit = limits[place].limit;
      // Rounding would pull a slider back from under the pointer, or the arrow keys.
      show(each, limitAt(each, slider.value / 100) === each.limit ? slider : null);
      return each;
    });
    if (!fixed || !aim.weights) return;
    const changes = polar.controls.turned(aim.weights);
    if (kind !== "scene" || !current) return;
    // The other views then open in the target's direction, and Back has no extra step to take.
    polar.address.replace(changes);
  });

  document.addEventListener(
    "input",
    ({ target }) => {
      const place = placeOf(target);
      if (limits.length && target.dataset.key === "w") followPriorities();
      if (place < 0) return;
      limits[place].field.edited = target.type === "text";
      if (target.type === "text") return target.setCustomValidity("");
      polar.controls.dragged(set({ [place]: limitAt(limits[place], target.value / 100) }, target));
    },
    true,
  );

  document.addEventListener("change", ({ target }) => {
    if (target.type === "text" && placeOf(target) >= 0) typed(target, placeOf(target));
  });

  document.addEventListener(
    "click",
    (event) => {
      const { target } = event;
      if (!limits.length) return;
      if (target.matches(".limit button")) {
        const place = placeOf(target);
        const limit = target.matches(".furthest") ? limits[place].reach : null;
        limits[place].field.edited = false;
        // The button is about to be disabled, which would lose the keyboard's place.
        if (limit !== null) limits[place].slider.focus();
        polar.address.go({ changes: set({ [place]: limit }) });
      } else if (target.matches(".priorities button")) {
        event.stopPropagation();
        followPriorities();
        polar.controls.turnTo(limits.map(() => 50));
      }
    },
    true,
  );

  polar.limits = {
    pair: () => aim.pair,
    /** The position for a height in the Reach plot, where better is up even in the worst case. */
    climbed: (height) => (aim.worstCase ? 1 - height : height),
    /** The changes that put objectives at these positions on their axes, by place. */
    at: (fractions) =>
      set(Object.fromEntries(fractions.map(([place, at]) => [place, limitAt(limits[place], at)]))),
    position: (place, value) => position(limits[place], value),
    count: () => limits.length,
  };
})((window.polar ??= {}));
