import { subSpan } from '../../bits/span';
import { BLOCK_VALUES } from '../../codecs/block/blocks';
import type { Sink } from '../../decode/sink';
import type { FieldNote, Trace } from '../../decode/trace';
import { formatInt, plural } from '../../wording';
import type { PartId } from '../parts';
import type { ListShape, SkipEntry, Stored } from './list-shape';

export function explainSkipSize(trace: Trace, { skipSize, blocks, entryBytes }: ListShape): void {
  if (!skipSize) return;
  trace.unit('List header', { shape: 'block' });
  trace.field(skipSize.span, {
    role: 'header',
    name: 'size of the skip entries',
    label: `${formatInt(skipSize.value)} B`,
    meaning: `${plural(blocks, 'skip entry', 'skip entries')} of ${entryBytes} bytes, one for each block`,
  });
}

/** Draws an entry just above its block. The ids own its bits; the frequencies repeat those that they need. */
export function explainSkipEntry(out: Sink, entry: SkipEntry, block: number, part: PartId): void {
  const { trace } = out;
  if (!trace) return;
  const { lastId, idWidth, isLessOne, frequencyWidth, frequencySum, best } = entry;
  const isIds = part === 'values';
  const governs = { first: out.index, count: BLOCK_VALUES };
  const shown = { lane: 'skip', echo: !isIds };
  const ofIds = { ...shown, governs: isIds ? governs : undefined };
  const ofFrequencies = { ...shown, governs: isIds ? undefined : governs };
  const note = (stored: Stored | undefined, describe: (text: string) => FieldNote): void => {
    if (stored) trace.field(stored.span, describe(formatInt(stored.value)));
  };

  trace.unit(`Skip entry ${formatInt(block)}`, { shape: 'block' });
  note(lastId, (id) => ({
    ...ofIds,
    role: 'pointer',
    name: 'last id',
    label: `last id ${id}`,
    meaning: `block ${formatInt(block)} ends with id ${id}`,
  }));
  const spare = { ...shown, role: 'padding', name: 'spare bit', label: '', meaning: 'unused' } as const;
  trace.field(subSpan(idWidth.span, 0, 1), spare);
  trace.field(subSpan(idWidth.span, 1, 1), {
    ...shown,
    governs,
    role: 'selector',
    name: 'less one',
    label: isLessOne ? '−' : '=',
    meaning: `gaps and frequencies are stored ${isLessOne ? 'less one' : 'as they are'}`,
  });
  trace.field(subSpan(idWidth.span, 2, 1), spare);
  note({ ...idWidth, span: subSpan(idWidth.span, 3, 5) }, (width) => ({
    ...ofIds,
    role: 'header',
    name: 'id width',
    label: width,
    meaning: `each gap has ${plural(idWidth.value, 'bit')}`,
    tag: isIds ? idWidth.value : undefined,
  }));
  note(frequencyWidth, (width) => ({
    ...ofFrequencies,
    role: 'header',
    name: 'frequency width',
    label: `tf ${width}`,
    meaning: `each frequency has ${plural(Number(width), 'bit')}`,
    tag: isIds ? undefined : frequencyWidth?.value,
  }));
  note(frequencySum, (sum) => ({
    ...ofFrequencies,
    role: 'pointer',
    name: 'frequency sum',
    label: `tf sum ${sum}`,
    meaning: `the block has ${sum} positions in the .pos file`,
  }));
  note(best?.norm, (norm) => ({
    ...shown,
    role: 'header',
    name: 'best norm',
    label: `norm ${norm}`,
    meaning: `the block's best-scoring document has length code ${norm}`,
  }));
  note(best?.frequency, (frequency) => ({
    ...shown,
    role: 'header',
    name: 'best frequency',
    label: `best ${frequency}`,
    meaning: `the block's best-scoring posting has frequency ${frequency}${frequency === '255' ? ' or more' : ''}`,
  }));
}
