// The standard containers of C++ and Rust that debuggers show as plain structs.
import type { Variable } from './adapter';
import {
  EMPTY,
  type VariableData,
  type PausedFrame,
  MAX_ELEMENTS,
  PAGE_ELEMENTS,
  Unfit,
  inElements,
  inMemory,
} from './variable-data';
import { FIRST_PAGE, isNumber, isPointerType, nativeWidth } from './sequences';
import { addressIn, integerIn } from './value-text';

/** The path to the data, and the member that counts it. */
const CONTAINERS: { type?: RegExp; data: string[]; count?: string }[] = [
  { data: ['_M_dataplus', '_M_p'], count: '_M_string_length' },
  { data: ['_M_str'], count: '_M_len' },
  { type: /string_view/, data: ['__data_'], count: '__size_' },
  { data: ['_M_elems'] },
  { data: ['__elems_'] },
  { type: /\b(unique|shared)_ptr</, data: ['pointer'] },
  { type: /^(&|\*const |\*mut |alloc::boxed::Box<)/, data: ['data_ptr'], count: 'length' },
  { type: /^&?(mut )?alloc::string::String\b/, data: ['vec'] },
];
const RUST_VEC = /^&?(?:mut )?alloc::vec::Vec<([\w ]+)[,>]/;
/** The members that lead from a Vec to its pointer. Which of them there are depends on the release of Rust. */
const RUST_VEC_PATH = ['buf', 'inner', 'ptr', 'pointer', '__0'];
/** The members of libc++'s string that only wrap others, in any of its releases. */
const LIBCPP_WRAPPER = /^(__r_|__rep_|__value_|<null>|)$|__compressed_pair_elem<.*__rep|^\(anonymous/;
const MAX_NESTING = 8;

function among(members: Variable[], ...names: string[]): Variable | undefined {
  return members.find(({ name }) => names.includes(name));
}

/** The data of a standard container, or the member that holds it. */
export async function unwrap(
  frame: PausedFrame,
  container: Variable,
  members: Variable[],
): Promise<VariableData | Variable | undefined> {
  const { adapter } = frame;
  const type = container.type ?? '';
  if (among(members, '__r_', '__rep_')) return libcppString(frame, members);

  const vecOf = RUST_VEC.exec(type)?.[1];
  if (vecOf !== undefined) {
    let pointer = among(members, ...RUST_VEC_PATH);
    for (let depth = 0; pointer && !isPointerType(pointer.type) && depth < MAX_NESTING; depth++)
      pointer = among(await adapter.children(pointer, FIRST_PAGE), ...RUST_VEC_PATH);
    // The pointer is one to bytes, whatever the Vec holds.
    return counted(frame, pointer, among(members, 'len'), vecOf);
  }

  const shape = CONTAINERS.find((known) => (known.type?.test(type) ?? true) && among(members, known.data[0]));
  if (!shape) return undefined;
  let data = among(members, shape.data[0]);
  for (const name of shape.data.slice(1)) data &&= among(await adapter.children(data, FIRST_PAGE), name);
  return shape.count ? counted(frame, data, among(members, shape.count)) : data;
}

/** A short string lies within the object, in `__s`; a long one is described by `__l`. */
async function libcppString(frame: PausedFrame, members: Variable[]): Promise<VariableData | undefined> {
  const { adapter } = frame;
  const inside = async (parent: Variable | undefined): Promise<Variable[]> =>
    parent ? flatten(await adapter.children(parent, FIRST_PAGE)) : [];
  const flatten = async (list: Variable[]): Promise<Variable[]> =>
    (
      await Promise.all(
        list.map(async (member) => (LIBCPP_WRAPPER.test(member.name) ? inside(member) : member)),
      )
    ).flat();

  const forms = await flatten(members);
  const short = await inside(among(forms, '__s'));
  const isLong = integerIn(among(short, '__is_long_')?.value ?? '');
  if (isLong === undefined) return undefined;
  const form = isLong ? await inside(among(forms, '__l')) : short;
  return counted(frame, among(form, '__data_'), among(form, '__size_'));
}

/** `pointer` may also be an array. */
async function counted(
  frame: PausedFrame,
  pointer: Variable | undefined,
  counter: Variable | undefined,
  elementType?: string,
): Promise<VariableData | undefined> {
  const count = integerIn(counter?.value ?? '');
  if (!pointer || count === undefined || count < 0n) return undefined;
  if (count === 0n) return EMPTY;
  const [target] = await frame.adapter.children(pointer, FIRST_PAGE);
  const type =
    elementType ?? (target && /^(\*|\[0\]$)/.test(target.name) && isNumber(target) ? target.type : undefined);
  const width = type === undefined ? undefined : await nativeWidth(frame, type);
  if (width === undefined) throw new Unfit(`holds ${type ?? 'something else'}, not integers.`);
  return { ...pointedTo(frame, pointer, target), size: Number(count) * width };
}

/** The memory from a pointer's target on. */
export function pointedTo({ adapter, id }: PausedFrame, pointer: Variable, target?: Variable): VariableData {
  if (target?.memoryReference) return inMemory(adapter, target.memoryReference);
  const address = addressIn(pointer.value);
  if (address === undefined) throw new Unfit('is a pointer whose address the debugger does not give.');
  if (address === 0n) throw new Unfit('is null.');
  const hex = (offset: number): string => `0x${(address + BigInt(offset)).toString(16)}`;
  if (pointer.memoryReference && address === addressIn(pointer.memoryReference))
    return inMemory(adapter, pointer.memoryReference);
  if (adapter.hasMemory) return inMemory(adapter, hex(0));
  return {
    limit: MAX_ELEMENTS,
    async read(offset, length) {
      const count = Math.min(length, PAGE_ELEMENTS);
      const array = await adapter.evaluate(`*(unsigned char(*)[${count}])${hex(offset)}`, id);
      return inElements(adapter, array, count, 1).read(0, count);
    },
  };
}
