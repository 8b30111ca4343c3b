import { type ByteSource, readBytes } from '../../bits/source';
import type { OptionValues } from '../../codecs/options';
import { InputError } from '../../errors';
import type { IntList } from '../../int-list';
import { type Layout, optionsOf, withOptions } from '../../layout/spec';
import { plural } from '../../wording';
import type { Work } from '../../work';
import type { Cause, CauseKind } from './report';
import { type RawBytes, choiceThatGives } from './verify';

const MAX_HEADER_BYTES = 64;
const MAX_RANGE_TRIED = 64;
const WORD_BYTES = [4, 8, 2];
const REORDERED_PAGE_BYTES = 4096;

/** The wording of the causes that can be found either by changing the layout or by a rule on the values. */
export const CAUSE_TEXT = {
  'byte-order': 'The bytes are in the other order.',
  'bit-order': 'The bits are in the other order.',
  'stop-bit': 'The stop bit is the other way round.',
  'gap-minus-one': 'One side stores each gap, and the other each gap − 1.',
  'gaps-not-summed': 'The data holds gaps, and they were not summed.',
  'not-gaps': 'The data holds the values themselves, and they were summed as if they were gaps.',
  zigzag: 'One side maps signed numbers by zigzag, and the other does not.',
  bias: 'Every stored number is off by the same amount.',
  header: 'The count in front of the data is not as the layout has it.',
  'truncated-to-32-bits': 'The numbers were cut to their low 32 bits.',
  option: 'The data is in another dialect of the codec.',
} satisfies Partial<Record<CauseKind, string>>;

type LayoutCauseKind = keyof typeof CAUSE_TEXT;

const KIND_OF_OPTION: Partial<Record<string, LayoutCauseKind>> = {
  endian: 'byte-order',
  groups: 'byte-order',
  word: 'byte-order',
  order: 'bit-order',
  stop: 'stop-bit',
  zigzag: 'zigzag',
  header: 'header',
};

interface Change {
  readonly kind: LayoutCauseKind;
  readonly options: OptionValues;
}

/** A cause that one option of the layout mends. */
export function* optionCause(raw: RawBytes, expected: IntList): Work<Cause | undefined> {
  const tried = new Set([raw.layout.spec]);
  for (const { kind, options } of changesOf(raw.layout)) {
    try {
      const layout = withOptions(raw.layout, options);
      if (tried.has(layout.spec)) continue;
      tried.add(layout.spec);
      const fix = yield* choiceThatGives({ ...raw, layout }, expected);
      if (fix)
        return { kind, text: `${CAUSE_TEXT[kind]} Read as ${fix.spec}, every value is as expected.`, fix };
    } catch (error) {
      // Not every mixture of options is a layout.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}

function* changesOf(layout: Layout): Generator<Change> {
  yield* gapChanges(layout);
  for (const [name, { choices, range }] of Object.entries(optionsOf(layout.codec))) {
    if (name === 'gaps' || name === 'bias') continue;
    const isWidth = name === 'width' && layout.options.width === 32;
    const kind = isWidth ? 'truncated-to-32-bits' : (KIND_OF_OPTION[name] ?? 'option');
    for (const value of choices) yield { kind, options: { [name]: value } };
    for (let value = range?.min ?? 0; range && value <= Math.min(range.max, MAX_RANGE_TRIED); value++) {
      yield { kind, options: { [name]: value } };
    }
  }
  // A stream of bits has a byte order only together with a size of word.
  if (!('word' in layout.options && 'endian' in layout.options)) return;
  for (const bytes of WORD_BYTES) {
    for (const endian of ['little', 'big'])
      yield { kind: 'byte-order', options: { word: bytes * 8, endian } };
  }
}

function* gapChanges({ options }: Layout): Generator<Change> {
  const hasGaps = options.gaps === 'diff' || options.gaps === 'diff-1';
  const bias = Number(options.bias);
  for (const nearby of [bias, bias - 1, bias + 1]) {
    for (const gaps of ['diff', 'diff-1']) {
      yield { kind: hasGaps ? 'gap-minus-one' : 'gaps-not-summed', options: { gaps, bias: nearby } };
    }
  }
  yield { kind: hasGaps ? 'not-gaps' : 'option', options: { gaps: 'none' } };
  yield { kind: 'option', options: { gaps: 'sum' } };
  for (const nearby of [bias - 1, bias + 1]) yield { kind: 'bias', options: { bias: nearby } };
}

/** Bytes in front of the stream that do not belong to it, or a start that was set too late. */
export function* headerCause(raw: RawBytes, expected: IntList): Work<Cause | undefined> {
  for (let bytes = 1; bytes <= MAX_HEADER_BYTES; bytes++) {
    for (const offset of [raw.offset + bytes, raw.offset - bytes]) {
      if (offset < 0 || offset * 8 >= raw.end) continue;
      const fix = yield* choiceThatGives({ ...raw, offset }, expected);
      if (!fix) continue;
      const finding =
        offset > raw.offset
          ? `A header of ${plural(bytes, 'byte')} stands before the values.`
          : `The values start ${plural(bytes, 'byte')} earlier.`;
      return { kind: 'header', text: `${finding} From byte ${offset} on, every value is as expected.`, fix };
    }
  }
  return undefined;
}

/** An order of bytes or bits that no option of the codec describes. */
export function* reorderingCause(raw: RawBytes, expected: IntList): Work<Cause | undefined> {
  const reorderings = [
    { kind: 'bit-order' as const, what: 'the bits of each byte', reorder: mirrorBits },
    ...WORD_BYTES.map((bytes) => ({
      kind: 'byte-order' as const,
      what: `the bytes of each ${bytes * 8}-bit word`,
      reorder: (page: Uint8Array): Uint8Array => reverseWords(page, bytes),
    })),
  ];
  for (const { kind, what, reorder } of reorderings) {
    const source = reordered(raw, reorder);
    if (yield* choiceThatGives({ ...raw, source, offset: 0, end: raw.end - raw.offset * 8 }, expected)) {
      return { kind, text: `${CAUSE_TEXT[kind]} With ${what} reversed, every value is as expected.` };
    }
  }
  return undefined;
}

function reordered({ source, offset, end }: RawBytes, reorder: (page: Uint8Array) => Uint8Array): ByteSource {
  const length = Math.ceil(end / 8) - offset;
  return {
    length,
    page(at) {
      const start = at - (at % REORDERED_PAGE_BYTES);
      const bytes = readBytes(source, offset + start, Math.min(REORDERED_PAGE_BYTES, length - start));
      return { start, bytes: reorder(Uint8Array.from(bytes)) };
    },
  };
}

function mirrorBits(page: Uint8Array): Uint8Array {
  return page.map((byte) => {
    let mirrored = 0;
    for (let bit = 0; bit < 8; bit++) mirrored = (mirrored << 1) | ((byte >>> bit) & 1);
    return mirrored;
  });
}

function reverseWords(page: Uint8Array, bytes: number): Uint8Array {
  for (let at = 0; at + bytes <= page.length; at += bytes) page.subarray(at, at + bytes).reverse();
  return page;
}
