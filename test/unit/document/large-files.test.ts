import assert from 'node:assert/strict';
import { joinSources } from '../../../src/core/bits/pieces';
import { type ByteSource, memorySource } from '../../../src/core/bits/source';
import { MemorySpool } from '../../../src/core/bits/spool';
import { addressOf } from '../../../src/core/bits/span';
import { CODECS } from '../../../src/core/codecs/registry';
import { Segmenter } from '../../../src/core/convert/segments';
import { decodeStream } from '../../../src/core/decode/stream';
import { explainWindow } from '../../../src/core/decode/window';
import { ContainerWriter } from '../../../src/core/formats/container/write';
import { openContainer } from '../../../src/core/formats/open';
import { IDS, VALUES_ONLY } from '../../../src/core/formats/parts';
import { IntList } from '../../../src/core/int-list';
import { rawStream } from '../../../src/core/layout/layout';
import { parseLayout } from '../../../src/core/layout/spec';
import { finish } from '../../../src/core/work';
import { StreamIndex } from '../../../src/document/stream-index';
import { encode, fieldsOf, streamOfValues, valuesOf } from '../../support/codec-checks';

const PAGE = 2 ** 16;
const VALUES = Array.from({ length: 700 }, (_, at) => 1 + at * 5 + (at % 4));

/** One page, over and over. It counts how many were asked for. */
function repeating(bytes: Uint8Array, length: number): ByteSource & { pagesRead: number } {
  return {
    length,
    pagesRead: 0,
    page(offset) {
      this.pagesRead++;
      const start = offset - (offset % bytes.length);
      return { start, bytes: bytes.subarray(0, length - start) };
    },
  };
}

describe('offsets past 2^32', () => {
  for (const [limit, edge] of [
    ['2^32 bits', 2 ** 29],
    ['2^32 bytes', 2 ** 32],
  ] as const) {
    it(`decodes and explains every codec across ${limit}`, () => {
      for (const { id } of CODECS) {
        const bytes = encode(id, VALUES);
        const offset = edge - Math.floor(bytes.length / 2);
        const source = joinSources([repeating(new Uint8Array(PAGE), offset), memorySource(bytes)]);
        const stream = rawStream(parseLayout(id), source, { offset, count: VALUES.length });
        assert.deepEqual(valuesOf(stream), VALUES, id);
        const placed =
          (shift: number) =>
          ({ bits, spans }: ReturnType<typeof fieldsOf>[number]) => [
            bits,
            spans.map((span) => addressOf(span).byte - shift),
          ];
        assert.deepEqual(
          fieldsOf([explainWindow(stream, 600)]).map(placed(offset)),
          fieldsOf([explainWindow(streamOfValues(id, VALUES), 600)]).map(placed(0)),
          id,
        );
      }
    });
  }

  it('reaches a list that lies past 2^32 bytes of a container', () => {
    const writer = new ContainerWriter(new MemorySpool());
    writer.keepSegments(repeating(new Uint8Array(PAGE), 2 ** 32 + 5), 0, 2 ** 32 + 5, 2 ** 33);
    writer.endStream();
    const segmenter = new Segmenter(parseLayout('gamma'), IDS, (segment) => writer.addSegment(segment));
    segmenter.add(IntList.from(VALUES));
    segmenter.flush();
    writer.endStream();
    const source = writer.finish({ parts: VALUES_ONLY, names: joinSources([]) });
    const file = openContainer({ source, name: '', sibling: () => undefined })!;
    assert.equal(file.streamOf(0, 'values').count, 2 ** 33);
    assert.ok(file.streamOf(1, 'values').start > 2 ** 35);
    assert.deepEqual(decodeStream(file.streamOf(1, 'values')).diagnostics, []);
    assert.deepEqual(valuesOf(file.streamOf(1, 'values')), VALUES);
  });

  it('seeks to an index past 2^32 without reading what lies before it', () => {
    const source = repeating(
      Uint8Array.from({ length: PAGE }, (_, at) => at % 256),
      2 ** 33,
    );
    const index = new StreamIndex(rawStream(parseLayout('plain:width=8'), source));
    const wanted = 2 ** 32 + 77;
    const { values } = explainWindow(index.stream, wanted, finish(index.approach(wanted - 512)));
    assert.equal(values.find((value) => value.index === wanted)?.value, '77');
    assert.ok(source.pagesRead < 2000);
  });
});

describe('checkpoints', () => {
  const length = 30_000_000;

  it('draw the first window from the first page alone', () => {
    const source = repeating(new Uint8Array(PAGE).fill(3), length);
    const page = source.page.bind(source);
    source.page = (offset) => (assert.ok(offset < PAGE), page(offset));
    assert.equal(explainWindow(rawStream(parseLayout('vbyte:gaps=diff'), source), 0).values[9].value, '30');
  });

  it('stay few, and let any window be drawn from the pages near it', () => {
    const source = repeating(new Uint8Array(PAGE).fill(3), length);
    const index = new StreamIndex(rawStream(parseLayout('vbyte:gaps=diff'), source));
    finish(index.complete());
    assert.equal(index.estimatedCount, length);
    assert.ok(index.checkpoints.length <= 2048);
    for (const wanted of [0, 12_345_678, length - 1]) {
      const touched = new Set<number>();
      const page = source.page.bind(source);
      source.page = (offset) => (touched.add(Math.floor(offset / PAGE)), page(offset));
      const { values } = explainWindow(
        index.stream,
        wanted,
        finish(index.approach(Math.max(0, wanted - 512))),
      );
      assert.equal(values.find((value) => value.index === wanted)?.value, String(3 * (wanted + 1)));
      assert.ok(touched.size <= 2);
    }
  });
});
