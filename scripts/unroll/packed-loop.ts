import { INDEX_MASK, bitsOf, stores } from './slots';

/** Wider slots are rare, and cost less for each bit anyway. */
const MAX_WIDTH = 8;
/** This many slots take a whole number of bytes at any width. */
const SLOTS = 16;

/** The loop for narrow slots of one width, each lowest bit first, with one case for each width. */
export function packedLoop(): string {
  const cases = Array.from({ length: MAX_WIDTH }, (_, at) => caseOf(at + 1));
  return `export const MAX_UNROLLED_WIDTH = ${MAX_WIDTH};
    export const UNROLLED_SLOTS = ${SLOTS};

    /** Fills \`data[from..stop)\`, ${SLOTS} slots at a time, from byte \`offset\` on. It may load 2 bytes past them. */
    export function unpackNarrow(
      view: DataView, offset: number, width: number, data: Float64Array, from: number, stop: number,
    ): void {
      switch (width) {
        ${cases.join('\n')}
      }
    }`;
}

function caseOf(width: number): string {
  const words = Array.from({ length: Math.ceil((SLOTS * width) / 32) }, (_, word) => `word${word}`);
  const loads = words.map(
    (name, word) => `const ${name} = view.getInt32(${word === 0 ? 'at' : `at + ${4 * word}`}, true);`,
  );
  const slots = Array.from({ length: SLOTS }, (_, slot) => bitsOf(words, slot * width, width));
  return `case ${width}:
    for (let at = offset, next = from; next < stop; at += ${(SLOTS * width) / 8}, next += ${SLOTS}) {
      ${loads.join('\n')}
      const to = next & ${INDEX_MASK};
      ${stores(slots)}
    }
    break;`;
}
