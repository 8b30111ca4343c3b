// Variables whose children are their elements: arrays, and containers that the debugger has a formatter for.
import type { Variable } from './adapter';
import {
  type VariableData,
  type PausedFrame,
  Unfit,
  bytesOf,
  elementsOf,
  inElements,
  inMemory,
} from './variable-data';
import { isListLimit } from './lldb';
import { addressIn, indexIn, integerIn, integerWidth, plainType } from './value-text';

/** How many children are asked for to learn what a variable is. */
export const FIRST_PAGE = { start: 0, count: 64 };

const C_WIDTHS = new Map([
  ['char', 1],
  ['int', 4],
]);
const JAVA_WIDTHS = new Map([
  ['int', 4],
  ['uint', 4],
  ['long', 8],
]);
const FLOAT_WIDTHS = new Map([
  ['float', 4],
  ['double', 8],
]);

export function isPointerType(type = ''): boolean {
  return /\*\s*(const|volatile|_*restrict_*|\s|&)*$|\(\*[^)]*\)\s*[[(]|^\*(const|mut) /.test(type);
}

/** Whether a variable is one number, rather than a pointer, a struct or a container. */
export function isNumber({ variablesReference, type }: Variable): boolean {
  return variablesReference === 0 && !isPointerType(type);
}

/** The size of an integer type of C, C++ or Rust. The debugger is asked last, since that may run code in the program. */
export async function nativeWidth({ adapter, id }: PausedFrame, type: string): Promise<number | undefined> {
  const known = integerWidth(type) ?? C_WIDTHS.get(plainType(type));
  if (known !== undefined || !/^[\w :<>,]+$/.test(type)) return known;
  // 1 / 2 is 0 in an integer type and 0.5 in a floating one, so this gives the size of the former and 0 for the latter.
  const answer = await adapter.evaluate(`(${type})1 / 2 ? 0 : sizeof(${type})`, id).catch(() => undefined);
  return Number(integerIn(answer?.value ?? '') ?? 0) || undefined;
}

/** The number of elements of a container that does not state it. `page` is its first page of children. */
export async function countElements(
  { adapter }: PausedFrame,
  container: Variable,
  page: Variable[],
): Promise<number> {
  if (page.some(({ name }) => /more|\.\.\.|…/i.test(name)) || container.value.includes('(capped)'))
    throw new Unfit('is cut short by the debugger, which does not say how long it is.');
  let count = page.filter(({ name }) => indexIn(name) !== undefined).length;
  if (count !== FIRST_PAGE.count) return count;
  const holds = async (length: number): Promise<boolean> =>
    length < 2 ** 31 && (await elementsOf(adapter, container, length - 1, 1)).length > 0;
  while (await holds(2 * count)) count *= 2;
  for (let step = count / 2; step >= 1; step /= 2) if (await holds(count + step)) count += step;
  return count;
}

/** Reads memory if the elements prove to lie side by side, and else the elements themselves. */
export async function locateSequence(
  frame: PausedFrame,
  container: Variable,
  count: number,
  [first, second]: Variable[],
  isNative: boolean,
): Promise<VariableData> {
  const { adapter } = frame;
  const type = first.type ?? /^([\w ]+?) ?\[\d*\]$/.exec(container.type ?? '')?.[1] ?? '';
  if (!isNumber(first))
    throw new Unfit(
      `holds ${type || 'objects'}, not numbers. Choose one of its elements, or a member of one.`,
    );

  const start = addressIn(first.memoryReference);
  const stride = Number((addressIn(second?.memoryReference) ?? 0n) - (start ?? 0n));
  const named = integerWidth(type) ?? (isNative ? C_WIDTHS : JAVA_WIDTHS).get(plainType(type));
  const isArray = /^[\w :]+\[\d+\]$/.test(container.type ?? '');
  const reference = first.memoryReference ?? (isNative && isArray ? container.memoryReference : undefined);
  if (reference !== undefined) {
    const width =
      named ??
      FLOAT_WIDTHS.get(plainType(type)) ??
      ([1, 2, 4, 8].includes(stride) ? stride : await nativeWidth(frame, type));
    if (width && (isArray || (await liesInOnePiece(frame, container, count, start, width)))) {
      const memory = inMemory(adapter, reference, count * width);
      if (await beginsWith(memory, first, named)) return memory;
    }
  }

  // JavaScript's numbers have no width, so a list of them can only be one of bytes.
  const width = named ?? (isNative ? await nativeWidth(frame, type) : undefined);
  if (width === undefined && type !== 'number')
    throw new Unfit(`holds ${type || 'values of no stated type'}, whose bytes the debugger does not give.`);
  const elements = inElements(adapter, container, count, width);
  // A list may go by any name, so only the types that are known to be counted in full are let off.
  const isCounted = isArray || /^(const )?std::(__1::)?(vector|array|deque|set)</.test(container.type ?? '');
  if (!isNative || isCounted || !(await isListLimit(frame, count))) return elements;
  const doubt = `may be cut short: LLDB gives at most ${count} elements of a linked list. For more, enter "settings set target.max-children-count 10000" in the Debug Console, and step.`;
  return { ...elements, doubt };
}

async function liesInOnePiece(
  { adapter }: PausedFrame,
  container: Variable,
  count: number,
  start: bigint | undefined,
  width: number,
): Promise<boolean> {
  if (start === undefined || /deque/i.test(container.type ?? '')) return false;
  for (const index of new Set([Math.floor(count / 2), count - 1])) {
    const [element] = await elementsOf(adapter, container, index, 1);
    // An adapter that cuts its lists short hides the far elements, but these types cannot be in pieces.
    if (!element)
      return /^(const )?(std::(__1::)?(vector|array|span)|alloc::vec::Vec)</.test(container.type ?? '');
    if (addressIn(element.memoryReference) !== start + BigInt(index * width)) return false;
  }
  return true;
}

/** Whether the memory is readable and, as far as can be told, holds the value printed for the first element. */
async function beginsWith(
  memory: VariableData,
  first: Variable,
  width: number | undefined,
): Promise<boolean> {
  const bytes = await memory.read(0, width ?? 1).catch(() => undefined);
  if (!bytes) return false;
  if (width === undefined || integerIn(first.value) === undefined) return true;
  const expected = bytesOf(first, width);
  return [expected, expected.toReversed()].some((order) => order.join() === bytes.join());
}
