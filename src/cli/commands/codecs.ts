import type { Command } from 'commander';
import { ALIASES } from '../../core/codecs/aliases';
import { COMMON_OPTIONS } from '../../core/codecs/common-options';
import type { Codec } from '../../core/codecs/codec';
import { knownCodecs } from '../../core/codecs/registry';
import { countSourceOf } from '../../core/layout/layout';
import { describeValues, findCodec, layoutOf, optionsOf, parseLayout } from '../../core/layout/spec';
import { formatInt } from '../../core/wording';
import { type JsonOption, addCommand, examples, jsonOption } from '../options';
import { printJson, printTable } from '../print';
import { printLine } from '../terminal';

export function addCodecs(program: Command): void {
  addCommand(program, 'codecs [id]', 'list every codec and named layout, or describe one', [
    jsonOption,
    examples('bitstream codecs', 'bitstream codecs simple9'),
  ]).action((id: string | undefined, { json }: JsonOption) => {
    const codecs = id === undefined ? knownCodecs() : [findCodec(id)];
    if (json) printJson(codecs.map(toJson));
    else if (id === undefined) printAll();
    else printOne(codecs[0], id);
  });
}

function toJson(codec: Codec): object {
  const { id, title, algorithm, family, summary } = codec;
  const layout = layoutOf(codec);
  const { min, max, order } = codec.domain(layout.options);
  const domain = { min: String(min), max: String(max), order };
  return {
    id,
    title,
    algorithm,
    family,
    summary,
    domain,
    count: countSourceOf(layout),
    options: optionsOf(codec),
  };
}

function printAll(): void {
  for (const codec of knownCodecs()) {
    printLine(`${codec.id}: ${codec.summary}`);
    const own = Object.entries(optionsOf(codec)).filter(
      ([name]) => name in codec.options || name in (codec.defaults ?? {}),
    );
    if (own.length > 0)
      printLine(`    ${own.map(([name, option]) => `${name}=${option.default}`).join(' ')}`);
  }
  printLine();
  printLine(`Every codec also takes ${Object.keys(COMMON_OPTIONS).join(', ')}.`);
  printLine(
    `Other names: ${[...ALIASES.keys()].map((alias) => `${alias} (${parseLayout(alias).spec})`).join(', ')}.`,
  );
  printLine('"bitstream codecs ID" explains the options of one.');
}

function printOne(codec: Codec, name: string): void {
  if (ALIASES.has(name.toLowerCase())) printLine(`${name} is another name for ${parseLayout(name).spec}.`);
  const { min, max, order } = codec.domain(layoutOf(codec).options);
  printLine(`${codec.title}: ${codec.summary}`);
  printLine(`It holds ${formatInt(min)} to ${formatInt(max)}, in ${order} order.`);
  printLine();
  const rows = Object.entries(optionsOf(codec)).map(([name, option]) => [
    name,
    String(option.default),
    describeValues(option),
    option.summary,
  ]);
  printTable([['option', 'default', 'values', 'meaning'], ...rows]);
}
