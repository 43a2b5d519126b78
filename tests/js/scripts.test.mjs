import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

/** The scripts that Biome and tsc leave alone. This list only shrinks. */
const CLASSIC = `
  actions address cells controls decide draft draft-columns draft-form draft-status elements
  experiments files folds limits links lists native outbox plots recent scene
  server session sessions sheet shortlist theme working
`;
const root = fileURLToPath(new URL("../../assets", import.meta.url));
const files = readdirSync(root, { recursive: true }).map((name) => join(root, String(name)));

test("every new script is a module", () => {
  const classic = files.filter((file) => file.endsWith(".js")).map((file) => basename(file, ".js"));
  assert.deepEqual(classic.sort(), CLASSIC.trim().split(/\s+/));
});

test("the page loads every module, itself or through an import", () => {
  const modules = files.filter((file) => file.endsWith(".mjs"));
  const loaded = new Set(modules.filter((file) => file.endsWith(".page.mjs")));
  for (const file of loaded) {
    for (const [, path] of readFileSync(file, "utf8").matchAll(/"(\.[^"]+\.mjs)"/g)) {
      loaded.add(join(dirname(file), path));
    }
  }
  assert.deepEqual([...loaded].sort(), modules.sort());
});
