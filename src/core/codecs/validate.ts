import { InputError } from '../errors';
import { ALIASES } from './aliases';
import type { Codec } from './codec';
import { COMMON_OPTIONS } from './common-options';

/** A spec is split at `:`, `,` and `=`, and its id is looked up in lower case. */
const ID = /^[a-z0-9][a-z0-9._-]*$/;

/** Returns the codecs, or throws an `InputError` where a spec could not tell two ids or two options apart. */
export function validateCodecs(codecs: readonly Codec[]): readonly Codec[] {
  const ids = new Set<string>();
  for (const codec of codecs) {
    const { id } = codec;
    if (!ID.test(id)) {
      throw new InputError(`The codec id "${id}" must be lower-case letters, digits, "-", "_" and ".".`);
    }
    if (ids.has(id)) throw new InputError(`Two codecs have the id "${id}". Rename one of them.`);
    if (ALIASES.has(id))
      throw new InputError(`The codec id "${id}" is another word for ${ALIASES.get(id)?.id}. Rename it.`);
    ids.add(id);
    validateOptions(codec);
  }
  return codecs;
}

function validateOptions({ id, options, defaults = {}, traits }: Codec): void {
  const isCommon = (name: string): boolean => Object.hasOwn(COMMON_OPTIONS, name);
  const taken = Object.keys(options).find(isCommon);
  if (taken !== undefined) {
    throw new InputError(`${id} declares the option "${taken}", which every codec has already. Rename it.`);
  }
  const mentioned = [
    ...Object.keys(defaults).filter((name) => !isCommon(name)),
    ...Object.keys(traits?.optionKinds ?? {}),
  ];
  const unknown = mentioned.find((name) => !Object.hasOwn(options, name));
  if (unknown !== undefined) {
    throw new InputError(
      `${id} gives a default or a kind for "${unknown}", which is not one of its options.`,
    );
  }
}
