import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { ALIASES } from '../../src/core/codecs/aliases';
import { COMMON_OPTIONS } from '../../src/core/codecs/common-options';
import type { Codec, Family } from '../../src/core/codecs/codec';
import { BIT_STREAM_OPTIONS, type Option, type Options } from '../../src/core/codecs/options';
import { CODECS } from '../../src/core/codecs/registry';
import { type Int, bitLength, maxOfWidth } from '../../src/core/integers';
import { countSourceOf } from '../../src/core/layout/layout';
import { describeValues, layoutOf, optionsOf, parseLayout } from '../../src/core/layout/spec';
import { formatInt } from '../../src/core/wording';
import { PROJECT_ROOT } from '../run';
import { BYTE_LAYOUTS } from './byte-layouts';

export const CODECS_PAGE = join(PROJECT_ROOT, 'docs', 'codecs.md');

const FAMILY_TITLES: Record<Exclude<Family, 'plugin'>, string> = {
  bit: 'Bit codes',
  byte: 'Byte codes',
  word: 'Word-aligned codes',
  block: 'Blocks',
  set: 'Sets',
  recursive: 'Recursive codes',
  library: 'Named layouts',
};
const ORDERS = { any: '', 'non-decreasing': ', sorted', increasing: ', strictly increasing' };

function optionTable(options: [string, Option][]): string {
  const rows = options.map(
    ([name, option]) => `| \`${name}\` | ${option.default} | ${describeValues(option)} | ${option.summary} |`,
  );
  return ['| option | default | values | meaning |', '| - | - | - | - |', ...rows].join('\n');
}

function limitText(max: Int): string {
  if (max < 0) return `−2^${bitLength(-max) - 1}`;
  const width = bitLength(max);
  const shortfall = BigInt(maxOfWidth(width)) + 1n - BigInt(max);
  return shortfall <= 2n ? `2^${width} − ${shortfall}` : formatInt(max);
}

function isBitStream(codec: Codec): boolean {
  return Object.entries(BIT_STREAM_OPTIONS).every(([name, option]) => codec.options[name] === option);
}

/** The options that the tables at the top of the page describe. */
function sharedOptions(codec: Codec): Options {
  return { ...COMMON_OPTIONS, ...(isBitStream(codec) && BIT_STREAM_OPTIONS) };
}

function ownOptions(codec: Codec): [string, Option][] {
  const shared = sharedOptions(codec);
  return Object.entries(optionsOf(codec)).filter(([name]) => !(name in shared));
}

/** The first codec that has the same options but for their defaults. Only its entry has their table. */
function modelOf(codec: Codec): Codec {
  const signature = (other: Codec): string =>
    ownOptions(other)
      .map(([name, option]) => [name, describeValues(option), option.summary])
      .join();
  return CODECS.find((other) => signature(other) === signature(codec)) ?? codec;
}

function entryOf(codec: Codec): string[] {
  const layout = layoutOf(codec);
  const { min, max, order } = codec.domain(layout.options);
  const own = ownOptions(codec);
  const model = own.length > 0 ? modelOf(codec) : codec;
  const described = { ...sharedOptions(codec), ...Object.fromEntries(ownOptions(model)) };
  const changed = Object.entries(optionsOf(codec))
    .filter(([name, option]) => described[name].default !== option.default)
    .map(([name, option]) => `${name}=${option.default}`);
  const borrowed = [
    model !== codec && `the options of [${model.id}](#${model.id})`,
    isBitStream(codec) && 'the [bit stream options](#bit-stream-options)',
  ].filter(Boolean);
  const facts = [
    `Holds ${min < 0 ? limitText(min) : min} to ${limitText(max)}${ORDERS[order]}.`,
    `Count: ${countSourceOf(layout)}.`,
    borrowed.length > 0 && `Takes ${borrowed.join(' and ')}.`,
    changed.length > 0 && `Defaults to \`${changed.join(',')}\`.`,
  ];
  const bytes = BYTE_LAYOUTS[codec.id];
  return [
    `### \`${codec.id}\``,
    `**${codec.title}.** ${codec.summary}`,
    facts.filter(Boolean).join(' '),
    ...(own.length > 0 && model === codec ? [optionTable(own)] : []),
    ...(bytes ? [['```', ...bytes, '```'].join('\n')] : []),
  ];
}

/** The text of docs/codecs.md, from the registry. */
export async function codecsPage(): Promise<string> {
  const families = Object.entries(FAMILY_TITLES).map(([family, title]) => ({
    title,
    codecs: CODECS.filter((codec) => codec.family === family),
  }));
  const index = families.map(
    ({ title, codecs }) => `| ${title} | ${codecs.map(({ id }) => `[${id}](#${id})`).join(', ')} |`,
  );
  const aliases = [...ALIASES.keys()].map((name) => `| \`${name}\` | \`${parseLayout(name).spec}\` |`);
  const blocks = [
    '<!-- Written by `npm run docs:codecs`. Edit the codecs or scripts/codecs-page/ instead. -->',
    readFileSync(join(__dirname, 'introduction.md'), 'utf8'),
    '## Common options',
    'Every codec takes these.',
    optionTable(Object.entries(COMMON_OPTIONS)),
    '## Bit stream options',
    'A codec that writes a plain sequence of bits takes these, which say how the bits are laid into bytes.',
    optionTable(Object.entries(BIT_STREAM_OPTIONS)),
    '## Other names',
    'A spec may start with one of these in place of an id.',
    ['| name | stands for |', '| - | - |', ...aliases].join('\n'),
    '## All codecs',
    ['| family | ids |', '| - | - |', ...index].join('\n'),
    'A codec takes its values in any order unless its entry says otherwise.',
    'In the diagrams, γ and δ are the Elias codes, a varint is LEB128, and u32 is an unsigned 32-bit number.',
    ...families.flatMap(({ title, codecs }) => [`## ${title}`, ...codecs.flatMap(entryOf)]),
  ];
  return format(blocks.join('\n\n'), { ...(await resolveConfig(CODECS_PAGE)), filepath: CODECS_PAGE });
}
