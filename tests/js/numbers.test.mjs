import assert from "node:assert/strict";
import { test } from "node:test";
import {
  explained,
  hasDecimalComma,
  read,
  writesCommas,
  written,
} from "../../assets/js/numbers/reading.mjs";

test("a number with one meaning is read in either habit", () => {
  const meant = {
    "3,25": 3.25,
    3.25: 3.25,
    "0,5": 0.5,
    ",5": 0.5,
    "5,": 5,
    "0,125": 0.125,
    0.125: 0.125,
    "1234,567": 1234.567,
    "1,2500": 1.25,
    "1,250.5": 1250.5,
    "1.250,5": 1250.5,
    "1 250": 1250,
    "1\u202f250,5": 1250.5,
    "1'250.5": 1250.5,
    "1,250,000": 1250000,
    "1.250.000": 1250000,
    "12,50,000": 1250000,
    " −3,5 ": -3.5,
    "+7": 7,
    "1,250E3": 1250,
    "2e-9": 2e-9,
    "３，２５": 3.25,
  };
  for (const [text, value] of Object.entries(meant)) {
    for (const commas of [false, true])
      assert.deepEqual(read(text, { commas }), { values: [value] }, text);
  }
});

test("1,250 is always in doubt, and 1.250 for those who write decimal commas", () => {
  assert.deepEqual(read("1,250").values, [1.25, 1250]);
  assert.deepEqual(read("-600,000").values, [-600000, -600]);
  assert.deepEqual(read("1.250").values, [1.25]);
  assert.deepEqual(read("1.250", { commas: true }).values, [1.25, 1250]);
  assert.deepEqual(
    [1.25, 1250].map((each, _, both) => explained(each, both)),
    ["1.25 (between 1 and 2)", "1250 (thousands)"],
  );
  assert.deepEqual(["3,25", "1.250,5", "1,250", "1.250.000", "3.25"].filter(hasDecimalComma), [
    "3,25",
    "1.250,5",
  ]);
  assert.equal(writesCommas(["en-GB", "en_US@posix"]), false);
  assert.equal(writesCommas(["en-GB", "de"]), true);
});

test("what is no number is refused, and a blank is not", () => {
  const texts = [
    "-",
    ",",
    "e5",
    "1,2,3",
    "1.2.3",
    "1,25.5",
    "1 5",
    "1,250 000",
    "3 kg",
    "85%",
    "10²",
    "1/2",
    "0x10",
    "Infinity",
    "1e999",
    "1e-999",
    "3-4",
    "--3",
  ];
  for (const text of texts) assert.match(read(text).fault ?? "", /such as 3.25 or 3,25/, text);
  assert.deepEqual(read("  "), { values: [] });
});

test("a count has no decimals, and keeps to its range", () => {
  const count = { whole: true, least: 2, most: 1e6 };
  for (const text of ["2,000", "2.000", "2 000", "2000,0", "2e3"])
    assert.deepEqual(read(text, count).values, [2000], text);
  for (const text of ["2,5", "1", "2e6"])
    assert.equal(read(text, count).fault, "Type a whole number from 2 up to 1 000 000.");
});

test("no number that Intl writes is misread, and none that a field shows", () => {
  let seed = 1;
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  for (const language of ["en", "en-IN", "de", "de-CH", "fr", "es", "sv", "pt-BR", "pl"]) {
    const format = new Intl.NumberFormat(language, { maximumFractionDigits: 6 });
    for (let n = 0; n < 1000; n++) {
      const value = Number(((random() - 0.3) * 10 ** (n % 9)).toFixed(n % 5)) + 0;
      const text = format.format(value);
      assert.ok(read(text, { commas: writesCommas([language]) }).values.includes(value), text);
      const any = (random() - 0.5) * 10 ** ((n % 60) - 30);
      assert.deepEqual(read(written(any)).values, [any]);
    }
  }
});
