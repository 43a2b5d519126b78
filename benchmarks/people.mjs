/**
 * People who drag sliders with the page's own `Slide`, but draw nothing: see load.py.
 * Takes their number, the seconds, and the replicas' origins. Prints a line for each drag.
 */
import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { untried } from "../assets/js/drag/plan.mjs";
import { Slide } from "../assets/js/drag/slide.mjs";

const [people, seconds, ...origins] = process.argv.slice(2);
const [PERIOD, PAUSE, FRAME, MOVES] = [10_000, 100, 1000 / 60, 120];

/** @param {number} time */
const until = (time) => sleep(Math.max(0, time - performance.now()));

/**
 * Up to the end and back, as in drag.py, with priorities that nobody else has.
 * @param {string} origin
 * @param {import("../assets/js/drag/plan.mjs").Pace} pace
 */
async function drag(origin, pace) {
  const others = [0, 1].map(() => (1 + 99 * Math.random()).toFixed(1)).join(",");
  const record = { others, exact: 0, near: 0, release: 0 };
  /** @type {Record<number, string>} */
  const frames = {};
  const state = `rule=,,,0&w=50,${others}`;
  const slide = new Slide(
    {
      ask: (query, signal) =>
        fetch(`${origin}/_ahead/explore?${state}&slider=w.0&${query}`, { signal }),
      draw(frame, position) {
        frames[position] = createHash("sha1").update(frame).digest("hex");
      },
      chase() {
        throw new Error("A stream gave no answer.");
      },
      pace,
    },
    { low: 0, high: 100, at: 50, shown: true },
  );
  const start = performance.now() + PAUSE;
  slide.moveTo(50);
  for (let move = 1; move <= MOVES; move++) {
    await until(start + move * FRAME);
    const before = slide.drawn;
    slide.moveTo(100 - Math.abs(50 - move));
    await until(start + (move + 1) * FRAME);
    record.exact += Number(slide.drawn === slide.at);
    record.near += Number(slide.drawn !== before);
  }
  slide.end();
  const released = performance.now();
  const response = await fetch(`${origin}/_scene/explore?rule=,,,0&w=${slide.at},${others}`);
  const { texts } = await response.json();
  record.release = (performance.now() - released) / 1000;
  console.log(JSON.stringify({ ...record, frames, summary: texts.summary }));
}

/** @param {number} number */
async function person(number) {
  const pace = untried();
  const start = performance.now();
  for (let at = (number / Number(people)) * PERIOD; at < Number(seconds) * 1000; at += PERIOD) {
    await until(start + at);
    await drag(origins[number % origins.length], pace);
  }
}

await Promise.all(Array.from({ length: Number(people) }, (_, number) => person(number)));
