import { shiftsOf } from '../../src/core/codecs/word/flat-rows';
import type { SelectorTable } from '../../src/core/codecs/word/selector-table';
import type { Slots } from '../../src/core/codecs/word/slots';
import { INDEX_MASK, bitsOf, stores } from './slots';

/** A wider slot is left to the plain decoder. */
const MAX_WIDTH = 31;

/** The tuned loop of a Simple code in its usual dialect, with one case for each selector. */
export function wordLoop(name: string, { wordBits, rows }: SelectorTable): string {
  const halves = wordBits === 32 ? ['word'] : ['low', 'high'];
  const loads = halves.map(
    (half, at) => `const ${half} = view.getInt32(${at === 0 ? 'at' : 'at + 4'}, true);`,
  );
  const cases = rows.map((row, selector) =>
    row.widths[0] > MAX_WIDTH ? '' : `case ${selector}: // ${row.label}\n${caseOf(row, halves)}\n`,
  );
  return `import type { Buffers } from '../../decode/batch';

    export function ${name}(batch: Buffers): void {
      const { view, data, stop } = batch;
      const lastWord = batch.end - ${wordBits / 8};
      let at = batch.position >>> 3;
      let filled = batch.filled;
      words: for (; at <= lastWord; at += ${wordBits / 8}) {
        ${loads.join('\n')}
        const to = filled & ${INDEX_MASK};
        switch (${halves.at(-1)} >>> 28) {
          ${cases.join('')}
          default:
            break words;
        }
      }
      batch.position = at * 8;
      batch.filled = filled;
    }`;
}

function caseOf(row: Slots, halves: string[]): string {
  const { widths, spareBits } = row;
  const shifts = shiftsOf(row, 'msb', 0);
  const end = `to + ${widths.length}`;
  const isRun = widths[0] === 0;
  const spare = isRun ? `low | (${bitsOf(halves, 32, 28)})` : bitsOf(halves, 0, spareBits);
  const slots = isRun
    ? `data.fill(0, to, ${end});`
    : stores(widths.map((width, slot) => bitsOf(halves, shifts[slot], width)));
  return `if (${end} > stop${spareBits > 0 ? ` || (${spare}) !== 0` : ''}) break words;
    ${slots}
    filled = ${end};
    break;`;
}
