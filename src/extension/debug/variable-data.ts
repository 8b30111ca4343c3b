import { InputError } from '../../core/errors';
import { formatInt, formatSize, plural } from '../../core/wording';
import type { Adapter, Variable } from './adapter';
import { addressIn, indexIn, integerIn } from './value-text';

export const MAX_MEMORY_BYTES = 16_000_000;
/** An element costs a hundred bytes of messages or more, at every stop. */
export const MAX_ELEMENTS = 250_000;
/** The extension host parses an answer in one go, so its size bounds how long the host stalls. */
export const CHUNK_BYTES = 2 ** 18;
export const PAGE_ELEMENTS = 2048;

/** A frame of a paused program. */
export interface PausedFrame {
  readonly adapter: Adapter;
  readonly id: number;
}

/** The data of a variable, until the program runs again. */
export interface VariableData {
  /** In bytes. A pointer has none. */
  readonly size?: number;
  /** Where the data begins, if it lies in memory in one piece. */
  readonly address?: bigint;
  /** Why there may be more data than `size`, as the rest of a sentence that begins with the variable's name. */
  readonly doubt?: string;
  /** The most bytes to read, if that is less than usual. */
  readonly limit?: number;
  /** Some of the `count` bytes at `offset`, or none if the first is unreadable. */
  read(offset: number, count: number): Promise<Uint8Array>;
}

export const EMPTY: VariableData = { size: 0, read: () => Promise.resolve(new Uint8Array()) };

/** Why a variable has no bytes to show, as the rest of a sentence that begins with its name. */
export class Unfit extends InputError {}

export function inMemory(adapter: Adapter, reference: string, size?: number): VariableData {
  return {
    size,
    address: addressIn(reference),
    async read(offset, count) {
      // Some adapters refuse a whole range for one unreadable byte at its end.
      for (let asked = count; ; asked = Math.ceil(asked / 2)) {
        try {
          const bytes = await adapter.readMemory(reference, offset, asked);
          if (bytes.length > 0 || asked === 1) return bytes;
        } catch (error) {
          if (asked === 1) throw error;
        }
      }
    },
  };
}

/** The consecutive elements from `start` on that the adapter gives when asked for `count`. */
export async function elementsOf(
  adapter: Adapter,
  container: Variable,
  start: number,
  count: number,
): Promise<Variable[]> {
  const run: Variable[] = [];
  for (const child of await adapter.children(container, { filter: 'indexed', start, count }))
    if (indexIn(child.name) === start + run.length) run.push(child);
  return run;
}

/** The bytes of an element's printed value, lowest first. Without a width, the value must be a byte's. */
export function bytesOf({ name, value }: Variable, width: number | undefined): number[] {
  const integer = integerIn(value);
  const bits = BigInt(8 * (width ?? 1));
  if (integer === undefined || integer >= 1n << bits || integer < (width ? -(1n << (bits - 1n)) : 0n)) {
    const expected = width ? `an integer of ${plural(width, 'byte')}` : 'a byte from 0 to 255';
    throw new Unfit(`has ${value.slice(0, 40)} at index ${indexIn(name)}, which is not ${expected}.`);
  }
  return Array.from({ length: width ?? 1 }, (_, at) => Number((integer >> BigInt(8 * at)) & 0xffn));
}

/** For data that the adapter only prints. */
export function inElements(
  adapter: Adapter,
  container: Variable,
  count: number,
  width?: number,
): VariableData {
  const step = width ?? 1;
  return {
    size: count * step,
    limit: MAX_ELEMENTS * step,
    async read(offset, length) {
      const wanted = Math.min(Math.ceil(length / step), PAGE_ELEMENTS);
      const elements = await elementsOf(adapter, container, offset / step, wanted);
      // An adapter that ignores pages has sent everything, and would send it all again for the next.
      const used = elements.slice(0, count - offset / step);
      return Uint8Array.from(used.flatMap((element) => bytesOf(element, width)));
    },
  };
}

export interface BytesRead {
  readonly bytes: Uint8Array;
  /** Says so if these are fewer bytes than the variable has, or than were asked for. */
  readonly caveat?: string;
}

/** Reads `length` bytes, or all. `onProgress` may throw to give up. */
export async function readBytes(
  source: VariableData,
  name: string,
  length: number | undefined,
  onProgress: (fraction: number) => void,
): Promise<BytesRead> {
  const { size = Infinity, limit = MAX_MEMORY_BYTES } = source;
  const asked = length ?? source.size;
  if (asked === undefined) throw new Unfit('has no length of its own. Inspect it again, and give one.');
  const bytes = new Uint8Array(Math.min(asked, size, limit));
  let filled = 0;
  while (filled < bytes.length) {
    const chunk = await source.read(filled, Math.min(CHUNK_BYTES, bytes.length - filled)).catch((error) => {
      if (filled === 0 || error instanceof Unfit) throw error;
      return new Uint8Array();
    });
    if (chunk.length === 0) break;
    bytes.set(chunk.subarray(0, bytes.length - filled), filled);
    filled = Math.min(bytes.length, filled + chunk.length);
    onProgress(filled / bytes.length);
  }

  if (filled === 0 && bytes.length > 0) throw new Unfit('has its data in memory that is not readable.');
  if (filled < bytes.length) {
    const caveat = `The read was short: the debugger gave only the first ${formatInt(filled)} of ${plural(Math.min(asked, size), 'byte')} of ${name}.`;
    return { bytes: bytes.slice(0, filled), caveat };
  }
  if (source.doubt && filled === size && filled !== length)
    return { bytes, caveat: `${name} ${source.doubt}` };
  if (filled === asked) return { bytes };
  const caveat =
    filled === size
      ? `${name} holds only ${plural(size, 'byte')}, of the ${formatInt(asked)} asked for.`
      : `Only the first ${formatSize(filled)} of the ${formatSize(Math.min(asked, size))} of ${name} are shown: that is the limit${source.limit ? ' for data that is read element by element' : ''}.`;
  return { bytes, caveat };
}
