// Thrift's compact protocol, in which the footer and every page header are written. A struct is fields and a zero byte:
//
//     [ step from the previous id: 4 bits | type: 4 bits ] [ id, if the step is 0 ] [ payload ]
import { type ByteSource, type Page, readBytes } from '../../bits/source';
import { byteSpan } from '../../bits/span';
import { Damage, type DiagnosticKind, type Sides, mismatch } from '../../decode/diagnostic';
import { formatInt, plural } from '../../wording';

export interface Member {
  /** As in parquet.thrift. */
  readonly name: string;
  readonly about?: string;
  /** For a struct, or a list of them. */
  readonly shape?: Shape;
  /** For an enum, or a list of them. */
  readonly names?: readonly string[];
  /** For a list of structs that are each explained under a heading: what one is called. */
  readonly heading?: string;
  readonly isText?: boolean;
  /** For a struct that is explained as one field. */
  readonly isBrief?: boolean;
}

/** The members of a struct by id. Others are passed over. */
export type Shape = Readonly<Partial<Record<number, Member>>>;

/** The members that were present, by name. Integers are rounded above 2^53. */
export type Struct = Readonly<Partial<Record<string, unknown>>>;

/** The bytes `[from, to)` of a member, of the opening of a struct or list, or of the end of a struct. */
export interface ThriftField {
  readonly kind: 'value' | 'opening' | 'end';
  readonly from: number;
  readonly to: number;
  readonly id: number;
  readonly member?: Member;
  readonly value?: unknown;
}

export interface ThriftListener {
  field(field: ThriftField): void;
  heading?(name: string): void;
}

const TYPE = {
  true: 1,
  false: 2,
  i8: 3,
  i16: 4,
  i32: 5,
  i64: 6,
  double: 7,
  binary: 8,
  list: 9,
  set: 10,
  struct: 12,
};
const LONG_LIST = 15;
const MAX_VARINT_BYTES = 10;
const MAX_DEPTH = 32;
/** An element may take one byte, and far more in memory. */
const MAX_ELEMENTS = 2 ** 23;
const MAX_TEXT_BYTES = 4096;
const NO_PAGE: Page = { start: 0, bytes: new Uint8Array(0) };

/** Reads by the byte and not through a `Reader`, since a footer of megabytes must be read before anything is shown. */
export class ThriftReader {
  private page = NO_PAGE;
  private elements = 0;
  private decoder: InstanceType<typeof TextDecoder> | undefined = undefined;

  /** `subject` names the struct in messages: "footer". */
  constructor(
    private readonly source: ByteSource,
    public position: number,
    private readonly end: number,
    private readonly subject: string,
  ) {}

  struct(shape: Shape, listener?: ThriftListener, depth = 0): Struct {
    const struct: Record<string, unknown> = {};
    for (let id = 0; ;) {
      const from = this.position;
      const byte = this.byte();
      if (byte === 0) {
        listener?.field({ kind: 'end', from, to: this.position, id });
        return struct;
      }
      const type = byte & 15;
      id = byte >>> 4 === 0 ? this.signed() : id + (byte >>> 4);
      const member = shape[id];
      const isOpened = listener && member?.shape && !member.isBrief && type >= TYPE.list;
      const inner = isOpened ? listener : undefined;
      const opening =
        inner && ((): void => inner.field({ kind: 'opening', from, to: this.position, id, member }));
      const value =
        type === TYPE.true || type === TYPE.false
          ? type === TYPE.true
          : this.payload(type, member, depth, inner, opening);
      if (member) struct[member.name] = value;
      if (!isOpened) listener?.field({ kind: 'value', from, to: this.position, id, member, value });
    }
  }

