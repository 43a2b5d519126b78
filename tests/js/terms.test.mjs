import assert from "node:assert/strict";
import { test } from "node:test";
import { pieces, used } from "../../assets/js/help/terms.mjs";

/** @param {string} name @param {string} pattern */
const term = (name, pattern = "") => ({ name, pattern, meaning: "", marked: true });
const [front, other, p] = [term("Front"), term("Vorob'ev front"), term("p-value", "p(?=\\s[=<])")];

test("a term is a whole word, in either case and number", () => {
  assert.deepEqual(used("Two fronts differ.", [front, p]), [front]);
  assert.deepEqual(used("A frontier, up-front, front_1, époque p", [front, p]), []);
  assert.deepEqual(used("Clear (p = 0.01).", [front, p]), [p]);
});

test("the pieces are the text, with each term once and the longer of two that overlap", () => {
  const text = "Vorob'ev front <b> and front, p < 0.1, p < 0.2";
  const cut = pieces(text, [front, other, p]);
  assert.equal(cut.map((piece) => piece.text).join(""), text);
  assert.deepEqual(
    cut.flatMap((piece) => piece.term ?? []),
    [other, p],
  );
});
