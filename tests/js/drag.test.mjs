import assert from "node:assert/strict";
import { test } from "node:test";
import { inFlight, nearer, outrun, wanted } from "../../assets/js/drag/plan.mjs";
import { Slide } from "../../assets/js/drag/slide.mjs";
import { split, unpack } from "../../assets/js/drag/unpack.mjs";

const QUICK = { wait: 0.1, step: 0.01, slow: false };
const SLOW = { wait: 0.5, step: 0.5, slow: true };

/** @param {number} at @param {number} heading @param {number[]} known */
const track = (at, heading, known = []) => ({
  low: 0,
  high: 100,
  at,
  heading,
  known: new Set(known),
});
/** @param {number} from @param {number} to */
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, step) => from + step);

test("a press asks for the nearest positions on both sides", () => {
  assert.deepEqual(wanted(track(50, 0), QUICK).slice(0, 5), [50, 49, 51, 48, 52]);
  assert.ok(wanted(track(1, 0), QUICK).every((position) => position >= 0));
});

test("a moving slider asks mostly for what lies ahead, and further over a slow network", () => {
  const near = wanted(track(50, 1), QUICK);
  assert.ok(near.filter((each) => each > 50).length >= 3 * near.filter((each) => each < 50).length);
  assert.ok(Math.max(...wanted(track(50, 1), { ...QUICK, wait: 0.25 })) > Math.max(...near));
});

test("over a slow network, it starts from where the slider will be, but leaves none out", () => {
  const due = wanted(track(50, 1), QUICK);
  assert.equal(due[0], 56);
  assert.ok(range(50, 70).every((position) => due.includes(position)));
});

test("nothing is asked for while enough lies ahead", () => {
  assert.deepEqual(wanted(track(50, 1, range(40, 80)), QUICK), []);
  assert.equal(wanted(track(65, 1, range(40, 80)), QUICK)[0], 81);
});

test("slow work gives the slider's own position, and then goes from coarse to fine", () => {
  /** @type {number[]} */
  const known = [];
  while (known.length < 9) known.push(wanted(track(37, 1, known), SLOW)[0]);
  assert.equal(known[0], 37);
  assert.deepEqual(
    known.slice(1, 8).toSorted((a, b) => a - b),
    [0, 16, 32, 48, 64, 80, 96],
  );
  assert.equal(known[8], 40);
});

test("a stream is given up only for a quicker way to the slider's position", () => {
  const stream = { due: range(51, 90), begun: true, aimed: false };
  assert.ok(!outrun(track(55, 1), QUICK, stream));
  assert.ok(outrun(track(85, 1), QUICK, stream));
  assert.ok(outrun(track(10, -1), QUICK, stream));
  assert.ok(!outrun(track(10, -1, [10]), QUICK, stream));
  assert.ok(!outrun(track(10, -1), QUICK, { ...stream, begun: false, aimed: true }));
  assert.ok(outrun(track(52, 1), SLOW, stream));
});

test("the nearest answer is drawn, if it is nearer than what is there", () => {
  assert.equal(nearer(track(60, 1, [40, 58, 70]), 50), 58);
  assert.equal(nearer(track(52, 1, [40, 58, 70]), 50), null);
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
 */
function sliding(most) {
  const seen = { drawn: [50], chased: 0, open: 0 };
  const tick = () => new Promise((done) => setImmediate(done));
  /** @type {import("../../assets/js/drag/slide.mjs").World} */
  const world = {
    async ask(positions, signal) {
      let left = Math.min(most, positions.length);
      seen.open++;
      const body = new ReadableStream({
        async pull(controller) {
          await tick();
          if (left-- > 0 && !signal.aborted) return controller.enqueue(frame());
          seen.open--;
          controller.close();
        },
      });
      return new Response(body, { headers: { "Content-Type": "application/octet-stream" } });
    },
    draw: (_, position) => seen.drawn.push(position),
    chase: () => seen.chased++,
    pace: { ...QUICK },
  };
  const rest = async () => {
    for (let quiet = 0; quiet < 5; quiet = seen.open ? 0 : quiet + 1) await tick();
  };
  return { slide: new Slide(world, { low: 0, high: 100, drawn: 50 }), seen, rest };
}

test("once answers are ahead, every move draws its own at once", async () => {
  const { slide, seen, rest } = sliding(64);
  slide.moveTo(50);
  await rest();
  for (const position of range(51, 58)) slide.moveTo(position);
  assert.deepEqual(seen.drawn, range(50, 58));
  slide.hangUp();
});

test("the last position wins, however slow the server", async () => {
  const { slide, seen, rest } = sliding(1);
  for (const position of [60, 90, 13]) slide.moveTo(position);
  await rest();
  assert.equal(seen.drawn.at(-1), 13);
});

test("a server that streams nothing is asked plainly", async () => {
  const { slide, seen, rest } = sliding(0);
  slide.moveTo(51);
  await rest();
  slide.moveTo(52);
  assert.deepEqual([seen.chased, seen.drawn], [2, [50]]);
});
