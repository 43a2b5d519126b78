/** Finds the terms of components/page/glossary.py in text. */

/** @typedef {{name: string, meaning: string, pattern: string, marked: boolean}} Term */

/** @param {Term} term */
const finder = ({ name, pattern }) =>
  new RegExp(`(?<![\\p{L}\\d_-])(?:${pattern || `${name}s?`})(?![\\p{L}\\d_-])`, "iu");

/**
 * The terms that a text uses.
 * @param {string} text
 * @param {Term[]} terms
 */
export const used = (text, terms) => terms.filter((term) => finder(term).test(text));

/**
 * A text in pieces, with the first use of each term apart from the rest.
 * @param {string} text
 * @param {Term[]} terms
 * @returns {{text: string, term?: Term}[]}
 */
export function pieces(text, terms) {
  const found = terms
    .flatMap((term) => {
      const match = finder(term).exec(text);
      return match ? [{ term, start: match.index, end: match.index + match[0].length }] : [];
    })
    .sort((a, b) => a.start - b.start || b.end - a.end);
  const cut = [];
  let done = 0;
  for (const { term, start, end } of found) {
    if (start < done) continue;
    cut.push({ text: text.slice(done, start) }, { text: text.slice(start, end), term });
    done = end;
  }
  return [...cut, { text: text.slice(done) }].filter((piece) => piece.text);
}
