// `npm run fixture -- ID [NAME]`: adds a container of one codec to those that every later release must read.
import { existsSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { readBytes } from '../src/core/bits/source';
import { MemorySpool } from '../src/core/bits/spool';
import { COMMON_OPTIONS } from '../src/core/codecs/common-options';
import type { Codec } from '../src/core/codecs/codec';
import type { OptionValues } from '../src/core/codecs/options';
import { Segmenter } from '../src/core/convert/segments';
import { InputError } from '../src/core/errors';
import { ContainerWriter } from '../src/core/formats/container/write';
import { FREQUENCIES, IDS, IDS_AND_FREQUENCIES } from '../src/core/formats/parts';
import { withDefaultGaps } from '../src/core/layout/domain';
import { encodeValues } from '../src/core/layout/layout';
import { findCodec, layoutOf, optionsOf } from '../src/core/layout/spec';
import { RELEASED_FOLDER, releasedList } from './fixtures/released-lists';
import { PROJECT_ROOT, runScript } from './run';

/** The name of a list in values.json, and the options to encode it with. */
type Variant = readonly [list: string, options: OptionValues];

const MAX_LIST_BYTES = 20_000;
/** An option that takes a range gets the first of these with which the list can be encoded. */
const NUMBERS_TO_TRY = [5, 16, 100_000];
/** These change their form with the density of each 2^16 values. */
const CHUNKED_CODECS = ['roaring', 'slicing'];
const FIRST_SEGMENT_VALUES = 130;

function holds(codec: Codec, [list, options]: Variant): boolean {
  try {
    const { values } = releasedList(list);
    encodeValues(withDefaultGaps(layoutOf(codec, options), values), values, MAX_LIST_BYTES);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Each option alone, with every choice and one number of its range. */
function singleOptions(codec: Codec): Variant[] {
  return Object.entries(optionsOf(codec)).flatMap(([name, option]) => {
    const variant = (value: string | number): Variant => [
      name in COMMON_OPTIONS ? 'short' : 'medium',
      { [name]: value },
    ];
    const numbers = option.range ? NUMBERS_TO_TRY.map(variant).filter((tried) => holds(codec, tried)) : [];
    // A container stores gaps unless it is told not to.
    const choices = option.choices.filter((choice) => choice !== option.default || name === 'gaps');
    return [...choices.map(variant), ...numbers.slice(0, 1)];
  });
}

/** Some options only count together, such as the size of a word and its byte order. */
function mixedOptions(codec: Codec): Variant[] {
  const own = Object.entries(codec.options).filter(([, { choices }]) => choices.length > 1);
  const mixture = (turn: number): OptionValues =>
    Object.fromEntries(
      own.map(([name, { choices }], place) => [
        name,
        choices.at(((turn >> (place % 2)) & 1) === 0 ? 0 : -1) ?? '',
      ]),
    );
  return own.length > 1 ? [1, 2, 3].map((turn) => ['medium', mixture(turn)]) : [];
}

function variantsOf(codec: Codec): Variant[] {
  const lists = ['long', 'empty', 'repeats', 'wide-28', 'wide-32', 'wide-64'];
  if (CHUNKED_CODECS.includes(codec.id)) lists.push('chunks');
  const variants: Variant[] = [
    ...lists.map((list): Variant => [list, {}]),
    ['signed', { gaps: 'diff', zigzag: 'on', bias: 1 }],
    ['repeats', { gaps: 'diff', wrap: 8 }],
    ['signed', {}],
    ['signed', { signed: 'on' }],
    ['signed', { gaps: 'diff2', zigzag: 'on' }],
    ['extremes', { gaps: 'diff', signed: 'on' }],
    ['extremes', { gaps: 'diff', zigzag: 'on' }],
    ['short', { bias: -1 }],
    ...singleOptions(codec),
    ...mixedOptions(codec),
  ];
  return variants.filter((variant) => holds(codec, variant));
}

function containerFor(codec: Codec): Uint8Array {
  const writer = new ContainerWriter(new MemorySpool());
  const names = writer.createNameWriter();
  for (const [list, options] of variantsOf(codec)) {
    const layouts = { values: layoutOf(codec, options), frequencies: layoutOf(codec) };
    names.add(`${list} ${layouts.values.spec}`);
    for (const part of ['values', 'frequencies'] as const) {
      const numbers = releasedList(list)[part];
      const segmenter = new Segmenter(layouts[part], part === 'values' ? IDS : FREQUENCIES, (segment) =>
        writer.addSegment(segment),
      );
      const cut = list === 'long' ? FIRST_SEGMENT_VALUES : 0;
      for (const piece of [numbers.slice(0, cut), numbers.slice(cut)]) {
        segmenter.add(piece);
        segmenter.flush();
      }
      writer.endStream();
    }
  }
  const source = writer.finish({ parts: IDS_AND_FREQUENCIES, names: names.finish() });
  return readBytes(source, 0, source.length);
}

runScript(async () => {
  if (process.argv.length < 3) throw new InputError('Name a codec: npm run fixture -- ID [NAME]');
  const [id, name = id] = process.argv.slice(2);
  const path = join(RELEASED_FOLDER, `${name}.idx`);
  const shown = relative(PROJECT_ROOT, path);
  if (existsSync(path))
    throw new InputError(
      `${shown} exists, and is never regenerated. For new options, give a new name after the id.`,
    );
  writeFileSync(path, containerFor(findCodec(id)), { flag: 'wx' });
  console.log(`Wrote ${shown}`);
});
