import type { Cursor } from '../../decode/cursor';
import { Sink } from '../../decode/sink';
import { decodeUntil } from '../../decode/stream';
import { bitLength } from '../../integers';
import { TransformCursor } from '../../decode/transform';
import { TEXTBOOK_ELIAS, gamma, writeGamma } from '../bit/gamma';
import { choice, integer } from '../options';
import { OFFSET_CODES } from '../recursive/offset-codes';
import { type Dialect, type Range, treeBits, writeTree } from '../recursive/tree';
import { TreeCursor } from '../recursive/tree-cursor';
import { unlessDamaged } from '../shared/mismatch';
import { type ChunkForm, ChunkScheme, describeChoice } from './chunk';
import { VBYTE_FORM, bitmapForm, eliasFanoForm, sumOverGaps, visitGaps } from './chunk-forms';
import { uniformEnds } from './partitioned';
import { definePartitionedCodec } from './partitioned-codec';
import { NO_SAMPLING, STANDARD_SAMPLING, type Subset } from './sampled-arrays';

const GAMMA_FORM: ChunkForm = {
  name: 'gamma',
  bits: (chunk) => sumOverGaps(chunk, (gap) => 2 * bitLength(gap) - 1),
  write: (out, chunk) => visitGaps(chunk, (gap) => writeGamma(out, gap)),
  open: (reader, { count, base }) =>
    new TransformCursor(gamma.open({ reader, count }, TEXTBOOK_ELIAS), { gaps: 'diff' }, base - 1),
};

const CENTERED: Dialect = { code: OFFSET_CODES.centered, gap: 1 };

/** A block's last value is its upper bound, which the directory holds. */
function allButLast({ count, base, universe }: Subset): Range {
  return { first: 0, count: count - 1, low: base, high: base + universe - 2, depth: 0 };
}

const INTERPOLATIVE_FORM: ChunkForm = {
  name: 'interpolative',
  bits: (chunk) => treeBits(chunk.values, allButLast(chunk), CENTERED),
  write: (out, chunk) => writeTree(out, chunk.values, allButLast(chunk), CENTERED),
  open(reader, subset) {
    const range = allButLast(subset);
    const last = { name: 'upper bound', value: range.high + 1, span: reader.span(reader.position, 0) };
    return new TreeCursor(reader, { range, last }, CENTERED);
  },
};

const FAST_FORMS = [eliasFanoForm(NO_SAMPLING, 'increasing'), bitmapForm(NO_SAMPLING), VBYTE_FORM];
const FORMS = [...FAST_FORMS, GAMMA_FORM, INTERPOLATIVE_FORM];

/** The sizes that the encoder compared follow from the block's values, so it is decoded once more. */
function compareForms(chosen: ChunkForm, subset: Subset, open: () => Cursor): string {
  const out = new Sink();
  unlessDamaged(() => decodeUntil(open(), out, Infinity));
  if (out.values.length !== subset.count || out.diagnostics.length > 0) return chosen.name;
  const chunk = { ...subset, values: out.values.numbers() };
  return describeChoice(chosen, new Map(FORMS.map((form) => [form, form.bits(chunk)])));
}

/**
 *     [ type: 3 bits ] [ 0 Elias-Fano | 1 bitmap | 2 VByte gaps | 3 gamma gaps | 4 interpolative ]
 *
 * A block that holds its whole range takes no bits.
 */
const SCHEME = new ChunkScheme({ forms: FORMS, hasRuns: true, reason: compareForms });

export const hybrid = definePartitionedCodec({
  id: 'hybrid',
  title: 'Hybrid',
  summary: 'Each block in whichever is smallest of a bitmap, Elias-Fano, VByte, gamma and interpolative.',
  traits: { optionKinds: { prefer: 'encoder-only' } },
  options: {
    block: integer(128, 1, 4096, 'Values in a block.'),
    prefer: choice(['size', 'speed'], 'Under speed, the encoder leaves out gamma and interpolative.'),
  },
  style: ({ block }) => ({ scheme: SCHEME, sampling: STANDARD_SAMPLING, size: block, isByteAligned: true }),
  plan: (values, { block, prefer }) => ({
    ends: uniformEnds(values.length, block),
    forms: prefer === 'speed' ? FAST_FORMS : FORMS,
  }),
});