  private payload(
    type: number,
    member: Member | undefined,
    depth: number,
    listener?: ThriftListener,
    onOpening?: () => void,
  ): unknown {
    if (type >= TYPE.i16 && type <= TYPE.i64) return this.signed();
    if (type === TYPE.true || type === TYPE.false) return this.byte() === 1;
    if (type === TYPE.i8) return (this.byte() << 24) >> 24;
    if (type === TYPE.double) return this.bytes(8, false);
    if (type === TYPE.binary) return this.bytes(this.varint(), member?.isText);
    if (depth > MAX_DEPTH)
      throw this.damage('header', 'nests too deeply', {
        expected: `at most ${MAX_DEPTH} levels`,
        found: 'more',
      });
    if (type === TYPE.list || type === TYPE.set) return this.list(member, depth + 1, listener, onOpening);
    if (type !== TYPE.struct)
      throw this.damage('header', 'has a field of no known type', {
        expected: 'a type of 1 to 10, or 12',
        found: type,
      });
    onOpening?.();
    return this.struct(member?.shape ?? {}, listener, depth + 1);
  }

  private list(
    member: Member | undefined,
    depth: number,
    listener?: ThriftListener,
    onOpening?: () => void,
  ): unknown[] {
    const byte = this.byte();
    const count = byte >>> 4 === LONG_LIST ? this.varint() : byte >>> 4;
    this.need(count);
    if ((this.elements += count) > MAX_ELEMENTS) {
      const sides = { expected: `at most ${formatInt(MAX_ELEMENTS)}`, found: this.elements };
      throw this.damage('overflow', 'has more elements than can be read here', sides);
    }
    onOpening?.();
    const elements: unknown[] = [];
    for (let at = 0; at < count; at++) {
      if (member?.heading) listener?.heading?.(`${member.heading} ${formatInt(at)}`);
      elements.push(this.payload(byte & 15, member, depth, listener));
    }
    return elements;
  }

  private bytes(length: number, isText = false): string | undefined {
    this.need(length);
    this.position += length;
    if (!isText) return undefined;
    const bytes = readBytes(this.source, this.position - length, Math.min(length, MAX_TEXT_BYTES));
    return (this.decoder ??= new TextDecoder()).decode(bytes);
  }

  private signed(): number {
    const stored = this.varint();
    return stored % 2 === 0 ? stored / 2 : -(stored + 1) / 2;
  }

  private varint(): number {
    for (let group = 0, value = 0, scale = 1; group < MAX_VARINT_BYTES; group++, scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    const sides = { expected: `at most ${MAX_VARINT_BYTES} bytes`, found: 'more' };
    throw this.damage('overflow', 'has a number that does not end', sides);
  }

  private byte(): number {
    this.need(1);
    if (this.position >= this.page.start + this.page.bytes.length)
      this.page = this.source.page(this.position);
    return this.page.bytes[this.position++ - this.page.start];
  }

  private need(bytes: number): void {
    if (this.position + bytes <= this.end) return;
    const found = plural(Math.max(0, this.end - this.position), 'byte');
    throw this.damage('truncated', 'is cut short', { expected: plural(bytes, 'more byte'), found });
  }

  private damage(kind: DiagnosticKind, fault: string, sides: Sides): Damage {
    return new Damage(mismatch(kind, `The ${this.subject} ${fault}.`, sides, byteSpan(this.position - 1, 1)));
  }
}

// A damaged member may have any type, so each of these gives nothing for one of the wrong type.

function isStruct(value: unknown): value is Struct {
  return typeof value === 'object' && !Array.isArray(value);
}

function isNatural(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function listOf<Element>(value: unknown, isElement: (element: unknown) => element is Element): Element[] {
  return Array.isArray(value) && value.every(isElement) ? value : [];
}

export const asNatural = (value: unknown): number | undefined => (isNatural(value) ? value : undefined);
export const asText = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
export const asStruct = (value: unknown): Struct => (isStruct(value) ? value : {});
export const asNaturals = (value: unknown): number[] => listOf(value, isNatural);
export const asStructs = (value: unknown): Struct[] => listOf(value, isStruct);
