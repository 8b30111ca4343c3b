// EliasFano of the Rust crate sucds 0.11, as serialize_into writes it. Every number is a little-endian u64.
//
//     [ high bits ] [ index of their ones ] [ 0 | 1, index of their zeros ] [ 0 ] [ low bits ] [ l ] [ universe ]
//
// A value's two fields lie far apart, and the width l of the low one comes last. So the header walks the whole
// structure, and leaves a second reader in each of the two bit vectors.

const number = (r, name, note) => r.uint(64, 'little', name, note);

/** A count of words, the words, and a count of bits. Returns a reader of the words. */
function bitVector(r, name) {
  r.explain?.unit(`The ${name} bits`, { shape: 'block' });
  const words = number(r, 'words');
  const reader = r.at(r.position, { end: r.position + 64 * words, lane: name });
  r.skip(64 * words);
  number(r, 'bits');
  return reader;
}

/** A count of elements, the elements, and zeros up to a whole word. */
function skipArray(r, name, width) {
  const length = number(r, `number of ${name}`);
  r.skip(length * width, name, { role: 'pointer', label: name, meaning: 'not needed to read in order' });
  r.padding((64 - ((length * width) % 64)) % 64);
}

/** The index of the ones also tells how many values there are. */
function skipSelectIndex(r, bits) {
  r.explain?.unit(`The index of the ${bits}`, { shape: 'block' });
  skipArray(r, 'blocks', 64);
  skipArray(r, 'subblocks', 16);
  skipArray(r, 'overflows', 64);
  const count = number(r, `number of ${bits}`);
  if (bits === 'ones') r.setCount(count);
  number(r, 'indexes ones');
}

function readFlag(r, name, max) {
  const flag = number(r, name, { role: 'selector' });
  if (flag > max) throw r.damage('header', `The flag "${name}" is wrong.`, { expected: 0, found: flag });
  return flag === 1;
}

function readUnusedBits({ high, low }) {
  for (const reader of [high, low]) reader.padding(reader.remaining, 'unused bits');
}

/** @type {import('bitstream-inspector').CodecDefinition<{ high: any, low: any, width: number, bucket: number }>} */
export default {
  id: 'sucds-elias-fano',
  title: 'Elias-Fano of sucds',
  summary: 'High parts in unary and low parts of one width, in two bit vectors with select indexes.',
  order: 'lsb',
  state: { high: undefined, low: undefined, width: 0, bucket: 0 },
  count: 'stored',

  header(r, state) {
    state.high = bitVector(r, 'high');
    skipSelectIndex(r, 'ones');
    if (readFlag(r, 'has an index of zeros', 1)) skipSelectIndex(r, 'zeros');
    readFlag(r, 'has a rank index', 0);
    state.low = bitVector(r, 'low');
    state.width = number(r, 'low width');
    if (state.width > 63)
      throw r.damage('header', 'The low bits are too wide.', { expected: 'at most 63', found: state.width });
    r.uint64(64, 'little', 'universe');
    if (r.count === 0) readUnusedBits(state);
  },

  unit(r, state) {
    const { high, low, width } = state;
    const meaning = (zeros) => `bucket ${state.bucket} + ${zeros} = ${state.bucket + zeros}`;
    state.bucket += high.unary('zeros', Infinity, 'high', (zeros) => ({ role: 'high', meaning: meaning(zeros) }));
    const part = BigInt(low.bits64(width, 'low', { role: 'low' }));
    const value = BigInt.asUintN(64, (BigInt(state.bucket) << BigInt(width)) | part);
    r.explain?.derive('value', `${state.bucket} × 2^${width} + ${part} = ${value}`);
    r.emit(value);
    if (r.left === 0) readUnusedBits(state);
  },
};
