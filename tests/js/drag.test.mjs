import assert from "node:assert/strict";
import { test } from "node:test";
import { deadlines, inFlight, nearer, outrun, wanted } from "../../assets/js/drag/plan.mjs";
import { Slide } from "../../assets/js/drag/slide.mjs";
import { skipped, split, unpack } from "../../assets/js/drag/unpack.mjs";

const QUICK = { trip: 0.1, slow: false };
const SLOW = { trip: 0.1, slow: true };

/** @param {number} at @param {number} speed @param {number[]} known @param {number[]} owed */
const track = (at, speed, known = [], owed = []) => ({
  low: 0,
  high: 100,
  at,
  drawn: 50,
  speed,
  resting: false,
  known: new Set(known),
  owed,
});
/** @param {number} from @param {number} to */
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, step) => from + step);

test("a press asks for the nearest positions on both sides", () => {
  assert.deepEqual(wanted(track(50, 0), QUICK).slice(0, 4), [49, 51, 48, 52]);
  assert.deepEqual(wanted(track(1, 0), QUICK), [1, 0, ...range(2, 7)]);
});

test("a moving slider asks for its own position, and then from where it will be", () => {
  assert.deepEqual(wanted(track(51, 60), QUICK), [51, ...range(57, 75)]);
  assert.deepEqual(wanted(track(49, -60, [], [49]), QUICK), range(25, 43).reverse());
});

test("it asks further ahead when it is fast, or the network is slow", () => {
  const furthest = (speed = 60, trip = 0.1) =>
    Math.max(...wanted(track(10, speed), { trip, slow: false }));
  assert.ok(furthest(120) > furthest());
  assert.ok(furthest(60, 0.3) > furthest());
});

test("nothing is asked for twice, or while enough lies ahead", () => {
  assert.deepEqual(wanted(track(50, 60, range(40, 80)), QUICK), []);
  assert.deepEqual(wanted(track(50, 60, range(40, 55), range(56, 80)), QUICK), []);
  assert.equal(wanted(track(66, 60, range(40, 70), range(71, 80)), QUICK)[0], 81);
});

test("a slider that stops on a skipped position gets it, and its neighbours", () => {
  assert.deepEqual(wanted(track(60, 60, [57, 58, ...range(62, 100)]), QUICK), [60, 59, 61]);
});

test("only a position that lies ahead has a deadline", () => {
  assert.deepEqual(deadlines(track(60, -50), QUICK, [61, 60, 55, 50]), ["", "", 0, 100]);
  assert.deepEqual(deadlines(track(60, -50), SLOW, [60, 48]), ["", ""]);
});

test("slow work gives the slider's own position, and at rest goes from coarse to fine", () => {
  assert.deepEqual([wanted(track(37, 60), SLOW), wanted(track(37, 60, [37]), SLOW)], [[37], []]);
  /** @type {number[]} */
  const known = [];
  while (known.length < 9) {
    known.push(wanted({ ...track(37, 60, known), resting: true }, SLOW)[0]);
  }
  assert.equal(known[0], 37);
  assert.deepEqual(
    known.slice(1, 8).toSorted((a, b) => a - b),
    [0, 16, 32, 48, 64, 80, 96],
  );
  assert.equal(known[8], 40);
});

test("slow work is given up only for a quicker way to the slider's position", () => {
  const stream = { due: [64, 80], begun: true, aimed: true };
  assert.ok(outrun(track(52, 60), stream));
  assert.ok(!outrun(track(64, 60), stream));
  assert.ok(!outrun(track(52, 60, [52]), stream));
  assert.ok(!outrun(track(52, 60), { ...stream, begun: false }));
});

test("the nearest answer is drawn, if it is nearer than what is there", () => {
  assert.equal(nearer(track(60, 60, [40, 58, 70])), 58);
  assert.equal(nearer(track(52, 60, [40, 58, 70])), null);
});

test("requests overlap over a slow network, but not for slow work", () => {
  assert.equal(inFlight(0.11, 0.01), 5);
  assert.equal(inFlight(0.012, 0.01), 1);
  assert.equal(inFlight(0.6, 0.5), 1);
  assert.equal(inFlight(0.1, Number.POSITIVE_INFINITY), 1);
});

