import { INDEX_MASK, bitsOf, stores } from './slots';

/** Eight slots take a whole number of bytes, and up to this width they lie in two loads. */
const MAX_WIDTH = 8;
const SLOTS = 8;

/** The loop for narrow slots of one width, each lowest bit first, with one case for each width. */
export function packedLoop(): string {
  const cases = Array.from({ length: MAX_WIDTH }, (_, at) => caseOf(at + 1));
  return `export const MAX_UNROLLED_WIDTH = ${MAX_WIDTH};

    /** Fills \`data[from..stop)\`, ${SLOTS} slots at a time, from byte \`offset\` on. It may load 3 bytes past them. */
    export function unpackNarrow(
      view: DataView, offset: number, width: number, data: Float64Array, from: number, stop: number,
    ): void {
      switch (width) {
        ${cases.join('\n')}
      }
    }`;
}

function caseOf(width: number): string {
  const slots = Array.from({ length: SLOTS }, (_, slot) => bitsOf(['low', 'high'], slot * width, width));
  return `case ${width}:
    for (let at = offset, next = from; next < stop; at += ${width}, next += ${SLOTS}) {
      const low = view.getInt32(at, true);
      ${SLOTS * width > 32 ? 'const high = view.getInt32(at + 4, true);\n' : ''}const to = next & ${INDEX_MASK};
      ${stores(slots)}
    }
    break;`;
}
