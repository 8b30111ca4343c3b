import { InputError } from '../errors';
import { Reader, type ReaderHost } from './reader';

/** A constant points at itself under this key, so that a spread copy of one does not pass for a constant. */
const SELF = Symbol('constant');
/** The constants that cannot take the key. Adding to this set is too slow to do for every list. */
const sealedConstants = new WeakSet<object>();

/** Promises that a table never changes again. Checkpoints then share it, and it may be of any class. */
export function constant<Table extends object>(table: Table): Table {
  if (Object.isExtensible(table)) (table as { [SELF]?: object })[SELF] = table;
  else sealedConstants.add(table);
  return table;
}

function isConstant(table: { [SELF]?: object }): boolean {
  return table[SELF] === table || sealedConstants.has(table);
}

/**
 * A deep copy of a decoder's state, whose readers then read for `host`. State is made of primitives, arrays,
 * typed arrays, maps, sets, plain objects, readers and constants. Anything else, such as a function, could
 * hide changing data from the copy, so it is refused. With `keepsViews`, typed arrays over one buffer are so in the
 * copy too, which is slower.
 */
export function copyState<State>(state: State, host: ReaderHost, keepsViews = false): State {
  // An object that the state reaches twice must be one object in the copy too.
  const copies = new Map<object, unknown>();
  const keep = <Copy>(original: object, made: Copy): Copy => (copies.set(original, made), made);

  function copy(value: unknown, path: string): unknown {
    if (Object(value) !== value) return value;
    const original = value as object;
    if (isConstant(original)) return original;
    if (copies.has(original)) return copies.get(original);
    if (original instanceof Reader) return keep(original, original.copyFor(host));
    if (original instanceof ArrayBuffer) return keep(original, original.slice(0));
    if (keepsViews && ArrayBuffer.isView(original))
      return keep(original, sameViewOf(copy(original.buffer, path) as ArrayBuffer, original));
    if (ArrayBuffer.isView(original) && !(original instanceof DataView)) {
      return keep(original, Uint8Array.prototype.slice.call(original) as unknown);
    }
    const prototype: unknown = Object.getPrototypeOf(original);
    if (prototype === Array.prototype) {
      const array = keep(original, (original as unknown[]).slice());
      for (let at = 0; at < array.length; at++) {
        if (Object(array[at]) === array[at]) array[at] = copy(array[at], `${path}[${at}]`);
      }
      return array;
    }
    if (prototype === Map.prototype) {
      const map = keep(original, new Map<unknown, unknown>());
      for (const [key, member] of original as typeof map)
        map.set(copy(key, path), copy(member, `${path}.get(…)`));
      return map;
    }
    if (prototype === Set.prototype) {
      const set = keep(original, new Set<unknown>());
      for (const member of original as typeof set) set.add(copy(member, `a member of ${path}`));
      return set;
    }
    if (prototype !== Object.prototype && prototype !== null) throw refusal(path, describe(original));
    const object = keep(original, (prototype ? {} : Object.create(null)) as Record<PropertyKey, unknown>);
    for (const key of Reflect.ownKeys(original)) {
      const property = Object.getOwnPropertyDescriptor(original, key);
      if (!property || !('value' in property)) throw refusal(`${path}.${String(key)}`, 'a getter or setter');
      object[key] = copy(property.value, `${path}.${String(key)}`);
    }
    return object;
  }

  return copy(state, 'state') as State;
}

function sameViewOf(buffer: ArrayBuffer, view: ArrayBufferView & { length?: number }): ArrayBufferView {
  const View = view.constructor as new (
    buffer: ArrayBuffer,
    offset: number,
    length: number,
  ) => ArrayBufferView;
  return new View(buffer, view.byteOffset, view.length ?? view.byteLength);
}

function describe(value: object): string {
  if (typeof value === 'function') return 'a function';
  return `an instance of ${(value.constructor as { name?: string } | undefined)?.name || 'a class'}`;
}

function refusal(path: string, what: string): InputError {
  return new InputError(
    `The codec's state cannot be copied for a checkpoint: ${path} is ${what}. Keep only plain data in it.`,
  );
}
