import type { Span } from '../../bits/span';
import { BLOCK_VALUES } from '../../codecs/block/blocks';
import { checkWidth } from '../../codecs/block/packed-block';
import type { Stated } from '../../codecs/shared/stated';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import { formatInt, plural } from '../../wording';
import { readVInt } from './envelope';

/**
 * The skip entry of a block. The schema chooses among three forms, but the size of the entries gives it away.
 *
 *     u32 last id, u8 flag and id width
 *     u32 last id, u8 flag and id width, u8 tf width,             u8 best norm, u8 best tf
 *     u32 last id, u8 flag and id width, u8 tf width, u32 tf sum, u8 best norm, u8 best tf
 */
export const ENTRY_BYTES = { ids: 5, frequencies: 8, positions: 12 };

export interface SkipEntry {
  readonly span: Span;
  readonly lastId: Stated<number>;
  /** Whether the block holds gaps and frequencies less one. */
  readonly isLessOne: boolean;
  readonly idWidth: number;
  /** 0 in a list without frequencies. */
  readonly frequencyWidth: number;
  readonly frequencySum: Stated<number> | undefined;
}

const SPARE_BIT: Note = { role: 'padding', label: '', meaning: 'unused' };

export function bitsOfBlock({ idWidth, frequencyWidth }: SkipEntry): number {
  return (idWidth + frequencyWidth) * BLOCK_VALUES;
}

/** Reads the number of bytes that the skip entries take. */
export function readSkipSize(r: Reader, blocks: number): number {
  r.explain?.unit('List header', { shape: 'block' });
  const bytes = r.coded(readVInt, 'size of the skip entries', (size) => ({
    role: 'header',
    label: `${formatInt(size)} B`,
    meaning: `${plural(blocks, 'skip entry', 'skip entries')} of ${size / blocks} bytes, one for each block`,
  }));
  if (Object.values(ENTRY_BYTES).includes(bytes / blocks)) return bytes;
  throw r.damage('skip-pointer', 'The size of the skip entries does not fit the count in the .term file.', {
    expected: `5, 8 or 12 bytes for each of ${plural(blocks, 'block')}`,
    found: plural(bytes, 'byte'),
  });
}

/** The ids own the bits of an entry. With `echo`, it is read for the frequencies, which only repeat it. */
export function readSkipEntry(r: Reader, entryBytes: number, block: number, echo = false): SkipEntry {
  const span = r.span(r.position, entryBytes * 8);
  if (entryBytes > ENTRY_BYTES.ids) {
    // An entry with an impossible width of frequencies is left unexplained.
    r.position += ENTRY_BYTES.ids * 8;
    checkWidth(r.raw.word(1), r.last);
    r.position = span.start;
  }
  const ofIds = echo ? undefined : BLOCK_VALUES;
  const ofFrequencies = echo ? BLOCK_VALUES : undefined;
  r.explain?.unit(`Skip entry ${formatInt(block)}`, { shape: 'block' });

  const id = r.uint(32, 'little', 'last id', (id) => ({
    role: 'pointer',
    label: `last id ${formatInt(id)}`,
    meaning: `block ${formatInt(block)} ends with id ${formatInt(id)}`,
    governs: ofIds,
    echo,
  }));
  const lastId = { value: id, span: r.last };
  r.bits(1, 'spare bit', () => ({ ...SPARE_BIT, echo }));
  const lessOne = r.bits(1, 'less one', (flag) => ({
    role: 'selector',
    label: flag ? '−' : '=',
    meaning: `gaps and frequencies are stored ${flag ? 'less one' : 'as they are'}`,
    governs: BLOCK_VALUES,
    echo,
  }));
  r.bits(1, 'spare bit', () => ({ ...SPARE_BIT, echo }));
  const idWidth = r.bits(5, 'id width', (width) => ({
    role: 'header',
    label: String(width),
    meaning: `each gap has ${plural(width, 'bit')}`,
    tag: echo ? undefined : width,
    governs: ofIds,
    echo,
  }));
  const isLessOne = lessOne === 1;
  if (entryBytes === ENTRY_BYTES.ids)
    return { span, lastId, isLessOne, idWidth, frequencyWidth: 0, frequencySum: undefined };

  const frequencyWidth = r.uint(8, 'little', 'frequency width', (width) => ({
    role: 'header',
    label: `tf ${width}`,
    meaning: `each frequency has ${plural(width, 'bit')}`,
    tag: echo ? width : undefined,
    governs: ofFrequencies,
    echo,
  }));
  let frequencySum: Stated<number> | undefined;
  if (entryBytes === ENTRY_BYTES.positions) {
    const value = r.uint(32, 'little', 'frequency sum', (sum) => ({
      role: 'pointer',
      label: `tf sum ${formatInt(sum)}`,
      meaning: `the block has ${formatInt(sum)} positions in the .pos file`,
      governs: ofFrequencies,
      echo,
    }));
    frequencySum = { value, span: r.last };
  }
  r.uint(8, 'little', 'best norm', (norm) => ({
    role: 'header',
    label: `norm ${norm}`,
    meaning: `the block's best-scoring document has length code ${norm}`,
    echo,
  }));
  r.uint(8, 'little', 'best frequency', (frequency) => ({
    role: 'header',
    label: `best ${frequency}`,
    meaning: `the block's best-scoring posting has frequency ${frequency}${frequency === 255 ? ' or more' : ''}`,
    echo,
  }));
  return { span, lastId, isLessOne, idWidth, frequencyWidth, frequencySum };
}
