// Causes in which the bytes are sound, and the way of reading them is wrong.
import { type ByteSource, readBytes } from '../../../bits/source';
import type { OptionValues } from '../../../codecs/options';
import { decodeStream } from '../../../decode/stream';
import { InputError } from '../../../errors';
import { MAIN_PART } from '../../../formats/parts';
import { type RawChoice, rawFile } from '../../../formats/raw';
import { type Layout, optionsOf, withOptions } from '../../../layout/spec';
import { plural } from '../../../wording';
import type { Work } from '../../../work';
import type { Mismatch } from '../mismatch';
import type { CauseKind } from '../report';
import { type RawBytes, choiceThatGives } from '../verify';
import type { Finding } from './finding';

const MAX_HEADER_BYTES = 64;
const MAX_RANGE_TRIED = 64;
const WORD_BYTES = [4, 8, 2];
const REORDERED_PAGE_BYTES = 4096;
/** In bits: of an option with named choices, of one that shifts or maps the numbers, and of one with a range. */
const [CHOICE_RARITY, NUMBER_RARITY, RANGE_RARITY] = [5, 9, 13];

/** The wording of the causes that can be found either by changing the layout or by a rule on the values. */
export const CAUSE_TEXT = {
  'byte-order': 'The bytes are in the other order.',
  'bit-order': 'The bits are in the other order.',
  'stop-bit': 'The stop bit is the other way round.',
  'gap-minus-one': 'One side stores each gap, and the other each gap − 1.',
  'first-value': 'The first gap is counted from 0 on one side, and from −1 on the other.',
  'gaps-not-summed': 'The data holds gaps, and they were not summed.',
  'not-gaps': 'The data holds the values themselves, and they were summed as if they were gaps.',
  zigzag: 'One side maps signed numbers by zigzag, and the other does not.',
  bias: 'Every stored number is off by the same amount.',
  header: 'The count in front of the data is not as the layout has it.',
  sign: 'One side takes the numbers as signed, in two’s complement, and the other does not.',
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
  signed: 'sign',
};

interface Change {
  readonly kind: LayoutCauseKind;
  readonly options: OptionValues;
  readonly rarity: number;
}

/** The bytes are right, and only the number of values is not. */
export function countCause(
  { expected, found }: Mismatch,
  raw: RawBytes,
  fix: RawChoice,
): Finding | undefined {
  const outcome = `Read as ${plural(expected.length, 'value')}, every one is as expected.`;
  if (found.values.length <= expected.length)
    return { kind: 'count', rarity: 0, text: `The count is wrong. ${outcome}`, fix };
  // If the slots past the count are not zero, they held real values and are not spare.
  const { diagnostics } = decodeStream(rawFile(raw.source, fix).streamOf(0, MAIN_PART), {
    from: expected.length,
  });
  if (diagnostics.some(({ kind, index }) => kind === 'padding' && index >= expected.length)) return undefined;
  return {
    kind: 'spare-slots',
    rarity: 0,
    text: `Spare slots at the end were counted as values. ${outcome}`,
    fix,
  };
}

