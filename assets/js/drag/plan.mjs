/** Which positions of a slider to ask for, and which of the answers to draw. */

/**
 * @typedef {object} Track
 * @property {number} low
 * @property {number} high
 * @property {number} at where the slider is
 * @property {number} drawn the position that the plots show
 * @property {number} speed in positions a second, as it last moved; 0 before it has
 * @property {boolean} resting whether it has been still for a moment
 * @property {{has(position: number): boolean, keys(): Iterable<number>}} known the answers
 * @property {number[]} owed the positions that have been asked for, and are yet to come
 */

/**
 * @typedef {object} Pace
 * @property {number} trip the seconds from asking to hearing back
 * @property {boolean} slow whether the server gives only one answer at a time
 */

/** @returns {Pace} what to expect of a server that has yet to answer */
export const untried = () => ({ trip: 0.02, slow: false });

/** In positions a second: what a slider may set off at. */
export const BRISK = 60;
/** The seconds of a drag that are kept in hand, and that are asked for at a time. */
const LEAD = 0.15;
/** The fewest seconds of a drag that a press asks for, either way. */
const SETTING_OFF = 0.1;
/** So many positions on either side of a slider are fetched when nothing else is. */
const AROUND = 3;
const MOST = 64;

/**
 * The positions worth asking for now, in the order in which the slider will reach them.
 * @param {Track} track
 * @param {Pace} pace
 */
export function wanted({ low, high, at, drawn, speed, resting, known, owed }, { trip, slow }) {
  /** @type {number[]} */
  const missing = [];
  for (let position = low; position <= high; position++) {
    if (position === at && at === drawn) continue;
    if (!known.has(position) && !owed.includes(position)) missing.push(position);
  }
  missing.sort((a, b) => Math.abs(a - at) - Math.abs(b - at));
  if (slow && owed.length) return [];
  // A guess would hold up the next move. At rest, several show whether the server is quick again.
  if (slow)
    return resting
      ? coarseFirst(missing, at, low).slice(0, 3)
      : missing.filter((each) => each === at);

  /** @param {number} steps */
  const within = (steps, positions = missing) =>
    positions.filter((each) => Math.abs(each - at) <= steps).slice(0, MOST);
  // Half of these lie the wrong way, so they last only until a request that knows the way is back.
  if (!speed) return owed.length ? [] : within(BRISK * Math.max(trip, SETTING_OFF));

  const then = Math.min(Math.max(at + Math.trunc(speed * trip), low), high);
  const ahead = missing.filter((each) => (each - then) * speed >= 0);
  /** @param {number} leads */
  const reach = (leads) => Math.max(Math.abs(speed), BRISK) * (trip + leads * LEAD);
  if (!within(reach(1), ahead).length) return owed.length ? [] : within(AROUND);
  // The slider may have stopped, or jumped, so its own position is never left out for long.
  const own = missing[0] === at && !owed.length && then !== at ? [at] : [];
  return within(reach(2), [...own, ...ahead]);
}

/**
 * For each position, the milliseconds that the server has if its answer is to meet the slider.
 * It skips those that it is too late for. There is no limit for the slider's own, or any behind.
 * @param {Track} track
 * @param {Pace} pace
 * @param {number[]} positions
 */
export function deadlines({ at, speed }, { trip, slow }, positions) {
  return positions.map((each) =>
    slow || (each - at) * speed <= 0 ? "" : Math.round(1000 * ((each - at) / speed - trip)),
  );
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
 * Whether to give up slow work, because it holds up the slider's own position.
 * @param {Track} track
 * @param {{due: number[], begun: boolean, aimed: boolean}} stream the positions that it still
 *   owes; whether any has come; and whether it starts with where the slider then was
 */
export function outrun({ at, drawn, known }, { due, begun, aimed }) {
  // Giving up every request for a newer one would leave a moving slider with no answer at all.
  return !known.has(at) && at !== drawn && due[0] !== at && (begun || !aimed);
}

/**
 * The known position nearest to the slider, or null unless that is nearer than the one drawn.
 * @param {Track} track
 */
export function nearer({ at, drawn, known }) {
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
