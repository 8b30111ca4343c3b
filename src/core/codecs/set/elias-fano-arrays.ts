import type { BitReader } from '../../bits/reader';
import type { Cursor } from '../../decode/cursor';
import type { Decoder } from '../../decode/decoder';
import { openDecoder } from '../../decode/decoder-cursor';
import { ELIAS_FANO_ARRAYS } from './elias-fano';
import { type EliasFanoShape, type EliasFanoState, enterArrays } from './elias-fano-shape';

const ARRAYS_OF_SHAPE: Decoder<EliasFanoState, EliasFanoShape> = { ...ELIAS_FANO_ARRAYS, state: enterArrays };

/** A cursor over Elias-Fano arrays whose shape a partition or a format has given. */
export function openEliasFanoArrays(reader: BitReader, shape: EliasFanoShape): Cursor {
  return openDecoder(ARRAYS_OF_SHAPE, { reader: reader.fork() }, shape);
}
