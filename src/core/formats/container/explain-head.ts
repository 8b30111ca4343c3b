import type { ByteSource } from '../../bits/source';
import type { Stream } from '../../decode/stream';
import { formatHex, formatInt, plural } from '../../wording';
import { headerStream } from '../header-stream';
import { FIXED_BYTES, FLAG_FREQUENCIES, type FixedHeader, MAGIC } from './head';

/** A container's header and tables, field by field. */
export function explainHead(
  source: ByteSource,
  fixed: FixedHeader,
  specs: readonly string[],
  directoryBytes: number,
): Stream {
  const bytes = FIXED_BYTES + fixed.layoutBytes + directoryBytes + fixed.nameBytes;
  return headerStream(source, bytes, (header) => {
    header.bits(MAGIC.length * 8, 'magic', 'marks a Bitstream container');
    header.word(2, 'version', (version) => `version ${version} of the format`);
    header.word(1, 'flags', (flags) => `the lists have ${flags & FLAG_FREQUENCIES ? '' : 'no '}frequencies`);
    header.word(1, 'width', (width) => `each number in the directory takes ${plural(width, 'byte')}`);
    header.word(4, 'lists', (lists) => `the file holds ${plural(lists, 'list')}`);
    header.word(8, 'documents', (count) =>
      count === 0 ? 'not stated' : `every id lies below ${formatInt(count)}`,
    );
    header.word(4, 'layout bytes', (size) => `the layout table takes ${plural(size, 'byte')}`);
    header.word(4, 'name bytes', (size) =>
      size === 0 ? 'the lists have no names' : `the names take ${plural(size, 'byte')}`,
    );
    header.word(
      4,
      'tables CRC',
      (sum) => `${formatHex(sum, 8)} for the layout table, directory and names`,
      'checksum',
    );
    header.word(4, 'header CRC', (sum) => `${formatHex(sum, 8)} for the bytes before it`, 'checksum');
    specs.forEach((spec, number) => {
      header.bits((new TextEncoder().encode(spec).length + 1) * 8, `layout ${number}`, spec, 'dictionary');
    });
    header.bits(
      directoryBytes * 8,
      'directory',
      'for each list, where it ends and how many values it holds',
      'pointer',
    );
    header.bits(fixed.nameBytes * 8, 'names', 'where each name ends, then the names in UTF-8', 'dictionary');
  });
}
