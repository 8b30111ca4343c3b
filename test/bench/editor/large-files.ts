import { closeSync, openSync, writeFileSync } from 'node:fs';
import { postingList } from '../../../scripts/samples/invented-lists';
import { joinSources } from '../../../src/core/bits/pieces';
import { SEGMENT_VALUES } from '../../../src/core/convert/segments';
import { ContainerWriter } from '../../../src/core/formats/container/write';
import { VALUES_ONLY } from '../../../src/core/formats/parts';
import { encodeValues } from '../../../src/core/layout/layout';
import { parseLayout } from '../../../src/core/layout/spec';
import { finish } from '../../../src/core/work';
import { writeAtomically } from '../../../src/node/atomic-write';
import { FileSpool } from '../../../src/node/file-spool';

/** Large files repeat the gaps of one segment, which take a little over a byte each. */
const STRETCH = postingList(SEGMENT_VALUES, 12, 1);
const LAYOUT = parseLayout('vbyte:gaps=diff');
const ENCODED = encodeValues(LAYOUT, STRETCH);
const SPAN = Number(STRETCH.get(SEGMENT_VALUES - 1));

export function valueAt(index: number): number {
  return Math.floor(index / SEGMENT_VALUES) * SPAN + Number(STRETCH.get(index % SEGMENT_VALUES));
}

/** A container of equal lists, each of at least `values` values. */
export function writeLargeContainer(path: string, lists: number, values: number): void {
  const spool = new FileSpool();
  const writer = new ContainerWriter(spool);
  for (let list = 0; list < lists; list++) {
    for (let segment = 0; segment * SEGMENT_VALUES < values; segment++) {
      writer.addSegment({ layout: LAYOUT, count: SEGMENT_VALUES, base: segment * SPAN, encoded: ENCODED });
    }
    writer.endStream();
  }
  finish(writeAtomically(path, writer.finish({ parts: VALUES_ONLY, names: joinSources([]) })));
  spool.close();
}

export function writeLargeStream(path: string, bytes: number): void {
  const descriptor = openSync(path, 'w');
  for (let written = 0; written < bytes; written += ENCODED.bytes.length)
    writeFileSync(descriptor, ENCODED.bytes);
  closeSync(descriptor);
}
