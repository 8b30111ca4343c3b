import assert from 'node:assert/strict';
import { memorySource, readBytes } from '../../../src/core/bits/source';
import { MemorySpool } from '../../../src/core/bits/spool';
import { Segmenter } from '../../../src/core/convert/segments';
import { ContainerWriter } from '../../../src/core/formats/container/write';
import { openContainer } from '../../../src/core/formats/open';
import { IDS, VALUES_ONLY } from '../../../src/core/formats/parts';
import { IntList } from '../../../src/core/int-list';
import { parseLayout } from '../../../src/core/layout/spec';
import { valuesOf } from '../../support/codec-checks';

const LISTS = 300_000;
/** Every so many lists has values. The rest are empty, which is quick. */
const SPACING = 997;
const VALUES = 1000;

class CountingSpool extends MemorySpool {
  bytes = 0;

  override write(bytes: Uint8Array): void {
    this.bytes += bytes.length;
    super.write(bytes);
  }
}

describe('a container of very many lists', () => {
  it('spools its directory and names between its segments, and reads back whole', () => {
    const valuesAt = (list: number) =>
      list % SPACING === 0 ? Array.from({ length: VALUES }, (_, at) => list + at) : [];
    const layout = parseLayout('plain');
    const spool = new CountingSpool();
    const writer = new ContainerWriter(spool);
    const names = writer.createNameWriter();
    for (let list = 0; list < LISTS; list++) {
      names.add(`term ${list}`);
      const segmenter = new Segmenter(layout, IDS, (segment) => writer.addSegment(segment));
      segmenter.add(IntList.from(valuesAt(list)));
      segmenter.flush();
      writer.endStream();
    }
    assert.ok(spool.bytes > 25 * LISTS, `only ${spool.bytes} bytes left the writer before the end`);

    const source = writer.finish({ parts: VALUES_ONLY, names: names.finish() });
    const copy = memorySource(readBytes(source, 0, source.length));
    const file = openContainer({ source: copy, name: '', sibling: () => undefined })!;
    assert.deepEqual([file.listCount, ...file.diagnostics, ...(file.verify?.() ?? [])], [LISTS]);
    for (let list = 0; list < LISTS; list += SPACING) {
      assert.equal(file.nameOf(list), `term ${list}`);
      assert.deepEqual(valuesOf(file.streamOf(list, 'values')), valuesAt(list));
      assert.equal(file.streamOf(list + 1, 'values').count, 0);
    }
  });
});
