import type { ByteSource } from '../../src/core/bits/source';
import { MemorySpool } from '../../src/core/bits/spool';
import { Segmenter } from '../../src/core/convert/segments';
import { ContainerWriter } from '../../src/core/formats/container/write';
import { VALUES, VALUES_ONLY } from '../../src/core/formats/parts';
import type { IntList } from '../../src/core/int-list';
import { parseLayout } from '../../src/core/layout/spec';

/** A container in which every list has a layout of its own. */
export function containerOf(lists: readonly { name?: string; spec: string; values: IntList }[]): ByteSource {
  const writer = new ContainerWriter(new MemorySpool());
  const names = writer.createNameWriter();
  for (const { name, spec, values } of lists) {
    const segmenter = new Segmenter(parseLayout(spec), VALUES, (segment) => writer.addSegment(segment));
    segmenter.add(values);
    segmenter.flush();
    writer.endStream();
    names.add(name);
  }
  return writer.finish({ parts: VALUES_ONLY, names: names.finish() });
}