/** The numbers 0.5, 1 and NaN, as an array with offset 10 and scale 4. */
function frame() {
  const x = { count: 3, offset: 10, scale: 4 };
  const head = new TextEncoder().encode(JSON.stringify({ moves: { plot: [{ x, y: [1, 2, 3] }] } }));
  const planes = [0, 0, 0, 0x00, 0x80, 0x40, 0x3f, 0x00, 0x40];
  return Uint8Array.from([head.length, 0, 0, 0, 3, 0, 0, 0, ...head, ...planes]);
}

test("a frame gives its coordinates, with null for a gap", () => {
  assert.deepEqual(unpack(frame()).moves, { plot: [{ x: [12, 14, null], y: [1, 2, 3] }] });
});

test("frames are found wherever the network cuts them", () => {
  const bytes = Uint8Array.from([...frame(), ...frame()]);
  for (let cut = 0; cut <= bytes.length; cut++) {
    const first = split(new Uint8Array(), bytes.subarray(0, cut));
    const second = split(first.rest, bytes.subarray(cut));
    assert.deepEqual([...first.frames, ...second.frames], [frame(), frame()]);
    assert.equal(second.rest.length, 0);
  }
});

/**
 * A slide against a server that answers so many positions of each request, a tick apart.
 * @param {number} most
 * @param {boolean} late whether it skips all that have a deadline, but for the last
 */
function sliding(most, late = false, shown = true) {
  const seen = { drawn: [50], chased: 0, open: 0 };
  const tick = () => new Promise((done) => setImmediate(done));
  /** @type {import("../../assets/js/drag/slide.mjs").World} */
  const world = {
    async ask(query, signal) {
      const due = new URLSearchParams(query).get("due")?.split(",") ?? [];
      const left = due.slice(0, most);
      seen.open++;
      const body = new ReadableStream({
        async pull(controller) {
          await tick();
          if (left.length && !signal.aborted) {
            const skip = left.shift() && late && left.length;
            return controller.enqueue(skip ? new Uint8Array(8) : frame());
          }
          seen.open--;
          controller.close();
        },
      });
      return new Response(body, { headers: { "Content-Type": "application/octet-stream" } });
    },
    draw(frame, position) {
      assert.ok(!skipped(frame));
      seen.drawn.push(position);
    },
    chase: () => seen.chased++,
    pace: { ...QUICK },
  };
  const rest = async () => {
    for (let quiet = 0; quiet < 5; quiet = seen.open ? 0 : quiet + 1) await tick();
  };
  return { slide: new Slide(world, { low: 0, high: 100, at: 50, shown }), seen, rest };
}

test("once answers are ahead, every move draws its own at once", async () => {
  const { slide, seen, rest } = sliding(64);
  slide.moveTo(50);
  await rest();
  for (const position of range(51, 56)) slide.moveTo(position);
  assert.deepEqual(seen.drawn, range(50, 56));
  slide.end();
});

test("the last position wins, however slow or late the server, and then the asking ends", async () => {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647);
  for (let trial = 0; trial < 60; trial++) {
    const { slide, seen, rest } = sliding([1, 2, 64][trial % 3], trial % 2 === 1);
    for (let move = 0; move < 8; move++) {
      const step = (random() % 7) - 3;
      slide.moveTo(move % 3 ? Math.min(Math.max(slide.at + step, 0), 100) : random() % 101);
      if (random() % 2) await new Promise((done) => setImmediate(done));
    }
    await rest();
    assert.deepEqual([seen.drawn.at(-1), seen.chased], [slide.at, 0]);
    slide.end();
  }
});

test("a press on a slider whose plots are behind draws its position", async () => {
  const { slide, seen, rest } = sliding(1, false, false);
  slide.moveTo(50);
  await rest();
  assert.deepEqual(seen.drawn.slice(1), [50]);
});

test("a server that streams nothing is asked plainly", async () => {
  const { slide, seen, rest } = sliding(0);
  slide.moveTo(51);
  await rest();
  slide.moveTo(52);
  assert.deepEqual([seen.chased, seen.drawn], [2, [50]]);
});
