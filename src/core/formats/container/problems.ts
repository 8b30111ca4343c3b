import type { ByteSource } from '../../bits/source';
import { byteSpan } from '../../bits/span';
import type { Diagnostic } from '../../decode/diagnostic';
import { formatHex, plural } from '../../wording';
import { fileError } from '../format';
import { ENTRY_WIDTH_AT } from './head';

export function unknownEntryWidth(found: number): Diagnostic {
  const message = 'The directory has entries of an unknown size.';
  return fileError('header', message, { expected: '4 or 8', found }, byteSpan(ENTRY_WIDTH_AT, 1));
}

export function cutOff({ length }: ByteSource, inside: string, expected: number): Diagnostic {
  const sides = { expected: plural(expected, 'byte'), found: plural(length, 'byte') };
  return fileError(
    'truncated',
    `The file is cut short: it ends inside ${inside}.`,
    sides,
    byteSpan(length, 0),
  );
}

export function checksumError(subject: string, at: number, stored: number, computed: number): Diagnostic {
  const sides = { expected: formatHex(computed, 8), found: formatHex(stored, 8) };
  return fileError(
    'checksum',
    `The checksum of the ${subject} disagrees with the bytes.`,
    sides,
    byteSpan(at, 4),
  );
}
