// A box of factors, as the link holds it: see components/views/decide/failing/state.py.

/**
 * @typedef {object} Factor
 * @property {string} name
 * @property {number} place Among the data set's factors.
 * @property {string[]} labels Empty for a number.
 * @property {(number | string | null)[] | null} limit Two ends, null if open; or some labels.
 * @property {[number, number] | null} ends Of its axis, if it is drawn.
 */

/** The text of the key `box`. @param {Factor[]} factors */
export function written(factors) {
  /** @type {string[]} */
  const places = [];
  for (const { place, labels, limit } of factors) {
    if (!limit) continue;
    if (labels.length ? limit.length === labels.length : limit.every((end) => end === null))
      continue;
    const parts = labels.length ? limit.map((each) => labels.indexOf(String(each))) : limit;
    places[place] = parts.join("_") || "_";
  }
  return places.join(",") || "any";
}

/** One edge of a number, or null if it is open. @param {Factor} factor @param {number} end */
export function edge({ labels, limit }, end) {
  const value = labels.length ? null : limit?.[end];
  return typeof value === "number" ? value : null;
}

/** Where an edge is along its axis, from 0 to 1. @param {Factor} factor @param {number} end */
export function fraction(factor, end) {
  const value = edge(factor, end);
  if (value === null || !factor.ends) return end;
  const [low, high] = factor.ends;
  return Math.min(Math.max((value - low) / (high - low), 0), 1);
}

/**
 * The limit with one edge at a fraction of the axis, in no more figures than a pointer can choose.
 * At the axis's own end the edge is open, and it cannot pass the other edge.
 * @param {Factor} factor @param {number} end @param {number} at
 */
export function moved(factor, end, at) {
  const [low, high] = factor.ends ?? [0, 1];
  const power = Math.floor(Math.log10(high - low)) - 2;
  const exact = low + Math.min(Math.max(at, 0), 1) * (high - low);
  const value = Number(`${Math.round(exact / 10 ** power)}e${power}`);
  const other = edge(factor, 1 - end);
  if (end) return [other, at >= 1 ? null : Math.max(value, other ?? value)];
  return [at <= 0 ? null : Math.min(value, other ?? value), other];
}
