/** From a trace's coordinates to the pixels and the SVG path that show it. */

/**
 * A Plotly axis, as far as it is used here. These parts are private to Plotly.
 * @typedef {{c2p(value: number): number, _offset: number, _length: number}} Axis
 */

/**
 * @param {(number | null)[]} values
 * @param {Axis} axis
 * @returns {number[]} to a tenth of a pixel, with NaN for a gap
 */
export const pixels = (values, axis) =>
  values.map((value) => (value === null ? Number.NaN : Math.round(axis.c2p(value) * 10) / 10));

/**
 * @param {number[]} x
 * @param {number[]} y
 */
export function pathThrough(x, y) {
  let path = "";
  let last = -1;
  for (let i = 0; i < x.length; i++) {
    if (Number.isNaN(x[i] + y[i])) {
      last = -1;
      continue;
    }
    // A point within a tenth of a pixel of the straight way on changes nothing that shows.
    if (last >= 0) {
      const [ax, ay, bx, by] = [x[i] - x[last], y[i] - y[last], x[i + 1] - x[i], y[i + 1] - y[i]];
      const aside = ax * by - ay * bx;
      if (aside ** 2 < 0.01 * ((ax + bx) ** 2 + (ay + by) ** 2) && ax * bx + ay * by >= 0) continue;
    }
    path += `${last < 0 ? "M" : "L"}${x[i]},${y[i]}`;
    last = i;
  }
  return path;
}
