/** Which positions of a slider to ask for, and which of the answers to draw. */

/**
 * @typedef {object} Track
 * @property {number} low
 * @property {number} high
 * @property {number} at where the slider is
 * @property {number} heading -1 or 1, as it last moved; 0 before it has
 * @property {{has(position: number): boolean, keys(): Iterable<number>}} known the answers
 */

/**
 * @typedef {object} Pace
 * @property {number} wait the seconds from asking to the first answer
 * @property {number} step the seconds from one answer to the next
 * @property {boolean} slow whether the server gives only one answer at a time
 */

const MOST = 64;
/** In positions a second: a brisk drag. */
const SPEED = 120;
const BEHIND = 8;

/**
 * The positions worth asking for now, the most pressing first. None while enough lie ahead.
 * @param {Track} track
 * @param {Pace} pace
 */
export function wanted({ low, high, at, heading, known }, { wait, slow }) {
  const missing = [];
  for (let position = low; position <= high; position++) {
    if (!known.has(position)) missing.push(position);
  }
  // By the time that a quick answer comes, a moving slider is further on.
  const then = at + heading * (slow ? 0 : Math.floor((SPEED / 2) * wait));
  /** @param {number} position */
  const distance = (position, from = then) => {
    const ahead = (position - from) * heading >= 0;
    return Math.abs(position - from) * (ahead ? 1 : BEHIND);
  };
  missing.sort((a, b) => distance(a) - distance(b));
  // More than one, so as to learn when the server has become quick again.
  if (slow) return coarseFirst(missing, at, low).slice(0, 3);
  const reach = 8 + SPEED * wait;
  if (!missing.some((position) => distance(position, at) <= reach)) return [];
  const near = missing.filter((position) => distance(position, at) <= reach + 24);
  return near.slice(0, MOST);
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
 * Whether asking anew would bring the slider's own position sooner than the stream under way.
 * @param {Track} track
 * @param {Pace} pace
 * @param {{due: number[], begun: boolean, aimed: boolean}} stream the positions that it still
 *   owes; whether any has come; and whether it was asked because the slider's own was missing
 */
export function outrun({ at, known }, { wait, step, slow }, { due, begun, aimed }) {
  // Giving up every request for a newer one would leave a moving slider with no answer at all.
  if (known.has(at) || (aimed && !begun)) return false;
  const place = due.indexOf(at);
  return place < 0 || (slow ? place > 0 : place * step > wait + 3 * step);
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
