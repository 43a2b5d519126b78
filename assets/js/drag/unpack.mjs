/** Reads the frames of components/server/packed_moves.py. */

/**
 * @typedef {{count: number, offset: number, scale: number}} Packed
 * @typedef {Record<string, unknown>} Move
 * @typedef {{moves?: Record<string, Move[]>, texts?: Record<string, string>, problem?: string}} Answer
 */

const HEAD = 8;

/**
 * Cuts bytes into whole frames, however the network has cut them.
 * @param {Uint8Array} held the bytes left over from before
 * @param {Uint8Array} chunk
 * @returns {{frames: Uint8Array[], rest: Uint8Array}}
 */
export function split(held, chunk) {
  let rest = new Uint8Array(held.length + chunk.length);
  rest.set(held);
  rest.set(chunk, held.length);
  const frames = [];
  while (rest.length >= HEAD) {
    const [letters, numbers] = counts(rest);
    const size = HEAD + letters + 3 * numbers;
    if (rest.length < size) break;
    frames.push(rest.subarray(0, size));
    rest = rest.subarray(size);
  }
  return { frames, rest };
}

/**
 * Whether the server has left a position out, as too late.
 * @param {Uint8Array} frame
 */
export const skipped = (frame) => frame.length === HEAD;

/**
 * @param {Uint8Array} frame
 * @returns {Answer} with null for a gap in a line, as in JSON
 */
export function unpack(frame) {
  const [letters, numbers] = counts(frame);
  /** @type {Answer} */
  const answer = JSON.parse(new TextDecoder().decode(frame.subarray(HEAD, HEAD + letters)));
  const planes = frame.subarray(HEAD + letters);
  const bits = new Uint32Array(numbers);
  for (let i = 0, code = 0; i < numbers; i++) {
    code += planes[i] | (planes[numbers + i] << 8) | (planes[2 * numbers + i] << 16);
    code &= 0xffffff;
    bits[i] = code << 8;
  }
  const shares = new Float32Array(bits.buffer);
  let next = 0;
  for (const move of Object.values(answer.moves ?? {}).flat()) {
    for (const key of ["x", "y"]) {
      if (Array.isArray(move[key])) continue;
      const { count, offset, scale } = /** @type {Packed} */ (move[key]);
      const values = new Array(count);
      for (let i = 0; i < count; i++, next++) {
        values[i] = Number.isNaN(shares[next]) ? null : offset + scale * shares[next];
      }
      move[key] = values;
    }
  }
  return answer;
}

/** @param {Uint8Array} frame */
function counts(frame) {
  const view = new DataView(frame.buffer, frame.byteOffset, HEAD);
  return [view.getUint32(0, true), view.getUint32(4, true)];
}
