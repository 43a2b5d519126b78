import assert from "node:assert/strict";
import { test } from "node:test";
import { fitted } from "../../assets/js/figures/sizing.mjs";

const SIZE = { width: 400, height: 300 };

test("a figure takes the chosen size, and the zoom and the camera of the page", () => {
  const layout = { xaxis: { range: [0, 9], title: "cost" }, scene: { camera: 1, aspect: "cube" } };
  const shown = { xaxis: { range: [2, 3], title: "dark" }, scene: { camera: 2 }, width: 77 };
  assert.deepEqual(fitted(layout, shown, SIZE), {
    xaxis: { range: [2, 3], title: "cost" },
    scene: { camera: 2, aspect: "cube" },
    ...SIZE,
  });
});

test("a plot that cannot be zoomed keeps the ranges that suit its new width", () => {
  const shown = { xaxis: { range: [0, 5] }, dragmode: false };
  assert.deepEqual(fitted({ xaxis: { range: [0, 4] } }, shown, SIZE), {
    xaxis: { range: [0, 4] },
    ...SIZE,
  });
});

test("rows of panels keep the height that they need", () => {
  assert.ok(fitted({ height: 700 }, {}, SIZE).height > 700);
});
