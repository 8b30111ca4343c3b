import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { ALIASES } from '../../src/core/codecs/aliases';
import { COMMON_OPTIONS } from '../../src/core/codecs/common-options';
import type { Codec, Family } from '../../src/core/codecs/codec';
import { BIT_STREAM_OPTIONS, type Option } from '../../src/core/codecs/options';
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
const ORDERS = { any: 'in any order', 'non-decreasing': 'sorted', increasing: 'strictly increasing' };

function optionTable(options: [string, Option][]): string {
  const rows = options.map(
    ([name, option]) => `| \`${name}\` | ${option.default} | ${describeValues(option)} | ${option.summary} |`,
  );
  return ['| option | default | values | meaning |', '| - | - | - | - |', ...rows].join('\n');
}

function limitText(max: Int): string {
  if (max < 0) return `−2^${bitLength(-max) - 1}`;
  const width = bitLength(max);
  return max === maxOfWidth(width) ? `2^${width} − 1` : formatInt(max);
}

function entryOf(codec: Codec): string[] {
  const layout = layoutOf(codec);
  const { min, max, order } = codec.domain(layout.options);
  const isBitStream = Object.entries(BIT_STREAM_OPTIONS).every(
    ([name, option]) => codec.options[name] === option,
  );
  const shared: Partial<Record<string, Option>> = {
    ...COMMON_OPTIONS,
    ...(isBitStream && BIT_STREAM_OPTIONS),
  };
  const options = Object.entries(optionsOf(codec));
  const own = options.filter(([name]) => !shared[name]);
  const changed = options
    .filter(([name, option]) => shared[name] && shared[name].default !== option.default)
    .map(([name, option]) => `${name}=${option.default}`);
  const facts = [
    `Holds ${min < 0 ? limitText(min) : min} to ${limitText(max)}, ${ORDERS[order]}.`,
    `Count: ${countSourceOf(layout)}.`,
    isBitStream && 'Takes the [bit stream options](#bit-stream-options).',
    changed.length > 0 && `Defaults to \`${changed.join(',')}\`.`,
  ];
  const bytes = BYTE_LAYOUTS[codec.id];
  return [
    `### \`${codec.id}\``,
    `**${codec.title}.** ${codec.summary}`,
    facts.filter(Boolean).join(' '),
    ...(own.length > 0 ? [optionTable(own)] : []),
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
    optionTable(Object.entries(COMMON_OPTIONS)),
    '## Bit stream options',
    optionTable(Object.entries(BIT_STREAM_OPTIONS)),
    '## Other names',
    ['| name | stands for |', '| - | - |', ...aliases].join('\n'),
    '## All codecs',
    ['| family | ids |', '| - | - |', ...index].join('\n'),
    'In the diagrams, γ and δ are Elias codes and a varint is LEB128.',
    ...families.flatMap(({ title, codecs }) => [`## ${title}`, ...codecs.flatMap(entryOf)]),
  ];
  return format(blocks.join('\n\n'), { ...(await resolveConfig(CODECS_PAGE)), filepath: CODECS_PAGE });
}
