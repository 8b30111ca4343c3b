// A chunk of float samples from Prometheus' tsdb/chunkenc, without the length, type and checksum around it.
//
//     [ count: 16 bits ] [ time, float ] [ step, XOR code ] [ change of step, XOR code ] …
//
// The values are the timestamps. The floats lie between them, so they are read too, and shown on each value's card.
// Every sample builds on the one before, and all of that is in the state, so that a checkpoint can resume anywhere.

/** The width of a change of step, by the number of ones in front of it. */
const WIDTHS = [0, 14, 17, 20, 64];

const signed = (value) => BigInt.asIntN(64, value);

function readChange(r) {
  const ones = r.peekRun(1, 4);
  const width = WIDTHS[ones];
  const meaning = width === 0 ? 'the same step' : `a change of ${width} bits`;
  r.bits(Math.min(ones + 1, 4), 'prefix', { role: 'selector', meaning, label: '', tag: width });
  // Unlike in two's complement, a one followed by zeros is the largest positive number.
  const half = 1n << BigInt(width - 1);
  const change = (field) => (width > 0 && field > half ? BigInt(field) - 2n * half : BigInt(field));
  return change(r.bits64(width, 'change of step', (field) => ({ meaning: String(change(field)) })));
}

/** The bits in which this float differs from the one before. */
function readXor(r, state) {
  const flag = (name, no, yes) =>
    r.bits(1, name, (bit) => ({ role: 'continuation', meaning: bit ? yes : no, label: '' }));
  if (!flag('float', 'the same as before', 'differs')) return 0n;
  if (flag('window', 'the same as before', 'a new one follows')) {
    state.leading = r.bits(5, 'leading zeros', { role: 'length' });
    state.length = r.bits(6, 'length', (bits) => ({ role: 'length', meaning: `${bits || 64} bits` })) || 64;
  }
  const end = state.leading + state.length;
  if (end > 64) throw r.damage('overflow', 'The window ends beyond the float.', { expected: 64, found: end });
  if (state.length === 0)
    throw r.damage('header', 'A window is used again before there is one.', { expected: 1, found: 0 });
  return BigInt(r.bits64(state.length, 'float XOR', { role: 'low', label: 'XOR' })) << BigInt(64 - end);
}

function floatOf(bits) {
  return new Float64Array(BigUint64Array.of(bits).buffer)[0];
}

/**
 * @type {import('bitstream-inspector').CodecDefinition<
 *   { time: bigint, step: bigint, float: bigint, leading: number, length: number }>}
 */
export default {
  id: 'prometheus-xor',
  title: 'Prometheus XOR chunk',
  summary: 'Timestamps as changes of their step, between floats that are XORed with the one before.',
  state: { time: 0n, step: 0n, float: 0n, leading: 0, length: 0 },

  header(r) {
    r.setCount(r.bits(16, 'count'));
  },

  unit(r, state) {
    r.explain?.unit(`Sample ${r.index}`);
    if (r.index === 0) {
      const zigzag = BigInt(r.varint('time, zigzagged'));
      state.time = signed((zigzag >> 1n) ^ -(zigzag & 1n));
      state.float = BigInt(r.bits64(64, 'float', { role: 'low', label: 'float' }));
    } else {
      state.step = signed(r.index === 1 ? BigInt(r.varint('step')) : state.step + readChange(r));
      r.explain?.derive('time', `${state.time} + ${state.step} = ${signed(state.time + state.step)}`);
      state.time = signed(state.time + state.step);
      state.float ^= readXor(r, state);
    }
    r.explain?.derive('float', `${floatOf(state.float)} (0x${state.float.toString(16).padStart(16, '0')})`);
    r.emit(state.time);
  },
};
