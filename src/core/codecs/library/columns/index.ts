import type { Codec } from '../../codec';
import { orcRleV2 } from './orc-rlev2';
import { parquetDelta, parquetDelta32 } from './parquet-delta';
import { parquetRle } from './parquet-rle';

/** The integer encodings of column stores. */
export const COLUMN_LAYOUTS: readonly Codec[] = [parquetDelta, parquetDelta32, parquetRle, orcRleV2];
