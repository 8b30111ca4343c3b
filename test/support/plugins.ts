import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BitWriter } from '../../src/core/bits/writer';

export const PLUGINS_PAGE = readFileSync(join(__dirname, '../../docs/plugins.md'), 'utf8');

/** The module of the manual. */
export const STEPS = /```js\n([^]*?) *```/.exec(PLUGINS_PAGE)![1].replace(/^ {3}/gm, '');

/** The same codec as one long loop. */
export const LONG_STEPS = `export default {
  id: 'steps',
  unit(r) {
    r.setCount(r.bits(24, 'count', { role: 'header' }));
    for (let last = 0; r.left > 0; ) r.emit((last += r.bits([3, 6, 11, 20][r.bits(2, 'class', { role: 'selector' })], 'gap')));
  },
};`;

/** A list under that codec. Its gaps are never 0. */
export function stepsList(count: number): { bytes: Uint8Array; values: number[] } {
  const out = new BitWriter();
  out.write(count, 24);
  let last = 0;
  const values = Array.from({ length: count }, (_, index) => {
    const kind = ((index * index) % 7) % 3;
    const width = [3, 6, 11][kind];
    const gap = 1 + ((index * 37) % (2 ** width - 1));
    out.write(kind, 2);
    out.write(gap, width);
    return (last += gap);
  });
  return { bytes: out.toBytes().slice(), values };
}
