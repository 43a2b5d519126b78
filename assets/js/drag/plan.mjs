/** Which positions of a slider to ask for, and which of the answers to draw. */

/**
 * @typedef {object} Track
 * @property {number} low
 * @property {number} high
 * @property {number} at where the slider is
 * @property {number} speed in positions a second, as it last moved; 0 before it has
 * @property {{has(position: number): boolean, keys(): Iterable<number>}} known the answers
 * @property {number[]} owed the positions that have been asked for, and are yet to come
 */

/**
 * @typedef {object} Pace
 * @property {number} wait the seconds from asking to the first answer
 * @property {number} step the seconds from one answer to the next
 * @property {"quick" | "slow" | "untried"} server a slow one gives one answer at a time
 */

/** @returns {Pace} what to expect of a server that has yet to answer */
export const untried = () => ({ wait: 0.03, step: 0.007, server: "untried" });

/** In positions a second: what a slider may start off at. */
export const BRISK = 60;
/** The seconds of the server's work that are asked for at a time, and kept in hand. */
const LEAD = 0.15;
const MOST = 32;
/** The fewest seconds of a drag that a press asks for, either way. */
const SETTING_OFF = 0.1;
/** So many positions on either side of a slider are fetched when nothing else is. */
const AROUND = 3;

/**
 * The positions worth asking for now, in the order in which the slider will reach them. Those
 * that it will have passed before they could come are left out, so a busy server gives a coarser
 * drag, and not a later one.
 * @param {Track} track
 * @param {Pace} pace
 */
export function wanted({ low, high, at, speed, known, owed }, { wait, step, server }) {
  const missing = [];
  for (let position = low; position <= high; position++) {
    if (!known.has(position) && !owed.includes(position)) missing.push(position);
  }
  missing.sort((a, b) => Math.abs(a - at) - Math.abs(b - at));
  // More than one, so as to learn when the server has become quick again.
  if (server === "slow") return coarseFirst(missing, at, low).slice(0, 3);

  /** @param {number} steps */
  const around = (steps) => missing.filter((each) => Math.abs(each - at) <= steps);
  // Half of these lie the wrong way, so they last only until a request that knows the way is back.
  if (!speed) return owed.length ? [] : around(BRISK * Math.max(wait, SETTING_OFF)).slice(0, MOST);

  const whole = Math.min(Math.max(Math.round((wait + LEAD) / step), 2), MOST);
  if (owed.length > whole / 2) return [];
  const [pace, heading] = [Math.max(Math.abs(speed), BRISK), Math.sign(speed)];
  const due = missing[0] === at && !owed.length ? [at] : [];
  while (due.length + owed.length < whole) {
    const arrives = Math.max(wait, owed.length * step) + due.length * step;
    const from = Math.min(Math.max(Math.trunc(speed * arrives) + at, low), high);
    const next = missing.find((each) => (each - from) * heading >= 0 && !due.includes(each));
    // Once a request is needed, it may as well go further.
    const reach = pace * (wait + LEAD * (due.length ? 2 : 1));
    if (next === undefined || Math.abs(next - at) > reach) break;
    due.push(next);
  }
  return due.length || owed.length ? due : around(AROUND);
}

/**
 * The slider's own position, and then every 16th, every 8th, and so on.
 * @param {number[]} positions nearest first
 * @param {number} at
 * @param {number} low
 */
function coarseFirst(positions, at, low) {
  /** @param {number} position */
  const stride = (position) => {
    const steps = (position - low) | 16;
    return position === at ? 32 : steps & -steps;
  };
  return positions.toSorted((a, b) => stride(b) - stride(a));
}

/**
 * The known position nearest to the slider, or null unless that is nearer than the one drawn.
 * @param {Track} track
 * @param {number} drawn
 */
export function nearer({ at, known }, drawn) {
  let best = drawn;
  for (const position of known.keys()) {
    if (Math.abs(position - at) < Math.abs(best - at)) best = position;
  }
  return best === drawn ? null : best;
}

/**
 * How many requests of a free drag may be in flight: as many as keep the server at one at a time.
 * @param {number} trip the seconds from asking to the answer
 * @param {number} work the seconds of those that the server worked
 */
export function inFlight(trip, work) {
  // A browser has six connections to a server, and the page needs one for other things.
  return Math.max(1, Math.min(5, Math.floor(trip / Math.max(work, 1 / 60))));
}
