/** The corrections that were made to files, to be offered for the next with the same columns. */

/**
 * @typedef {{column?: string, name?: string} & Record<string, unknown>} Edit
 * @typedef {object} Entry
 * @property {string} key stands for the files' headings
 * @property {Edit[]} edits as components/uploads/edits.py takes them
 * @property {string} made stands for the data set that they led to
 */

/**
 * The entry to keep once a data set is stored, if there is anything to keep.
 * @param {Entry[]} entries
 * @param {Entry & {from: string | null}} stored `from` stands for the data set that was changed
 * @returns {Entry | null}
 */
export function remembered(entries, { key, edits, made, from }) {
  const earlier = entries.find((entry) => entry.made === from);
  if (!earlier) {
    const corrected = entries.some((entry) => entry.key === key && entry.edits.length);
    return corrected && !edits.length ? null : { key, edits, made };
  }
  // A data set knows its columns by the names that they were given, and a file by its own.
  const names = new Map(earlier.edits.filter((it) => it.name).map((it) => [it.column, it.name]));
  const columns = new Map([...names].map(([column, name]) => [name, column]));
  const later = edits.map((edit) => ({ ...edit, column: columns.get(edit.column) ?? edit.column }));
  return { key: earlier.key, edits: [...earlier.edits, ...later], made };
}
