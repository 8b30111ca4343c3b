import { BitReader } from '../bits/reader';
import { readBytes } from '../bits/source';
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

function parseType(descr: string): Pick<NpyHeader, 'spec' | 'typeName'> {
  const match = INTEGER_TYPE.exec(descr);
  if (!match) {
    const what = descr === '[' ? 'records' : `elements of type ${JSON.stringify(descr)}`;
    throw new InputError(
      `This NumPy array holds ${what}, and only integers are read. Save a.astype("int64") instead.`,
    );
  }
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
  const major = headerNumber(r, 8, 'major version', (major) => `version ${major} of the format`);
  headerNumber(r, 8, 'minor version', (minor) => `revision ${minor} of that version`);
  if (major < 1 || major > LATEST_VERSION)
    throw new InputError(
      `This NumPy file has version ${major}, and versions 1 to ${LATEST_VERSION} are read.`,
    );
  const length = headerNumber(
    r,
    major === 1 ? 16 : 32,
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

export const NPY_FORMAT: Format = {
  id: 'npy',
  open({ source }) {
    if (String.fromCharCode(...readBytes(source, 0, MAGIC.length)) !== MAGIC) return undefined;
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
