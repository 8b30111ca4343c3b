import { BitReader } from '../../bits/reader';
import { memorySource } from '../../bits/source';
import { Reader } from '../../decode/reader';
import { copyState } from '../../decode/state';
import { InputError } from '../../errors';
import { type Int, MAX_UINT64, MIN_INT64, normalize } from '../../integers';
import type { CountSource, Domain } from '../codec';
import type { Option, Options } from '../options';
import type { CodecDefinition, OptionDefinition } from './definition';

/** A definition whose members have been checked, and read once. */
export interface Checked {
  /** What its functions are called on. */
  readonly definition: CodecDefinition;
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  readonly options: Options;
  readonly domain: Domain;
  readonly countSource: CountSource;
  /** A copy, since the module may yet change its own. */
  readonly state: CodecDefinition['state'];
}

type Rule = readonly [isRight: (member: unknown) => boolean, wanted: string];

const oneOf = (...words: string[]): Rule => [
  (member) => words.includes(member as string),
  `one of ${words.map((word) => `'${word}'`).join(', ')}`,
];
const TEXT: Rule = [(member) => typeof member === 'string', 'a string'];
const OBJECT: Rule = [(member) => typeof member === 'object' && member !== null, 'an object'];
const FUNCTION: Rule = [
  (member) => Object.prototype.toString.call(member) === '[object Function]',
  'a function that is neither async nor a generator',
];
const isInt = (member: unknown): boolean =>
  typeof member === 'bigint' ? member >= MIN_INT64 && member <= MAX_UINT64 : Number.isSafeInteger(member);
const INT: Rule = [isInt, 'an integer of up to 64 bits, and a bigint beyond 2^53 − 1'];

const MEMBERS: Record<keyof CodecDefinition, Rule> = {
  id: TEXT,
  title: TEXT,
  summary: TEXT,
  order: oneOf('msb', 'lsb'),
  options: OBJECT,
  state: [(member) => OBJECT[0](member) || FUNCTION[0](member), 'an object, such as { last: 0 }'],
  header: FUNCTION,
  unit: FUNCTION,
  endsItself: [(member) => typeof member === 'boolean', 'true or false'],
  count: oneOf('stored', 'implied', 'approximate', 'needed'),
  encode: FUNCTION,
  domain: OBJECT,
};
const DOMAIN = { min: INT, max: INT, order: oneOf('any', 'non-decreasing', 'increasing') };

/** What a newcomer may call a member. Left out under its own name, it would take its default without a word. */
const OTHER_NAMES = {
  header: /^(read|parse|decode)?_?(head|hdr|init|start|begin|setup)(er|ers|ialize)?$/i,
  order: /^((bit|byte)_?)?order$|^endian(ness)?$|^[lm]sb(_?first)?$/i,
  encode: /^(encoder?|writer?)$/i,
  endsItself: /^ends?_?itself$/i,
};

/** Throws an `InputError` that names the member that is wrong. */
export function readDefinition(exported: unknown): Checked {
  const definition = Object(exported) as CodecDefinition;
  if (typeof exported !== 'object' || definition.id === undefined)
    throw new InputError('A plugin must export a codec: export default { id, unit(r, state) { … } }.');
  if (definition.unit === undefined) throw new InputError('The codec has no function unit(r, state).');
  checkMembers(definition, MEMBERS, '');
  checkNames(definition);
  const {
    id,
    title = id,
    summary = 'A codec of your own.',
    options = {},
    domain = {},
    state = {},
  } = definition;
  checkMembers(domain, DOMAIN, 'domain.');
  const { min = 0, max = Number.MAX_SAFE_INTEGER, order = 'any' } = domain;
  const exact = (bound: Int): Int => normalize(BigInt(bound));
  // This misses a count that a helper sets, which matters only where lists are found by their counts.
  const storesCount = String(definition.header).includes('setCount');
  const { host } = Reader.over(new BitReader(memorySource(new Uint8Array())));
  return {
    definition,
    id,
    title,
    summary,
    options: Object.fromEntries(Object.entries(options).map(([name, one]) => [name, readOption(name, one)])),
    domain: { min: exact(min), max: exact(max), order },
    countSource: definition.count ?? (storesCount ? 'stored' : 'approximate'),
    state: typeof state === 'function' ? state : copyState(state, host, true),
  };
}

function checkMembers(owner: object, rules: Record<string, Rule>, prefix: string): void {
  for (const [name, [isRight, wanted]] of Object.entries(rules)) {
    const member = (owner as Record<string, unknown>)[name];
    if (member !== undefined && !isRight(member))
      throw new InputError(`The codec's ${prefix}${name} must be ${wanted}.`);
  }
}

/** Other members are allowed, as helpers, so only one that no function mentions is taken for a slip. */
function checkNames(definition: CodecDefinition): void {
  const members: [string, unknown][] = Object.entries(definition);
  const isUsed = (name: string): boolean =>
    members.some(([other, member]) => other !== name && FUNCTION[0](member) && String(member).includes(name));
  for (const [meant, pattern] of Object.entries(OTHER_NAMES)) {
    const [slip] = members.find(([name]) => pattern.test(name) && !isUsed(name)) ?? [];
    if (slip !== undefined && !(meant in definition))
      throw new InputError(`Nothing uses the codec's member "${slip}". Did you mean "${meant}"?`);
  }
}

function readOption(name: string, given: unknown): Option {
  const { default: initial, choices = [], min, max, summary = '' } = Object(given) as OptionDefinition;
  const range = min === undefined || max === undefined ? undefined : { min, max };
  // A spec is split at punctuation, and its values are read in lower case.
  const isWord = (choice: unknown): boolean =>
    Number.isSafeInteger(choice) || /^[a-z0-9._-]+$/.test(`${choice}`);
  const isSound =
    /^[\w-]+$/.test(name) &&
    Array.isArray(choices) &&
    choices.every(isWord) &&
    (!range || (Number.isSafeInteger(min) && Number.isSafeInteger(max))) &&
    (choices.includes(initial) ||
      (range && Number.isInteger(initial) && Number(initial) >= range.min && Number(initial) <= range.max));
  if (isSound) return { summary: String(summary), default: initial, choices: choices.slice(), range };
  throw new InputError(
    `The codec's option "${name}" must be like { default: 7, min: 1, max: 32 } or { default: 'on', choices: ['on', 'off'] }, in lower case.`,
  );
}
