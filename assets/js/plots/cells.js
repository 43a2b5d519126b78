// The cells of a map that lies on a slice: see components/figures/map.py. Each stands for a point
// with a value in every objective, which would be megabytes to send.
(function (polar) {
  "use strict";

  /** A cell's point in the frame. */
  function scaled({ pair, across, up, tilt }, row, column) {
    const radius = Math.hypot(across[column], up[row]);
    const point = tilt.map((share) => share * radius);
    [point[pair[0]], point[pair[1]]] = [across[column], up[row]];
    return point;
  }

  /** Give a trace's cells their values in the user's units, for its hover template. */
  function fill(trace) {
    const slice = trace.meta?.slice;
    if (!slice || slice.tilt.length === 2) return;
    const value = (z, m) => {
      const linear = slice.origin[m] + z * slice.width[m];
      return slice.logs[m] ? Math.exp(linear) : linear;
    };
    trace.customdata = slice.up.map((_, row) =>
      slice.across.map((_, column) => scaled(slice, row, column).map(value)),
    );
  }

  /** The sliders that point at a hovered cell. */
  function weights({ data, pointNumber }) {
    const slice = data.meta?.slice;
    if (!slice) return null;
    const point = scaled(slice, ...pointNumber);
    return point.map((z) => (slice.largest * z) / Math.max(...point));
  }

  polar.cells = { fill, weights };
})((window.polar ??= {}));
