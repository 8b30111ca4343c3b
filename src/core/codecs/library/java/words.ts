// JavaFastPFOR returns an array of 32-bit words, and leaves the order of their bytes to whoever saves it.
import type { BitOrder, ByteOrder, Packing } from '../../../bits/span';
import { choice } from '../../options';

export const JAVA_OPTIONS = {
  endian: choice<ByteOrder>(['big', 'little'], 'Byte order of the saved words; DataOutputStream writes big.'),
};

/** The words as those of FastPFor, which are little-endian. */
export function javaPacking(endian: ByteOrder, order: BitOrder): Packing {
  return { order, swap: endian === 'big' ? 4 : 1 };
}
