/** One drag of one slider: it keeps answers coming ahead of the pointer, and draws the nearest. */
import { BRISK, deadlines, nearer, outrun, wanted } from "./plan.mjs";
import { skipped, split } from "./unpack.mjs";

/**
 * @typedef {object} World
 * @property {(query: string, signal: AbortSignal) => Promise<Response>} ask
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
const REST_MS = 300;
const MOST_STREAMS = 3;

export class Slide {
  speed = 0;
  resting = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #rest;
  /** @type {Map<number, Uint8Array>} */
  known = new Map();
  /** @type {Set<Stream>} */
  #streams = new Set();
  /** @type {{time: number, position: number}[]} */
  #moves = [];
  #failed = false;
  /** The server answers the requests with one name in order. */
  #name = Math.random();

  /**
   * @param {World} world
   * @param {{low: number, high: number, at: number, shown: boolean}} slider its ends, where it is,
   *   and whether the plots show that
   */
  constructor(world, { low, high, at, shown }) {
    this.world = world;
    this.low = low;
    this.high = high;
    this.drawn = shown ? at : Number.POSITIVE_INFINITY;
    this.at = Math.round(at);
  }

  get owed() {
    return [...this.#streams].flatMap(({ due }) => due);
  }

  /** @param {number} position */
  moveTo(position) {
    if (position !== this.at) this.#time(position);
    this.at = position;
    this.resting = false;
    clearTimeout(this.#rest);
    if (this.#failed) return this.world.chase();
    this.#rest = setTimeout(() => {
      this.resting = true;
      if (!this.#failed) this.#follow();
    }, REST_MS);
    this.#follow();
  }

  /** Stop the server's work, and ask for no more. */
  end() {
    clearTimeout(this.#rest);
    this.#hangUp();
  }

  #hangUp() {
    for (const { controller } of this.#streams) controller.abort();
    this.#streams.clear();
    this.#name = Math.random();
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
    const position = nearer(this);
    if (position !== null) {
      this.drawn = position;
      draw(/** @type {Uint8Array} */ (this.known.get(position)), position);
    }
    const streams = [...this.#streams];
    if (pace.slow && streams.every((each) => outrun(this, each))) this.#hangUp();
    const due = this.#streams.size < MOST_STREAMS ? wanted(this, pace) : [];
    if (due.length) this.#ask(due);
  }

  /** @param {number[]} due */
  async #ask(due) {
    const [controller, asked] = [new AbortController(), due.length];
    const stream = { due, begun: false, aimed: due[0] === this.at, controller };
    this.#streams.add(stream);
    await this.#read(stream).catch(() => {});
    if (!this.#streams.delete(stream)) return;
    this.#failed = !stream.begun;
    if (this.#failed) return this.world.chase();
    this.world.pace.slow = due.length > 0 || (this.world.pace.slow && asked < 2);
    this.#follow();
  }

  /** @param {Stream} stream */
  async #read(stream) {
    const [{ ask, pace }, asked] = [this.world, seconds()];
    const positions = [...stream.due];
    const due = deadlines(this, pace, positions);
    const query = `drag=${this.#name}&positions=${positions}&due=${due}`;
    const { headers, body } = await ask(query, stream.controller.signal);
    if (!body || !headers.get("Content-Type")?.includes("octet-stream")) return;
    pace.trip = seconds() - asked;
    if (!pace.slow && headers.has("X-Polar-Slow")) {
      pace.slow = true;
      if (!stream.aimed) this.#hangUp();
      this.#follow();
    }
    const reader = body.getReader();
    /** @type {Uint8Array} */
    let rest = new Uint8Array();
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      if (!this.#streams.has(stream)) return;
      const cut = split(rest, part.value);
      rest = cut.rest;
      if (!cut.frames.length) continue;
      for (const frame of cut.frames) {
        const position = Number(stream.due.shift());
        if (!skipped(frame)) this.known.set(position, frame);
      }
      stream.begun = true;
      this.#follow();
    }
  }
}