/** The first of the sets of changes under which the bytes give the expected values. */
function* firstFix(
  { raw, expected, surprise }: Mismatch,
  sets: readonly (readonly Change[])[],
): Work<Finding | undefined> {
  if (!raw) return undefined;
  const tried = new Set([raw.layout.spec]);
  for (const changes of sets) {
    const rarity = changes.reduce((sum, change) => sum + change.rarity, 0);
    const isOfGaps = changes.some(({ options }) => 'gaps' in options);
    if (rarity > surprise || (isOfGaps && expected.length === 1)) continue;
    try {
      const layout = changes.reduce((changed, { options }) => withOptions(changed, options), raw.layout);
      if (tried.has(layout.spec)) continue;
      tried.add(layout.spec);
      const fix = yield* choiceThatGives({ ...raw, layout }, expected);
      if (!fix) continue;
      const kind = changes.length === 1 ? changes[0].kind : 'two-options';
      const texts = new Set(changes.map((change) => CAUSE_TEXT[change.kind]));
      const text = `${changes.length === 1 ? '' : 'Two options differ. '}${[...texts].join(' ')} Read as ${fix.spec}, every value is as expected.`;
      return { kind, rarity, text, fix };
    } catch (error) {
      // Not every mixture of options is a layout.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}

/** A cause that one option of the layout mends. */
export function optionCause(mismatch: Mismatch): Work<Finding | undefined> {
  const changes = mismatch.raw ? [...changesOf(mismatch.raw.layout)] : [];
  return firstFix(
    mismatch,
    changes.map((change) => [change]),
  );
}

export function twoOptionsCause(mismatch: Mismatch): Work<Finding | undefined> {
  const changes = (mismatch.raw ? [...changesOf(mismatch.raw.layout)] : []).filter(
    ({ rarity }) => rarity < RANGE_RARITY,
  );
  const pairs = changes.flatMap((first, at) =>
    changes
      .slice(at + 1)
      .flatMap((second) =>
        Object.keys(second.options).some((name) => name in first.options) ? [] : [[first, second]],
      ),
  );
  return firstFix(mismatch, pairs);
}

function* changesOf(layout: Layout): Generator<Change> {
  yield* gapChanges(layout);
  for (const [name, { choices, range }] of Object.entries(optionsOf(layout.codec))) {
    if (name === 'gaps' || name === 'bias') continue;
    const isWidth = name === 'width' && layout.options.width === 32;
    // Reading with a narrower type only hides that bits were lost.
    if (name === 'wrap' || (name === 'width' && !isWidth && !range)) continue;
    const kind = isWidth ? 'truncated-to-32-bits' : (KIND_OF_OPTION[name] ?? 'option');
    const rarity = name === 'zigzag' ? NUMBER_RARITY : CHOICE_RARITY;
    for (const value of choices)
      if (value !== layout.options[name]) yield { kind, rarity, options: { [name]: value } };
    for (let value = range?.min ?? 0; range && value <= Math.min(range.max, MAX_RANGE_TRIED); value++) {
      yield { kind, rarity: RANGE_RARITY, options: { [name]: value } };
    }
  }
  // A stream of bits has a byte order only together with a size of word.
  if (!('word' in layout.options && 'endian' in layout.options)) return;
  for (const bytes of WORD_BYTES) {
    for (const endian of ['little', 'big'])
      yield { kind: 'byte-order', rarity: NUMBER_RARITY, options: { word: bytes * 8, endian } };
  }
}

function* gapChanges({ options }: Layout): Generator<Change> {
  const hasGaps = options.gaps === 'diff' || options.gaps === 'diff-1';
  const bias = Number(options.bias);
  for (const nearby of [bias, bias - 1, bias + 1]) {
    for (const gaps of ['diff', 'diff-1']) {
      if (nearby === bias && gaps === options.gaps) continue;
      const rarity = nearby === bias ? CHOICE_RARITY : NUMBER_RARITY;
      // Taking 1 off by the bias, and not by `diff-1`, changes only the first number.
      const isSameGap = nearby - (gaps === 'diff-1' ? 1 : 0) === bias - (options.gaps === 'diff-1' ? 1 : 0);
      yield {
        kind: hasGaps ? (isSameGap ? 'first-value' : 'gap-minus-one') : 'gaps-not-summed',
        rarity,
        options: { gaps, bias: nearby },
      };
    }
  }
  if (options.gaps !== 'none')
    yield { kind: hasGaps ? 'not-gaps' : 'option', rarity: CHOICE_RARITY, options: { gaps: 'none' } };
  for (const gaps of ['sum', 'diff2']) yield { kind: 'option', rarity: NUMBER_RARITY, options: { gaps } };
  for (const nearby of [bias - 1, bias + 1])
    yield { kind: 'bias', rarity: NUMBER_RARITY, options: { bias: nearby } };
}

/** Bytes in front of the stream that do not belong to it, or a start that was set too late. */
export function* headerCause({ raw, isRaw, expected, surprise }: Mismatch): Work<Finding | undefined> {
  if (!raw || !isRaw || surprise < 2 * CHOICE_RARITY) return undefined;
  for (let bytes = 1; bytes <= MAX_HEADER_BYTES; bytes++) {
    for (const offset of [raw.offset + bytes, raw.offset - bytes]) {
      if (offset < 0 || offset * 8 >= raw.end) continue;
      const fix = yield* choiceThatGives({ ...raw, offset }, expected);
      if (!fix) continue;
      const finding =
        offset > raw.offset
          ? `A header of ${plural(bytes, 'byte')} stands before the values.`
          : `The values start ${plural(bytes, 'byte')} earlier.`;
      return {
        kind: 'header',
        rarity: 2 * CHOICE_RARITY,
        text: `${finding} From byte ${offset} on, every value is as expected.`,
        fix,
      };
    }
  }
  return undefined;
}

/** An order of bytes or bits that no option of the codec describes. */
export function* reorderingCause({ raw, expected, surprise }: Mismatch): Work<Finding | undefined> {
  if (!raw || surprise < NUMBER_RARITY) return undefined;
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
      return {
        kind,
        rarity: NUMBER_RARITY,
        text: `${CAUSE_TEXT[kind]} With ${what} reversed, every value is as expected.`,
      };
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
