// Binds the elements of components/controls.py to the state, in both directions.
(function (polar) {
  "use strict";
  // Long enough for a run of key presses to be one step in the history, and one full redraw.
  const PAUSE = 180;
  const sliders = () => [...document.querySelectorAll("[data-key=w]")];
  let held = null;

  function valueOf(control) {
    const listed = "index" in control.dataset;
    if ("on" in control.dataset) return control.checked ? control.dataset.on : "";
    if (control.type === "checkbox") return control.checked ? "1" : listed ? "0" : "";
    if (control.type === "range") return String(Math.round(control.value * 10) / 10);
    return "number" in control.dataset ? polar.numbers.value(control) : control.value;
  }

  function changesOf(control) {
    const { key, index, distinct } = control.dataset;
    if (index !== undefined) {
      const all = key === "w" ? sliders() : [control];
      return { [key]: Object.fromEntries(all.map((each) => [each.dataset.index, valueOf(each)])) };
    }
    const changes = { [key]: valueOf(control) };
    if (key === "data") changes.rule = control.selectedOptions[0].dataset.rule ?? "";
    // A reference behind the good side's front would lie beyond the bad side's.
    // So would a target: "at most 10" would turn into "at least 10".
    if (key === "worst") Object.assign(changes, { ref: "", target: "", design: "" });
    const others = distinct ? document.querySelectorAll(`[data-distinct=${distinct}]`) : [];
    for (const other of [...others].filter((each) => each.dataset.key !== key)) {
      changes[other.dataset.key] = other.value === control.value ? control.shown : other.value;
    }
    return changes;
  }

  function paint(slider) {
    slider.style.setProperty("--value", `${slider.value}%`);
    const amount = slider.nextElementSibling;
    if (amount?.matches(".amount")) polar.elements.write(amount, `${Math.round(slider.value)}`);
  }

  function put(control, value) {
    if ("on" in control.dataset) control.checked = String(value[0]) === control.dataset.on;
    else if (control.type === "checkbox") control.checked = value === true || value === "1";
    else if (control.matches("details")) control.open = value === "1";
    else if ("number" in control.dataset) {
      const [given, blank = control.placeholder] = [value].flat();
      control.placeholder = blank;
      if (!control.edited) polar.numbers.put(control, given);
    } else {
      // A link may hold a value that the list does not offer.
      if (control.options && ![...control.options].some((option) => option.value === value)) {
        control.add(new Option(value, value));
      }
      control.value = control.shown = value;
      if (control.type === "range") paint(control);
    }
  }

  /** Show the values that the server has worked with; for other keys, the state's own. */
  function show(page, values) {
    for (const control of page.querySelectorAll("[data-key]:not([data-value])")) {
      const { key, index } = control.dataset;
      const value = values[key] ?? polar.address.get(key);
      if (control !== held) put(control, index === undefined ? value : (value[index] ?? ""));
    }
  }

  /** On a page just laid out: what is known at once, and where the user was on the last one. */
  function restore(page, before) {
    for (const control of page.querySelectorAll("[data-value]")) put(control, control.dataset.value);
    const weights = polar.address.get("w").split(",");
    for (const slider of sliders()) put(slider, weights[slider.dataset.index] || slider.value);
    const rules = polar.address.get("rule").split(",");
    for (const rule of page.querySelectorAll("[data-key=rule]")) {
      put(rule, [rules[rule.dataset.index] ?? "", rule.placeholder]);
    }
    for (const fold of page.querySelectorAll("details[data-key]")) {
      put(fold, polar.address.get(fold.dataset.key));
    }
    if (!before) return;
    for (const summary of page.querySelectorAll(".rail summary")) {
      if (before.folds.includes(summary.textContent)) summary.parentElement.open = true;
    }
    const same = ({ dataset }) => ["key", "index", "tab"].every((k) => dataset[k] === before.data[k]);
    [...page.querySelectorAll("[data-key], [data-tab]")].find(same)?.focus();
  }

  /** Set the sliders, given a weight for each of them in order. Gives the changes to the state. */
  function turned(weights) {
    sliders().forEach((slider, position) => put(slider, weights[position]));
    return changesOf(sliders()[0]);
  }

  const turnTo = (weights) => polar.address.go({ changes: turned(weights) });

  /** A slider has moved, under the pointer or by a key. Its positions are whole numbers. */
  function dragged(slider) {
    const from = Number(slider.shown ?? slider.defaultValue);
    put(slider, Math.round(slider.value));
    polar.address.change(changesOf(slider));
    polar.scene.move(slider, from);
    if (!held) polar.scene.settle(PAUSE);
  }

  function release() {
    if (held) polar.scene.settle();
    held = null;
  }

  document.addEventListener("pointerdown", ({ target }) => {
    if (!target.matches("[type=range]")) return;
    held = target;
    // The answers can be on their way before the first move.
    setTimeout(() => held === target && target.dispatchEvent(new Event("input", { bubbles: true })));
  });
  document.addEventListener("pointerup", release);
  // A browser may cancel the pointer and go on with the drag, so the slider decides by itself.
  document.addEventListener("pointercancel", release);

  document.addEventListener("input", ({ target }) => {
    if (target.dataset.key && target.type === "range") dragged(target);
  });

  document.addEventListener("change", ({ target }) => {
    if (!target.dataset.key || target.type === "range") return;
    const changes = changesOf(target);
    for (const other of document.querySelectorAll("[data-distinct]")) {
      if (other.dataset.key in changes) put(other, changes[other.dataset.key]);
    }
    polar.address.go({ changes, fresh: "fresh" in target.dataset });
  });

  // "toggle" does not bubble, so it is caught on the way down.
  document.addEventListener(
    "toggle",
    ({ target: { dataset, open } }) => {
      if (dataset.key && open !== (polar.address.get(dataset.key) === "1")) {
        polar.address.go({ changes: { [dataset.key]: open ? "1" : "" } });
      }
    },
    true,
  );

  polar.controls = { show, restore, put, turnTo };
})((window.polar ??= {}));
