// Finds the data of a variable from its shape alone, which serves C, C++, Rust, Java and any adapter not known here.
// A variable's `memoryReference` is not enough: under lldb-dap it is where a pointer lies, not where it points.
import type { Adapter, Variable } from './adapter';
import { pointedTo, unwrap } from './containers';
import { EMPTY, type VariableData, type PausedFrame, Unfit, elementsOf, inMemory } from './variable-data';
import { FIRST_PAGE, countElements, isNumber, isPointerType, locateSequence } from './sequences';
import { addressIn, countIn, indexIn } from './value-text';

const MAX_NESTING = 8;

export async function locateByShape(
  frame: PausedFrame,
  variable: Variable,
  isNative: boolean,
): Promise<VariableData> {
  const { adapter } = frame;
  for (let depth = 0; depth < MAX_NESTING; depth++) {
    const { type = '', value, memoryReference } = variable;
    const address = addressIn(value);
    const isPointer =
      isPointerType(type) || (address !== undefined && address === addressIn(memoryReference));
    if (/^(null|nullptr|undefined)$/i.test(value) || (isPointer && address === 0n))
      throw new Unfit('is null.');
    if (/^<[^>]*(error|optimized|not available|unavailable|invalid)/i.test(value))
      throw new Unfit(`has no value here: ${value}`);

    // The last member of a C struct may be an array of no length, whose data follows the struct.
    if (isNative && memoryReference && /^[\w :]+\[0?\]$/.test(type))
      return inMemory(adapter, memoryReference);
    const count = variable.indexedVariables || countIn(value, type);
    if (count === 0) return EMPTY;
    const indexed = count ? await elementsOf(adapter, variable, 0, Math.min(count, 2)) : [];
    const children = indexed.length > 0 ? indexed : await firstChildren(adapter, variable);
    const elements = children.filter((child) => indexIn(child.name) !== undefined);
    const [first] = elements;
    if (first && indexIn(first.name) === 0) {
      // A pointer to a SIMD register lists the lanes of the first one only.
      if (isPointer && count === undefined && isNumber(first)) return pointedTo(frame, variable);
      const length = count ?? (await countElements(frame, variable, children));
      return locateSequence(frame, variable, length, elements, isNative);
    }

    if (isNative && value === '""' && children.length === 0 && !isPointer) return EMPTY;
    const [only] = children.length === 1 ? children : [];
    // LLDB lists what a reference refers to as `&name`, unless that has members.
    if (only?.name.startsWith('&')) {
      variable = only;
      continue;
    }
    const target = only?.name.startsWith('*') ? only : undefined;
    if (target && isPointerType(target.type))
      throw new Unfit('points to another pointer. Choose the pointer that it points to.');
    if (target ? isNumber(target) : isPointer && children.length === 0)
      return pointedTo(frame, variable, target);

    const inner = target ?? (await unwrap(frame, variable, children));
    if (!inner) throw notABuffer(variable, children);
    if ('read' in inner) return inner;
    variable = inner;
  }
  throw new Unfit('is nested too deeply.');
}

/** Java's adapter refuses to page anything but an array. */
function firstChildren(adapter: Adapter, variable: Variable): Promise<Variable[]> {
  return adapter.children(variable, FIRST_PAGE).catch(() => adapter.children(variable));
}

export function notABuffer({ type }: Variable, children: Variable[] = []): Unfit {
  const advice =
    children.length > 0
      ? 'Choose the member that holds its data.'
      : 'Choose a pointer, an array or a container.';
  return new Unfit(
    `${type ? `has the type ${type}, which ` : ''}is not a buffer that can be read. ${advice}`,
  );
}
