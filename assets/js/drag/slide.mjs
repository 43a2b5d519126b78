/** One drag of one slider: it keeps answers coming ahead of the pointer, and draws the nearest. */
import { BRISK, nearer, wanted } from "./plan.mjs";
import { split } from "./unpack.mjs";

/**
 * @typedef {object} World
 * @property {(positions: number[], signal: AbortSignal) => Promise<Response>} ask
 * @property {(frame: Uint8Array, position: number) => void} draw
 * @property {() => void} chase draws the state by a plain request, which also explains a refusal
 * @property {import("./plan.mjs").Pace} pace what the last streams took, in any drag
 */

/**
 * @typedef {object} Stream
 * @property {number[]} due the positions that it still owes
 * @property {boolean} begun whether any has come
 * @property {boolean} aimed whether it starts with where the slider was when it was asked for
 * @property {AbortController} controller
 */

const seconds = () => performance.now() / 1000;
/** The seconds over which a slider's speed is taken. */
const LATELY = 0.12;
const MOST_STREAMS = { quick: 3, untried: 2, slow: 1 };

export class Slide {
  speed = 0;
  /** @type {Map<number, Uint8Array>} */
  known = new Map();
  /** @type {Set<Stream>} */
  #streams = new Set();
  /** @type {{time: number, position: number}[]} */
  #moves = [];
  #failed = false;

  /**
   * @param {World} world
   * @param {{low: number, high: number, drawn: number}} slider its ends, and what the plots show
   */
  constructor(world, { low, high, drawn }) {
    this.world = world;
    this.low = low;
    this.high = high;
    this.drawn = drawn;
    this.at = Math.round(drawn);
  }

  get owed() {
    return [...this.#streams].flatMap(({ due }) => due);
  }

  /** @param {number} position */
  moveTo(position) {
    if (position !== this.at) this.#time(position);
    this.at = position;
    if (this.#failed) this.world.chase();
    else this.#follow();
  }

  /** Stop the server's work. */
  hangUp() {
    for (const { controller } of this.#streams) controller.abort();
    this.#streams.clear();
  }

  /** @param {number} position */
  #time(position) {
    const [time, heading] = [seconds(), Math.sign(position - this.at)];
    const lately = this.#moves.filter((move) => time - move.time < LATELY);
    this.#moves = [...(heading === Math.sign(this.speed) ? lately : []), { time, position }];
    const [first] = this.#moves;
    const taken = time - first.time;
    this.speed = taken > LATELY / 4 ? (position - first.position) / taken : heading * BRISK;
  }

  #follow() {
    const { draw, pace } = this.world;
    const position = nearer(this, this.drawn);
    if (position !== null) {
      this.drawn = position;
      draw(/** @type {Uint8Array} */ (this.known.get(position)), position);
    }
    // Slow work for some other position must not hold up this one. But to give up every request
    // for a newer one would leave a moving slider with no answer at all.
    const elsewhere = (/** @type {Stream} */ { due, begun, aimed }) =>
      due[0] !== this.at && (begun || !aimed);
    if (pace.server === "slow" && this.drawn !== this.at && [...this.#streams].every(elsewhere)) {
      this.hangUp();
    }
    if (this.#streams.size >= MOST_STREAMS[pace.server]) return;
    const due = wanted(this, pace).filter((each) => each !== this.drawn);
    if (due.length) this.#ask(due);
  }

  /** @param {number[]} due */
  async #ask(due) {
    const controller = new AbortController();
    const stream = { due, begun: false, aimed: due[0] === this.at, controller };
    this.#streams.add(stream);
    await this.#read(stream).catch(() => {});
    if (!this.#streams.delete(stream)) return;
    this.#failed = !stream.begun;
    if (this.#failed) return this.world.chase();
    if (due.length) this.world.pace.server = "slow";
    this.#follow();
  }

  /** @param {Stream} stream */
  async #read(stream) {
    const [{ ask, pace }, asked] = [this.world, seconds()];
    const { headers, body } = await ask([...stream.due], stream.controller.signal);
    if (!body || !headers.get("Content-Type")?.includes("octet-stream")) return;
    const reader = body.getReader();
    /** @type {Uint8Array} */
    let rest = new Uint8Array();
    let [last, count] = [asked, 0];
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      if (!this.#streams.has(stream)) return;
      const cut = split(rest, part.value);
      rest = cut.rest;
      if (!cut.frames.length) continue;
      for (const frame of cut.frames) {
        this.known.set(Number(stream.due.shift()), frame);
        const taken = seconds() - last;
        last += taken;
        if (count++) pace.step += (taken - pace.step) / 6;
        else pace.wait += (taken - pace.wait) / (pace.server === "quick" ? 2 : 1);
      }
      if (count > 1 && (pace.server === "untried" || !stream.due.length)) pace.server = "quick";
      stream.begun = true;
      this.#follow();
    }
  }
}
