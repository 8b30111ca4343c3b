import { ALIASES } from '../codecs/aliases';
import type { Codec } from '../codecs/codec';
import { COMMON_OPTIONS } from '../codecs/common-options';
import type { Option, OptionValue, OptionValues, Options } from '../codecs/options';
import { knownCodecs, pluginAdvice } from '../codecs/registry';
import { InputError } from '../errors';
import { remembered } from '../remembered';
import { nearestIds } from './nearest';

/** A codec with every option fixed, so that it names exact bytes. */
export interface Layout {
  readonly codec: Codec;
  readonly options: OptionValues;
  /** The shortest spec that gives this layout. */
  readonly spec: string;
  /** Whether the gap transform was asked for, so that a container must not choose one. */
  readonly fixesGaps: boolean;
}

/** A codec's own options and the common ones, with the defaults that hold for it. */
export const optionsOf = remembered((codec: Codec): Options => {
  const declared = Object.entries<Option>({ ...codec.options, ...COMMON_OPTIONS });
  return Object.fromEntries(
    declared.map(([name, option]) => [
      name,
      { ...option, default: codec.defaults?.[name] ?? option.default },
    ]),
  );
});

/** The codec of an id or an alias. */
export function findCodec(name: string): Codec {
  const id = ALIASES.get(name.toLowerCase())?.id ?? name.toLowerCase();
  const codec = knownCodecs().find((candidate) => candidate.id === id);
  if (codec) return codec;
  const nearest = nearestIds(name, [
    ...knownCodecs().map(({ id, title }) => [id, title] as const),
    ...[...ALIASES.keys()].map((alias) => [alias] as const),
  ]);
  const advice =
    nearest.length > 0 ? `Did you mean ${joinWithOr(nearest)}?` : '"bitstream codecs" lists them all.';
  throw new InputError(`There is no codec "${name}". ${advice} ${pluginAdvice()}`.trimEnd());
}

/** Reads a spec such as `simple9:endian=big,gaps=diff`. */
export function parseLayout(spec: string): Layout {
  const colon = spec.includes(':') ? spec.indexOf(':') : spec.length;
  const id = spec.slice(0, colon).trim();
  const codec = findCodec(id);
  const given = new Map<string, string>();
  for (const pair of spec.slice(colon + 1).split(',')) {
    if (pair.trim() === '') continue;
    const [name, value, ...rest] = pair.split('=').map((side) => side.trim()) as (string | undefined)[];
    if (!name || !value || rest.length > 0) {
      throw new InputError(`In "${spec}", "${pair}" is not of the form option=value.`);
    }
    if (given.has(name)) throw new InputError(`"${spec}" sets ${name} twice.`);
    given.set(name, value);
  }
  return layoutOf(codec, { ...ALIASES.get(id.toLowerCase())?.options, ...Object.fromEntries(given) });
}

export function layoutOf(codec: Codec, given: OptionValues = {}): Layout {
  const declared = optionsOf(codec);
  for (const name of Object.keys(given)) {
    if (Object.hasOwn(declared, name)) continue;
    throw new InputError(
      `${codec.id} has no option "${name}". Its options are: ${Object.keys(declared).join(', ')}.`,
    );
  }
  const options: Record<string, OptionValue> = {};
  const written: string[] = [];
  for (const [name, option] of Object.entries(declared)) {
    options[name] = name in given ? parseOption(name, option, String(given[name])) : option.default;
    if (options[name] !== option.default) written.push(`${name}=${options[name]}`);
  }
  const spec = written.length === 0 ? codec.id : `${codec.id}:${written.join(',')}`;
  return { codec, options, spec, fixesGaps: 'gaps' in given || options.gaps !== 'none' };
}

/** The layout with some options changed. */
export function withOptions(layout: Layout, changes: OptionValues): Layout {
  const changed = layoutOf(layout.codec, { ...layout.options, ...changes });
  return { ...changed, fixesGaps: layout.fixesGaps || 'gaps' in changes };
}

/** "little or big", "auto or 0 to 64". */
export function describeValues({ choices, range }: Option): string {
  return joinWithOr([...choices.map(String), ...(range ? [`${range.min} to ${range.max}`] : [])]);
}

function joinWithOr(texts: readonly string[]): string {
  return texts.length === 1 ? texts[0] : `${texts.slice(0, -1).join(', ')} or ${texts.at(-1)}`;
}

function parseOption(name: string, option: Option, text: string): OptionValue {
  const chosen = option.choices.find((candidate) => String(candidate) === text.toLowerCase());
  if (chosen !== undefined) return chosen;
  const number = /^[+-]?\d+$/.test(text) ? Number(text) : NaN;
  if (option.range && number >= option.range.min && number <= option.range.max) return number;
  throw new InputError(`${name}=${text} is not valid: ${name} takes ${describeValues(option)}.`);
}
