import assert from "node:assert/strict";
import { test } from "node:test";
import { pathThrough, pixels } from "../../assets/js/plots/paths.mjs";

test("a gap lifts the pen", () => {
  const axis = { c2p: (/** @type {number} */ value) => value / 3, _offset: 0, _length: 9 };
  const x = pixels([0, 1, null, 6, 9], axis);
  assert.equal(pathThrough(x, [0, 5, 5, 5, 0]), "M0,0L0.3,5M2,5L3,0");
});

test("points on the straight way are left out, but not a corner or a turning back", () => {
  assert.equal(pathThrough([0, 1, 2, 2, 2], [0, 0, 0, 1, 2]), "M0,0L2,0L2,2");
  assert.equal(pathThrough([0, 5, 2], [0, 0, 0]), "M0,0L5,0L2,0");
});
