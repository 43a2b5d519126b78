/**
 * The number fields of components/page/numbers.py. No other listener hears that one has changed
 * until it holds one plain number, or nothing.
 */
import { explained, hasDecimalComma, read, writesCommas, written } from "./reading.mjs";

/** @type {WeakMap<HTMLInputElement, {text: string, value: number}>} What needs no reading. */
const known = new WeakMap();
const note = polar.elements.make("div.understood", { role: "status" });
let commas = writesCommas(navigator.languages);
let asking = false;

/** @param {NumberField} field */
function reading(field) {
  const settled = known.get(field);
  if (settled?.text === field.value) return { values: [settled.value] };
  const { number, least = -Infinity, most = Infinity } = field.dataset;
  // Such as "any", which is what the empty field shows.
  const word = /^\D+$/.test(field.value) && field.value.trim().toLowerCase() === field.placeholder;
  const expected = { commas, whole: number === "whole", least: +least, most: +most };
  return read(word ? "" : field.value, expected);
}

/** @param {NumberField} field */
function check(field) {
  const { values, fault } = reading(field);
  const doubt =
    values.length > 1 ? "This may be either of two numbers. Press Enter to choose." : "";
  field.setCustomValidity(fault ?? doubt);
  return values;
}

/** @type {Polar["numbers"]["put"]} */
function put(field, given) {
  const value = given === "" || given === null ? Number.NaN : Number(given);
  field.value = Number.isFinite(value) ? written(value) : String(given ?? "");
  if (Number.isFinite(value)) known.set(field, { text: field.value, value });
  check(field);
}

/**
 * Say beside a field what it understands, unless that is just what was typed.
 * @param {NumberField} field
 */
function annotate(field) {
  const values = check(field);
  const plain =
    values.length === 1 && [String(values[0]), written(values[0])].includes(field.value);
  const text =
    values.length > 1 ? `${values.map(written).join(" or ")}?` : `= ${values.map(written)}`;
  note.textContent = plain || !values.length ? "" : text;
  const { left, top } = field.getBoundingClientRect();
  note.style.translate = `${Math.min(left, innerWidth - note.offsetWidth - 4)}px ${top}px`;
}

/**
 * @param {NumberField} field
 * @param {number[]} values
 */
async function ask(field, values) {
  if (asking) return;
  asking = true;
  const { make, button, open } = polar.elements;
  /** @type {number | undefined} */
  let chosen;
  const closing = (/** @type {string} */ label, /** @type {number | undefined} */ value) =>
    button(label, () => {
      chosen = value;
      buttons.closest("dialog")?.close();
    });
  const answers = values.map((value) => closing(explained(value, values), value));
  const buttons = make("div.buttons.readings", {}, ...answers, closing("Cancel", undefined));
  const name = field.ariaLabel ?? field.labels?.[0]?.textContent ?? "";
  // The text takes the focus, so that a second press of Enter chooses nothing.
  const text = make("p", { tabIndex: -1, autofocus: true, className: "asked" }, name);
  await open(`Which number is “${field.value.trim()}”?`, text, buttons);
  asking = false;
  if (chosen === undefined) return field.focus();
  put(field, chosen);
  field.dispatchEvent(new Event("input", { bubbles: true }));
  field.dispatchEvent(new Event("change", { bubbles: true }));
}

/**
 * Listen before anything else does.
 * @param {string} type
 * @param {(field: NumberField, event: Event) => void} listener
 */
function first(type, listener) {
  const heard = (/** @type {Event} */ event) => {
    const { target } = event;
    if (target instanceof HTMLInputElement && "number" in target.dataset) listener(target, event);
  };
  addEventListener(type, heard, true);
}

first("input", (field) => {
  field.edited = true;
  annotate(field);
});

first("change", (field, event) => {
  const values = check(field);
  note.textContent = "";
  if (field.validity.valid) {
    commas ||= hasDecimalComma(field.value);
    field.edited = false;
    return put(field, values[0] ?? "");
  }
  event.stopImmediatePropagation();
  if (values.length) ask(field, values);
  else field.reportValidity();
});

first("keydown", (field, event) => {
  const { values } = reading(field);
  if (!(event instanceof KeyboardEvent) || event.key !== "Enter" || values.length < 2) return;
  event.preventDefault();
  ask(field, values);
});

first("focusout", (field) => {
  note.textContent = "";
  // What was refused and then left behind gives way to the value in force, when that is next shown.
  if (!asking && document.hasFocus()) field.edited = false;
});

document.body.append(note);

polar.numbers = {
  put,
  value(field) {
    const { values, fault } = reading(field);
    return fault || values.length > 1 ? null : String(values[0] ?? "");
  },
  make(properties, { whole = false, least } = {}) {
    const plain = { type: "text", autocomplete: "off", spellcheck: false };
    const field = /** @type {NumberField} */ (
      polar.elements.make("input", { ...plain, ...properties })
    );
    field.dataset.number = whole ? "whole" : "any";
    if (least !== undefined) field.dataset.least = String(least);
    return field;
  },
};
