// Delve gives a memory reference only for a slice or a string that is a child of something, and then reads as many
// bytes as that has elements. So data is read through a slice of bytes, made for the purpose.
import type { Variable } from './adapter';
import {
  EMPTY,
  type VariableData,
  type PausedFrame,
  Unfit,
  elementsOf,
  inElements,
  inMemory,
} from './variable-data';
import { FIRST_PAGE } from './sequences';
import { notABuffer } from './structures';
import { countIn, integerIn, integerWidth } from './value-text';

const MAX_POINTERS = 4;

export async function locateInGo(frame: PausedFrame, chosen: Variable): Promise<VariableData> {
  const { adapter } = frame;
  let variable = chosen;
  for (let depth = 0; variable.type?.startsWith('*') && depth < MAX_POINTERS; depth++) {
    const [target] = await adapter.children(variable, FIRST_PAGE);
    if (!target) throw new Unfit(/\bnil$/.test(variable.value) ? 'is nil.' : 'points to nothing readable.');
    if (integerIn(target.value) !== undefined) {
      const memory = await throughSlice(
        frame,
        await integerOf(frame, variable, (name) => `uintptr(${name})`),
      );
      if (memory) return memory;
    }
    variable = { ...target, evaluateName: variable.evaluateName && `(*(${variable.evaluateName}))` };
  }

  const { type, value, memoryReference } = variable;
  const isString = value.startsWith('"') && variable.variablesReference === 0;
  const length = isString
    ? await integerOf(frame, variable, (name) => `len(${name})`)
    : variable.indexedVariables || countIn(value, type);
  if (length === undefined || value.startsWith('map['))
    throw notABuffer(variable, await adapter.children(variable, FIRST_PAGE));
  const count = Number(length);
  if (count === 0) return EMPTY;

  const [first] = isString ? [] : await elementsOf(adapter, variable, 0, 1);
  const elementType = isString ? 'uint8' : (first?.type ?? '');
  if (
    !isString &&
    (!first ||
      first.variablesReference > 0 ||
      integerIn(first.value) === undefined ||
      /float|:/.test(elementType))
  )
    throw new Unfit(`holds ${elementType || 'something else'}, not integers.`);

  const address = await integerOf(frame, variable, (name) => `uintptr(&(${name})[0])`);
  const width = integerWidth(elementType) ?? (await sizeOf(frame, elementType));
  if (width === undefined) throw new Unfit(`holds ${elementType}, whose size the debugger does not give.`);
  const memory = await throughSlice(frame, address);
  if (memory) return { ...memory, size: count * width };
  if (memoryReference && width === 1) return inMemory(adapter, memoryReference, count);
  // The elements of a named type may be floats that happen to print as integers.
  if (isString || !/^(u?int\w*|byte|rune)$/.test(elementType)) throw notABuffer(variable);
  return inElements(adapter, variable, count, width);
}

async function integerOf(
  { adapter, id }: PausedFrame,
  { evaluateName }: Pick<Variable, 'evaluateName'>,
  expression: (name: string) => string,
): Promise<bigint | undefined> {
  if (evaluateName === undefined) return undefined;
  const answer = await adapter.evaluate(expression(evaluateName), id).catch(() => undefined);
  return integerIn(answer?.value ?? '');
}

/** Delve has no `unsafe.Sizeof`, but gives the address of the second element of an array that it has not read. */
async function sizeOf(frame: PausedFrame, type: string): Promise<number | undefined> {
  const evaluateName = `(*(*${JSON.stringify(`[2]${type}`)})(8))`;
  const second = await integerOf(frame, { evaluateName }, (array) => `uintptr(&${array}[1])`);
  return second === undefined ? undefined : Number(second) - 8;
}

/** Nothing if this Delve has no struct literals or no `readMemory`. The literal exists only in the debugger. */
async function throughSlice(
  { adapter, id }: PausedFrame,
  address: bigint | undefined,
): Promise<VariableData | undefined> {
  if (address === undefined) return undefined;
  const referenceTo = async (offset: number, count: number): Promise<string | undefined> => {
    const slice = `(*(*[${count}]uint8)(${address + BigInt(offset)}))[:]`;
    // Every Go program has this struct, and this member of it is a slice of bytes.
    const members = await adapter.children(await adapter.evaluate(`runtime.g{writebuf: ${slice}}`, id));
    return members.find(({ name }) => name === 'writebuf')?.memoryReference;
  };
  const readOnce: VariableData['read'] = async (offset, count) => {
    const reference = await referenceTo(offset, count);
    return reference ? inMemory(adapter, reference).read(0, count) : new Uint8Array();
  };
  if (!(await referenceTo(0, 1).catch(() => undefined))) return undefined;
  return {
    async read(offset, count) {
      // Delve keeps one length for an address, which the Variables view overwrites if it lists an empty slice there.
      const bytes = await readOnce(offset, count);
      return bytes.length > 0 ? bytes : readOnce(offset, count);
    },
  };
}
