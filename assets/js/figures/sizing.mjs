/** Fits a figure to a size, and to how the user has turned or zoomed it on the page. */

/** @typedef {Record<string, unknown> & {height?: number, scene?: object}} Layout */

/** In pixels, at which the lettering prints at about 7 points. */
export const SIZES = {
  "Page width (170 mm)": { width: 840, height: 540 },
  "One column (85 mm)": { width: 420, height: 480 },
  "Slide (16:9)": { width: 1120, height: 630 },
};
const LEGEND = 60;

/**
 * @param {Layout} layout as the server made it; a `height` there is what its panels need
 * @param {Layout} shown the same plot's layout on the page
 * @param {{width: number, height: number}} size
 */
export function fitted(layout, shown, { width, height }) {
  /** @type {Layout} */
  const views = {};
  for (const [name, kept] of Object.entries({ xaxis: "range", yaxis: "range", scene: "camera" })) {
    const [own, theirs] = [layout[name], Object(shown[name])];
    if (own && theirs[kept] && (name === "scene" || shown.dragmode !== false)) {
      views[name] = { ...own, [kept]: theirs[kept] };
    }
  }
  return { ...layout, ...views, width, height: layout.height ? layout.height + LEGEND : height };
}
