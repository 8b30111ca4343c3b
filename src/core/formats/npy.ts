import { BitReader } from '../bits/reader';
import { type ByteSource, readBytes } from '../bits/source';
import { Damage, describeProblem } from '../decode/diagnostic';
import { Reader } from '../decode/reader';
import { DamagedInputError, InputError } from '../errors';
import { formatInt, plural } from '../wording';
import { type Format, fileError } from './format';
import { headerBits, headerNumber, headerStream } from './header-stream';
import { VALUES_ONLY } from './parts';
import { rawFile } from './raw';
import { divide } from './regions';

/**
 * The file that `numpy.save` writes for an array (numpy.lib.format). Its elements are one list, in stored order.
 *
 *     93 "NUMPY" [ u8 major ] [ u8 minor ] [ length: u16, or u32 from version 2 ] [ a Python dictionary ] [ elements ]
 */
const MAGIC = '\x93NUMPY';
const LATEST_VERSION = 3;
/** NumPy itself refuses over 10,000 bytes unless it is told otherwise. */
const MAX_DICTIONARY_BYTES = 2 ** 16;
const INTEGER_TYPE = /^([<>|=]?)(?:([iu])([1248])|b1)$/;
const AS_INTEGERS = 'save a.astype("int64") instead.';
/** By the letter after the byte order. */
const OTHER_KINDS = new Map([
  ['f', ['floats', ` If they are all whole numbers, ${AS_INTEGERS}`]],
  ['M', ['dates', ` For their ticks, ${AS_INTEGERS}`]],
  ['m', ['durations', ` For their ticks, ${AS_INTEGERS}`]],
  ['O', ['pickled objects', ` If they are all integers, ${AS_INTEGERS}`]],
]);
const ZIP_MAGIC = 'PK\x03\x04';
/** The first entry of a zip file has its name here, and the length of that name four bytes before. */
const ZIP_NAME_AT = 30;

interface NpyHeader {
  /** Where the elements start. */
  readonly bytes: number;
  readonly spec: string;
  readonly typeName: string;
  readonly shape: readonly number[];
  readonly isFortranOrder: boolean;
}

function entryOf(dictionary: string, key: string, value: string): string | undefined {
  return new RegExp(String.raw`['"]${key}['"]\s*:\s*${value}`).exec(dictionary)?.[1];
}

/** What an array of another type holds, and how to get integers from it. */
function refusalOf(descr: string): string {
  if (descr === '[') return 'records, and only integers are read. Save one field, as a["name"], instead.';
  const [what, advice] = OTHER_KINDS.get(descr.charAt(1)) ?? ['elements', ''];
  return `${what} of type ${JSON.stringify(descr)}, and only integers are read.${advice}`;
}

function parseType(descr: string): Pick<NpyHeader, 'spec' | 'typeName'> {
  const match = INTEGER_TYPE.exec(descr);
  if (!match) throw new InputError(`This NumPy array holds ${refusalOf(descr)}`);
  const [, order, kind, size = '1'] = match as (string | undefined)[];
  const width = 8 * Number(size);
  const options = `${order === '>' ? ',endian=big' : ''}${kind === 'i' ? ',signed=on' : ''}`;
  return {
    spec: `plain:width=${width}${options}`,
    typeName: kind ? `${kind === 'u' ? 'u' : ''}int${width}` : 'bool',
  };
}

function readHeader(r: Reader): NpyHeader {
  headerBits(r, 8 * MAGIC.length, 'magic', 'marks a NumPy array');
  r.need(16, 'the version');
  const major = headerNumber(r, 8, 'major version', (major) => `version ${major} of the format`);
  headerNumber(r, 8, 'minor version', (minor) => `revision ${minor} of that version`);
  if (major < 1 || major > LATEST_VERSION)
    throw new InputError(
      `This NumPy file has version ${major}, and versions 1 to ${LATEST_VERSION} are read.`,
    );
  const lengthBits = major === 1 ? 16 : 32;
  r.need(lengthBits, 'the header length');
  const length = headerNumber(
    r,
    lengthBits,
    'header length',
    (bytes) => `the dictionary takes ${plural(bytes, 'byte')}`,
  );
  if (length > MAX_DICTIONARY_BYTES) {
    const sides = { expected: `at most ${plural(MAX_DICTIONARY_BYTES, 'byte')}`, found: length };
    throw r.damage('header', 'The dictionary is longer than any array of integers needs.', sides);
  }
  const dictionary = new TextDecoder().decode(readBytes(r.raw.source, r.position / 8, length)).trim();
  headerBits(r, 8 * length, 'dictionary', dictionary);

  const descr = entryOf(dictionary, 'descr', String.raw`['"]?(\[|[^'"]{0,32})`);
  const sizes = entryOf(dictionary, 'shape', String.raw`\(([\d\s,L]*)\)`);
  const shape = sizes?.match(/\d+/g)?.map(Number) ?? [];
  if (descr === undefined || sizes === undefined || !Number.isSafeInteger(countOf(shape))) {
    const sides = { expected: 'descr and shape', found: JSON.stringify(dictionary.slice(0, 100)) };
    throw r.damage('header', 'The dictionary does not describe an array.', sides);
  }
  const isFortranOrder = entryOf(dictionary, 'fortran_order', '(True)') !== undefined;
  return { bytes: r.position / 8, ...parseType(descr), shape, isFortranOrder };
}

function countOf(shape: readonly number[]): number {
  return shape.reduce((product, size) => product * size, 1);
}

function textAt(source: ByteSource, offset: number, length: number): string {
  return String.fromCharCode(...readBytes(source, offset, length));
}

/** `numpy.savez` writes a zip file of `.npy` files. */
function isArchive(source: ByteSource): boolean {
  if (source.length < ZIP_NAME_AT || textAt(source, 0, ZIP_MAGIC.length) !== ZIP_MAGIC) return false;
  const [low, high] = readBytes(source, ZIP_NAME_AT - 4, 2);
  return high === 0 && textAt(source, ZIP_NAME_AT, low).endsWith('.npy');
}

export const NPY_FORMAT: Format = {
  id: 'npy',
  open({ source }) {
    if (isArchive(source))
      throw new InputError('This is a NumPy .npz archive. Unzip it, and open one of the .npy files in it.');
    if (textAt(source, 0, MAGIC.length) !== MAGIC) return undefined;
    const r = Reader.over(new BitReader(source));
    let header: NpyHeader;
    try {
      header = readHeader(r);
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      throw new DamagedInputError(
        `The header of this NumPy file is damaged. ${describeProblem(error.problem)}`,
      );
    }
    const { bytes, spec, typeName, shape, isFortranOrder } = header;
    const message = 'The array is stored column by column, and its values are listed in that order.';
    const transposed = fileError('header', message, { expected: 'C order', found: 'Fortran order' }, r.last);
    const isTransposed = isFortranOrder && shape.filter((size) => size > 1).length > 1;
    return {
      ...rawFile(source, { spec, offset: bytes, count: countOf(shape) }),
      format: 'npy',
      title: `NumPy array, ${typeName}${shape.length > 1 ? `, ${shape.map(formatInt).join(' × ')}` : ''}`,
      isRaw: false,
      diagnostics: isTransposed ? [{ ...transposed, severity: 'note' }] : [],
      header: () => headerStream(source, bytes, readHeader),
      regions: () =>
        divide({ source }, [
          ['header', bytes],
          ['list', source.length, VALUES_ONLY],
        ]),
    };
  },
};
