// What debuggers print for values, types and names. The protocol fixes none of it.

const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

/** The address that a text begins with. */
export function addressIn(text: string | undefined): bigint | undefined {
  const address = /^0x[\da-f]{1,16}\b/i.exec(text ?? '');
  return address ? BigInt(address[0]) : undefined;
}

/** An integer as in `-72`, `0xb8`, `184 = 0xb8`, `184 '\270'`, `'\xb8'` or `5n`. */
export function integerIn(text: string): bigint | undefined {
  const number = /^(-?)(0x[\da-f]{1,32}|0|[1-9]\d{0,39})[nL]?(?:$| = 0x[\da-f]+$| '.+'$)/i.exec(text);
  if (number) return number[1] ? -BigInt(number[2]) : BigInt(number[2]);
  const [, hex, octal, escaped, plain] =
    /^'(?:\\x([\da-fA-F]{2})|\\([0-7]{1,3})|\\([abtnvfre\\'"])|([ -~]))'$/.exec(text) ?? [];
  if (hex) return BigInt(`0x${hex}`);
  if (octal) return BigInt(`0o${octal}`);
  if (escaped) return BigInt(ESCAPES[escaped] ?? escaped.charCodeAt(0));
  return plain ? BigInt(plain.charCodeAt(0)) : undefined;
}

/** The position of a child named `[5]` or `5`. */
export function indexIn(name: string): number | undefined {
  const index = /^(?:\[(\d{1,15})\]|(\d{1,15}))$/.exec(name);
  return index ? Number(index[1] ?? index[2]) : undefined;
}

const COUNTS_IN_VALUES = [
  /^(?:0x[\da-f]+ )?(?:\{ )?size=(\d+)/i, // LLDB
  /^std::\w+ of length (\d+)/, // GDB
  /^\S+ len: (\d+), cap: /, // Delve
  /^\{?[a-z]+\[(\d+)\](?:@|\}|$)/, // Java and C#
  /^(?:Array)?\((\d+)\) /, // js-debug and CodeLLDB
];

/** The number of elements that a container's value or its type states. */
export function countIn(value: string, type = ''): number | undefined {
  const inValue = COUNTS_IN_VALUES.map((pattern) => pattern.exec(value)).find(Boolean);
  const stated = inValue ?? /^[^[<]*\[(\d+)\]$/.exec(type) ?? /^\[(\d+)\]/.exec(type);
  return stated ? Number(stated[1]) : undefined;
}

/** The types whose size is the same wherever their name is used. Neither C's `long` nor Go's `int` is one. */
const INTEGER_TYPES: [RegExp, number][] = [
  [/^(s?byte|(un)?signed char|char8_t|u?int8(_t)?|[ui]8)$/, 1],
  [/^(u?short|(unsigned short|short unsigned)|char16_t|u?int16(_t)?|[ui]16)$/, 2],
  [/^(unsigned|char32_t|u?int32(_t)?|[ui]32)$/, 4],
  [/^(ulong|(unsigned )?long long|long long unsigned|u?int64(_t)?|[ui]64)$/, 8],
];

/** A type's name without what leaves its size alone. */
export function plainType(type: string): string {
  return type
    .replace(/\b(const|volatile) |\bstd::(__1::)?/g, '')
    .trim()
    .replace(/^(?:basic_string|basic_string_view|vector|array)<([\w ]+)[,>].*::value_type$/, '$1')
    .replace(/(?<=short|long|unsigned) int$/, '');
}

export function integerWidth(type: string): number | undefined {
  const name = plainType(type);
  return INTEGER_TYPES.find(([pattern]) => pattern.test(name))?.[1];
}

/** The steps of an expression such as `a.b[2]->c`, or nothing if it is more than such a path. */
export function pathOf(expression: string): string[] | undefined {
  if (!/^[\p{L}_$][\p{L}\d_$]*(?:(?:\.|->)[\p{L}\d_$]+|\[\d+\])*$/u.test(expression)) return undefined;
  return expression.split(/\.|->|(?=\[)/);
}

/** The `p` of `*p` or of `p[i]`, or nothing for any other expression. */
export function operandOf(expression: string): string | undefined {
  if (expression.startsWith('*')) return expression.slice(1);
  if (!expression.endsWith(']')) return undefined;
  for (let at = expression.length - 1, depth = 0; at > 0; at--) {
    if (expression[at] === ']') depth++;
    if (expression[at] === '[' && --depth === 0) return expression.slice(0, at);
  }
  return undefined;
}

/** The names that an expression looks up in its frame, which leaves out those of members. */
export function namesIn(expression: string): string[] {
  return expression.match(/(?<![\p{L}\d_$.]|->)[\p{L}_$][\p{L}\d_$]*/gu) ?? [];
}
