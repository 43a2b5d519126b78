/** What a typed number means, in either habit of writing: 1,250.5 or 1.250,5. */

/**
 * @typedef {object} Expected
 * @property {boolean} [commas] the user may write decimal commas, so 1.250 is in doubt as 1,250 is
 * @property {boolean} [whole] it is a count
 * @property {number} [least]
 * @property {number} [most]
 */

/** @type {(decimal: string, thousands: string) => RegExp} */
const habit = (decimal, thousands) => {
  const grouped = `[1-9]\\d{0,2}(?<gap>[${thousands} '’])\\d{3}(?:\\k<gap>\\d{3})*`;
  const lakhs = `[1-9]\\d?(?:[${thousands}]\\d\\d)+[${thousands}]\\d{3}`;
  return new RegExp(
    `^(?<sign>[+-]?) ?(?<whole>${grouped}|${lakhs}|\\d*)` +
      `(?:[${decimal}](?<part>\\d*))?(?<power>e[+-]?\\d+)?$`,
  );
};
const [POINT, COMMA] = [habit(".", ","), habit(",", ".")];

/** @param {string} text */
function tidy(text) {
  // Only the full-width forms: to normalise everything would turn 10² into 102.
  const narrow = text.replace(/[！-～]/g, (each) => each.normalize("NFKC"));
  return narrow.replace(/[−–]/g, "-").replace(/\s+/g, " ").trim().toLowerCase();
}

/**
 * @param {string} text
 * @param {RegExp} pattern
 * @returns {{value: number, grouped: boolean}[]} one reading, or none
 */
function under(text, pattern) {
  const { sign, whole = "", part = "", power = "" } = pattern.exec(text)?.groups ?? {};
  const [digits, grouped] = [whole.replace(/\D/g, ""), /\D/.test(whole)];
  const value = Number(`${sign}${digits}.${part}${power}`);
  const vanished = value === 0 && /[1-9]/.test(digits + part);
  if (!Number.isFinite(value) || vanished || (grouped && power)) return [];
  return [{ value: value + 0, grouped }];
}

/**
 * What `text` may mean: nothing if it is blank, one number, or two between which only its writer
 * can choose. Otherwise there is a `fault`, which says what to type.
 * @param {string} text
 * @param {Expected} [expected]
 * @returns {{values: number[], fault?: string}}
 */
export function read(text, { commas, whole, least = -Infinity, most = Infinity } = {}) {
  const clean = tidy(text);
  if (!clean) return { values: [] };
  let found = [...under(clean, POINT), ...under(clean, COMMA)];
  if (found.length === 2) {
    // Nobody gives a count three decimals. And the point is the page's own decimal mark.
    if (whole && found.some(({ grouped }) => grouped)) found = found.filter((it) => it.grouped);
    else if (!commas && !clean.includes(",")) found.pop();
  }
  const fits = (/** @type {number} */ value) =>
    least <= value && value <= most && (!whole || Number.isInteger(value));
  const values = [...new Set(found.map(({ value }) => value))].sort((a, b) => a - b);
  if (values.some(fits)) return { values };
  const from = Number.isFinite(least) ? ` from ${written(least)}` : "";
  const range = from + (Number.isFinite(most) ? ` up to ${written(most)}` : "");
  const what = range || (whole ? "" : " such as 3.25 or 3,25, with no unit");
  return { values: [], fault: `Type a ${whole ? "whole " : ""}number${what}.` };
}

/**
 * A number as a field shows it. Spaces part its thousands, so that an edit leaves no doubt.
 * @param {number} value
 */
export function written(value) {
  if (value && Math.abs(value) < 1e-4) return value.toExponential();
  return String(value).replace(/^-?\d{5,}/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, " "));
}

/**
 * One of two readings, in words that are clear in either habit.
 * @param {number} value
 * @param {number[]} both
 */
export function explained(value, both) {
  if (both.every((each) => Math.abs(each) <= Math.abs(value)))
    return `${written(value)} (thousands)`;
  if (Number.isInteger(value)) return `${value} (exactly)`;
  return `${value} (between ${Math.floor(value)} and ${Math.ceil(value)})`;
}

/**
 * Whether `text` can only have been written with a decimal comma.
 * @param {string} text
 */
export const hasDecimalComma = (text) =>
  under(tidy(text), COMMA).length > under(tidy(text), POINT).length && text.includes(",");

/**
 * Whether any of these languages writes a decimal comma.
 * @param {readonly string[]} languages
 */
export function writesCommas(languages) {
  return languages.some((language) => {
    try {
      return (0.5).toLocaleString(language).includes(",");
    } catch {
      return false;
    }
  });
}
