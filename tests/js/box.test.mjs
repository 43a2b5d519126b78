import assert from "node:assert/strict";
import { test } from "node:test";
import { fraction, moved, written } from "../../assets/js/views/decide/box.mjs";

/** @typedef {import("../../assets/js/views/decide/box.mjs").Factor} Factor */

/** @param {Factor["limit"]} limit @returns {Factor} */
const speed = (limit) => ({ name: "speed", place: 2, labels: [], limit, ends: [14, 18] });
/** @param {Factor["limit"]} limit @returns {Factor} */
const soil = (limit) => ({ name: "soil", place: 0, labels: ["", "a_b", "c"], limit, ends: null });

test("a box is written by place, less what limits nothing", () => {
  assert.equal(written([speed([0, null]), soil(["", "c"])]), "0_2,,0_");
  assert.equal(written([speed([null, null]), soil(["", "a_b", "c"])]), "any");
  assert.equal(written([speed(null), soil([])]), "_");
});

test("an edge opens at its end of the axis, and stops at the other edge", () => {
  assert.deepEqual(moved(speed([15, null]), 0, 0.51234), [16.05, null]);
  assert.deepEqual(moved(speed([15, 17]), 0, -0.2), [null, 17]);
  assert.deepEqual(moved(speed([15, 17]), 1, 0.1), [15, 15]);
  assert.deepEqual([fraction(speed([15, null]), 0), fraction(speed([15, null]), 1)], [0.25, 1]);
});
