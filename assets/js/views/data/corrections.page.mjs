/** Keeps the corrections in this browser. The server keeps none. */
import { remembered } from "./corrections.mjs";

const list = polar.remembered("corrections");
const entries = () =>
  /** @type {import("./corrections.mjs").Entry[]} */ (list.entries()).filter(({ edits }) =>
    Array.isArray(edits),
  );

polar.corrections = {
  offered: (signature) => entries().find(({ key }) => key === signature)?.edits ?? [],
  note(stored) {
    const entry = remembered(entries(), stored);
    if (entry) list.note(entry);
  },
};
