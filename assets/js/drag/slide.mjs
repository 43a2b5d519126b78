/** One drag of one slider: it keeps answers coming ahead of the pointer, and draws the nearest. */
import { nearer, outrun, wanted } from "./plan.mjs";
import { split } from "./unpack.mjs";

/**
 * @typedef {object} World
 * @property {(positions: number[], signal: AbortSignal) => Promise<Response>} ask
 * @property {(frame: Uint8Array, position: number) => void} draw
 * @property {() => void} chase draws the state by a plain request, which also explains a refusal
 * @property {import("./plan.mjs").Pace} pace what the last streams took, in any drag
 */

/** @typedef {{due: number[], begun: boolean, aimed: boolean, controller: AbortController}} Stream */

const seconds = () => performance.now() / 1000;

export class Slide {
  heading = 0;
  /** @type {Map<number, Uint8Array>} */
  known = new Map();
  /** @type {Stream | null} */
  #stream = null;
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

  /** @param {number} position */
  moveTo(position) {
    // Until the first move, half of what is asked for lies the wrong way.
    if (!this.heading && position !== this.at && !this.world.pace.slow) this.hangUp();
    this.heading = Math.sign(position - this.at) || this.heading;
    this.at = position;
    if (this.#failed) this.world.chase();
    else this.#follow();
  }

  /** Stop the server's work. */
  hangUp() {
    this.#stream?.controller.abort();
    this.#stream = null;
  }

  #follow() {
    const { draw, pace } = this.world;
    const position = nearer(this, this.drawn);
    if (position !== null) {
      this.drawn = position;
      draw(/** @type {Uint8Array} */ (this.known.get(position)), position);
    }
    if (this.#stream && this.drawn !== this.at && outrun(this, pace, this.#stream)) this.hangUp();
    const due = this.#stream ? [] : wanted(this, pace).filter((each) => each !== this.drawn);
    if (due.length) this.#ask(due);
  }

  /** @param {number[]} due */
  async #ask(due) {
    const [{ pace }, asked] = [this.world, due.length];
    const aimed = due.includes(this.at) && (!pace.slow || due[0] === this.at);
    const stream = { due, begun: false, aimed, controller: new AbortController() };
    this.#stream = stream;
    await this.#read(stream).catch(() => {});
    if (this.#stream !== stream) return;
    this.#stream = null;
    this.#failed = !stream.begun;
    if (this.#failed) return this.world.chase();
    pace.slow = due.length > 0 || (pace.slow && asked < 2);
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
    let [first, count] = [0, 0];
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      if (this.#stream !== stream) return;
      const cut = split(rest, part.value);
      rest = cut.rest;
      if (!cut.frames.length) continue;
      for (const frame of cut.frames) this.known.set(Number(stream.due.shift()), frame);
      count += cut.frames.length;
      if (stream.begun) pace.step = (seconds() - first) / (count - 1);
      else [first, pace.wait] = [seconds(), seconds() - asked];
      stream.begun = true;
      this.#follow();
    }
  }
}
