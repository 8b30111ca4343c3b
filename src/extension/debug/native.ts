// C, C++ and Rust, where an expression may name a place within a buffer, and an array's type may misstate its length.
import type { Variable } from './adapter';
import { type VariableData, type PausedFrame, Unfit, elementsOf, inMemory } from './variable-data';
import { declarationsIn } from './lldb';
import { isNumber, isPointerType } from './sequences';
import { locateByShape } from './structures';
import { addressIn, namesIn, operandOf } from './value-text';

const CONTIGUOUS_ITERATOR =
  /^(const )?(__gnu_cxx::__normal_iterator<|std::(__1::)?(__wrap_iter<|(vector<.*>|span<.*>|basic_string<.*>|string)::(const_)?iterator$))/;

export async function locateInNative(frame: PausedFrame, variable: Variable): Promise<VariableData> {
  const hasDoubtfulLength = await mayHaveVariableLength(frame, variable);
  const operand = isNumber(variable) ? operandOf(variable.name) : undefined;
  if (operand !== undefined && variable.memoryReference)
    return fromElementOn(frame, variable.memoryReference, operand);
  const source = await locateByShape(frame, variable, true);
  return hasDoubtfulLength ? { ...source, size: undefined } : source;
}

/** `*p` and `v[2]` name a place in a buffer, but only if the elements of `p` or `v` lie side by side. */
async function fromElementOn(frame: PausedFrame, reference: string, operand: string): Promise<VariableData> {
  const { adapter, id } = frame;
  const parent = await adapter.evaluate(operand, id);
  if (isPointerType(parent.type) || CONTIGUOUS_ITERATOR.test(parent.type ?? ''))
    return inMemory(adapter, reference);
  const whole = await locateInNative(frame, parent).catch((error: unknown) => {
    if (!(error instanceof Unfit)) throw error;
  });
  const address = addressIn(reference);
  if (whole?.address === undefined || address === undefined)
    throw new Unfit(
      `is one element, and the others of ${operand} are not known to follow it in memory. Choose the whole container.`,
    );
  if (whole.size === undefined) return inMemory(adapter, reference);
  const offset = Number(address - whole.address);
  if (offset < 0 || offset >= whole.size) throw new Unfit(`lies outside ${operand}.`);
  return inMemory(adapter, reference, whole.size - offset);
}

/**
 * LLDB gives GCC's `uint8_t out[n]` a type such as `uint8_t[4]`, whatever n is. A pointer to such an array cannot be
 * told from a pointer to a fixed one, so neither is trusted.
 */
async function mayHaveVariableLength(frame: PausedFrame, variable: Variable): Promise<boolean> {
  const expression = variable.evaluateName ?? variable.name.replace(/ @ .*/, '');
  const names = namesIn(expression);
  const suspects = (await declarationsIn(frame)).filter(
    ({ name, type, isPlacedAtRunTime }) =>
      names.includes(name) && (isPlacedAtRunTime || /\(\*[^)]*\)\s*\[/.test(type)),
  );
  if (suspects.length === 0) return false;

  const grid = suspects.find(({ type }) => /^[^(]*\]\[\d+\]$/.test(type));
  if (grid && expression.replace(/\[0\]|[&*()\s]/g, '') !== grid.name)
    throw new Unfit(
      `may lie in an array of variable length, whose rows the debugger misplaces. Inspect &${grid.name}${grid.type
        .match(/\[\d+\]/g)
        ?.fill('[0]')
        .join('')}, and give a length.`,
    );
  // A member's length is fixed, wherever its struct lies.
  if (/\.|->/.test(expression)) return false;
  const { type = '', memoryReference } = variable;
  if (/\[\d+\]$/.test(type)) return true;
  // A typedef hides that a type is an array, but its first element still lies at its own address.
  if (type.includes('<') || memoryReference === undefined) return false;
  const [first] = await elementsOf(frame.adapter, variable, 0, 1);
  return first?.memoryReference === memoryReference;
}
