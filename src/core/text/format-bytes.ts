import { BASE64_ALPHABET } from './plain-bytes';

export type ByteFormat = 'hex' | 'base64' | 'bits' | 'c' | 'rust' | 'python';

function hexOf(byte: number): string {
  return byte.toString(16).padStart(2, '0');
}

function inLines(items: string[], perLine: number): string[] {
  const lines: string[] = [];
  for (let start = 0; start < items.length; start += perLine)
    lines.push(items.slice(start, start + perLine).join(' '));
  return lines;
}

function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 3) {
    const [first, second = 0, third = 0] = bytes.subarray(start, start + 3);
    const group = (first << 16) | (second << 8) | third;
    const digits = [18, 12, 6, 0].map((shift) => BASE64_ALPHABET[(group >> shift) & 0x3f]).join('');
    text += digits.slice(0, bytes.length - start + 1).padEnd(4, '=');
  }
  return text;
}

function toBitString(bytes: Uint8Array, bitLength: number): string {
  const groups = Array.from(bytes, (byte, index) =>
    byte
      .toString(2)
      .padStart(8, '0')
      .slice(0, bitLength - 8 * index),
  );
  return inLines(groups, 8).join('\n');
}

function toArrayElements(bytes: Uint8Array): string {
  const lines = inLines(
    Array.from(bytes, (byte) => `0x${hexOf(byte)},`),
    12,
  );
  return lines.map((line) => `    ${line}\n`).join('');
}

/** Text that `parseBytes` reads back. Only `bits` can show a length that is not whole bytes. */
export function formatBytes(source: Uint8Array, format: ByteFormat, bitLength = source.length * 8): string {
  const bytes = source.subarray(0, Math.ceil(bitLength / 8));
  switch (format) {
    case 'hex':
      return inLines(Array.from(bytes, hexOf), 16).join('\n');
    case 'base64':
      return toBase64(bytes);
    case 'bits':
      return toBitString(bytes, bitLength);
    case 'c':
      return `const uint8_t data[${bytes.length}] = {\n${toArrayElements(bytes)}};`;
    case 'rust':
      return `const DATA: [u8; ${bytes.length}] = [\n${toArrayElements(bytes)}];`;
    case 'python':
      return `b'${Array.from(bytes, (byte) => `\\x${hexOf(byte)}`).join('')}'`;
  }
}
