import assert from "node:assert/strict";
import { test } from "node:test";
import { remembered } from "../../assets/js/views/data/corrections.mjs";

const first = { key: "headings", edits: [{ column: "c", name: "cost" }], made: "one" };

test("a later upload's corrections replace the earlier, but none do not", () => {
  const later = { key: "headings", edits: [{ column: "c", log: true }], made: "two" };
  assert.deepEqual(remembered([first], { ...later, from: null }), later);
  assert.equal(remembered([first], { ...later, edits: [], from: null }), null);
});

test("changes to a stored data set follow those to its file, under the file's names", () => {
  const edits = [
    { column: "cost", name: "price" },
    { column: "y", maximised: true },
  ];
  assert.deepEqual(remembered([first], { key: "other", edits, made: "two", from: "one" }), {
    key: "headings",
    edits: [...first.edits, { column: "c", name: "price" }, { column: "y", maximised: true }],
    made: "two",
  });
});
