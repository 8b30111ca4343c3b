import type { BitReader } from '../../bits/reader';
import { unlessDamaged } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import { decodeUntil } from '../../decode/stream';
import { TransformCursor } from '../../decode/transform';
import { bitLength } from '../../integers';
import { TEXTBOOK_ELIAS, gamma, writeGamma } from '../bit/gamma';
import { choice, integer } from '../options';
import { openTree, treeBits, writeTree } from '../recursive/bic';
import type { Range, TreeDialect } from '../recursive/bic-tree';
import { OFFSET_CODES } from '../recursive/offset-codes';
import { type Form, PartitionScheme, describeChoice } from './partition';
import { VBYTE_FORM, bitmapForm, eliasFanoForm, sumOverGaps, visitGaps } from './partition-forms';
import { uniformEnds } from './partitioned';
import { definePartitionedCodec } from './partitioned-codec';
import { NO_SAMPLING, STANDARD_SAMPLING } from './sampled-arrays';
import type { Subset } from './subset';

const GAMMA_FORM: Form = {
  name: 'gamma',
  bits: (block) => sumOverGaps(block, (gap) => 2 * bitLength(gap) - 1),
  write: (out, block) => visitGaps(block, (gap) => writeGamma(out, gap)),
  open: (reader, { count, base }) =>
    new TransformCursor(gamma.open({ reader, count }, TEXTBOOK_ELIAS), { gaps: 'diff' }, base - 1),
};

const CENTERED: TreeDialect = { code: OFFSET_CODES.centered, leastGap: 1 };

/** A block's last value is its upper bound, which the directory holds. */
function allButLast({ count, base, universe }: Subset): Range {
  return { first: 0, count: count - 1, low: base, high: base + universe - 2, depth: 0 };
}

const INTERPOLATIVE_FORM: Form = {
  name: 'interpolative',
  bits: (block) => treeBits(block.values, allButLast(block), CENTERED),
  write: (out, block) => writeTree(out, block.values, allButLast(block), CENTERED),
  open(reader, subset) {
    const range = allButLast(subset);
    const last = { name: 'upper bound', value: range.high + 1, span: reader.span(reader.position, 0) };
    return openTree(reader, { range, last, dialect: CENTERED });
  },
};

const FAST_FORMS = [eliasFanoForm(NO_SAMPLING, 'increasing'), bitmapForm(NO_SAMPLING), VBYTE_FORM];
const FORMS = [...FAST_FORMS, GAMMA_FORM, INTERPOLATIVE_FORM];

/** The sizes that the encoder compared follow from the block's values, so it is decoded once more. */
function compareForms(chosen: Form, subset: Subset, reader: BitReader): string {
  const out = new Sink();
  unlessDamaged(() => decodeUntil(chosen.open(reader, subset), out, Infinity));
  if (out.values.length !== subset.count || out.diagnostics.length > 0) return chosen.name;
  const block = { ...subset, values: out.values.numbers() };
  return describeChoice(chosen, new Map(FORMS.map((form) => [form, form.bits(block)])));
}

/**
 * The hybrid approach of Pibiri's lecture "List Compressors": each block in the form that suits it best.
 *
 *     [ type: 3 bits ] [ 0 Elias-Fano | 1 bitmap | 2 VByte gaps | 3 gamma gaps | 4 interpolative ]
 *
 * A block that holds its whole range takes no bits.
 */
const SCHEME = new PartitionScheme({ forms: FORMS, hasRuns: true, reason: compareForms });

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
