// The structs and enums of parquet.thrift, in https://github.com/apache/parquet-format.
import type { Member, Shape } from './thrift';

export const TYPES = [
  'BOOLEAN',
  'INT32',
  'INT64',
  'INT96',
  'FLOAT',
  'DOUBLE',
  'BYTE_ARRAY',
  'FIXED_LEN_BYTE_ARRAY',
];
export const REPETITIONS = ['REQUIRED', 'OPTIONAL', 'REPEATED'];
export const COMPRESSORS = ['UNCOMPRESSED', 'SNAPPY', 'GZIP', 'LZO', 'BROTLI', 'LZ4', 'ZSTD', 'LZ4_RAW'];
export const PAGE_TYPES = ['DATA_PAGE', 'INDEX_PAGE', 'DICTIONARY_PAGE', 'DATA_PAGE_V2'];
// prettier-ignore
export const ENCODINGS = [
  'PLAIN', 'GROUP_VAR_INT', 'PLAIN_DICTIONARY', 'RLE', 'BIT_PACKED', 'DELTA_BINARY_PACKED', 'DELTA_LENGTH_BYTE_ARRAY',
  'DELTA_BYTE_ARRAY', 'RLE_DICTIONARY', 'BYTE_STREAM_SPLIT', 'ALP',
];
// prettier-ignore
export const CONVERTED_TYPES = [
  'UTF8', 'MAP', 'MAP_KEY_VALUE', 'LIST', 'ENUM', 'DECIMAL', 'DATE', 'TIME_MILLIS', 'TIME_MICROS', 'TIMESTAMP_MILLIS',
  'TIMESTAMP_MICROS', 'UINT_8', 'UINT_16', 'UINT_32', 'UINT_64', 'INT_8', 'INT_16', 'INT_32', 'INT_64', 'JSON', 'BSON',
  'INTERVAL',
];

/** The name of an enum's value, also of one that is newer than this table or missing. */
export function nameIn(names: readonly string[], value: unknown): string {
  return typeof value === 'number' ? (names[value] ?? `number ${value}`) : 'none';
}

/** A shape from its members in the order of their ids, which start at 1. */
function shapeOf(...members: (string | Member | undefined)[]): Shape {
  return [undefined, ...members.map((member) => (typeof member === 'string' ? { name: member } : member))];
}

const text = (name: string, about?: string): Member => ({ name, about, isText: true });
const brief = (name: string, shape: Shape): Member => ({ name, shape, isBrief: true });
const encoding = (name: string): Member => ({ name, names: ENCODINGS });

const ENTRIES: Member = { name: 'num_values', about: 'entries, nulls included' };
const STATISTICS = brief('statistics', shapeOf(undefined, undefined, 'null_count', 'distinct_count'));

export const PAGE_HEADER = shapeOf(
  { name: 'type', names: PAGE_TYPES },
  { name: 'uncompressed_page_size', about: 'bytes of the body before compression' },
  { name: 'compressed_page_size', about: 'bytes of the body as stored' },
  { name: 'crc', about: 'the CRC-32 of the body as stored' },
  {
    name: 'data_page_header',
    shape: shapeOf(
      ENTRIES,
      encoding('encoding'),
      encoding('definition_level_encoding'),
      encoding('repetition_level_encoding'),
      STATISTICS,
    ),
  },
  'index_page_header',
  { name: 'dictionary_page_header', shape: shapeOf('num_values', encoding('encoding'), 'is_sorted') },
  {
    name: 'data_page_header_v2',
    shape: shapeOf(
      ENTRIES,
      { name: 'num_nulls', about: 'entries without a value' },
      'num_rows',
      encoding('encoding'),
      'definition_levels_byte_length',
      'repetition_levels_byte_length',
      { name: 'is_compressed', about: 'whether the values are; the levels never are' },
      STATISTICS,
    ),
  },
);

// prettier-ignore
const LOGICAL_TYPE = shapeOf(
  'STRING', 'MAP', 'LIST', 'ENUM', 'DECIMAL', 'DATE', 'TIME', 'TIMESTAMP', undefined,
  brief('INTEGER', shapeOf('bitWidth', 'isSigned')), 'UNKNOWN', 'JSON', 'BSON', 'UUID', 'FLOAT16',
);

const SCHEMA_ELEMENT = shapeOf(
  { name: 'type', names: TYPES },
  'type_length',
  { name: 'repetition_type', names: REPETITIONS },
  text('name'),
  'num_children',
  { name: 'converted_type', names: CONVERTED_TYPES },
  'scale',
  'precision',
  'field_id',
  brief('logicalType', LOGICAL_TYPE),
);

const COLUMN_METADATA = shapeOf(
  { name: 'type', names: TYPES },
  encoding('encodings'),
  text('path_in_schema'),
  { name: 'codec', names: COMPRESSORS },
  ENTRIES,
  'total_uncompressed_size',
  { name: 'total_compressed_size', about: 'bytes of the pages as stored, with their headers' },
  'key_value_metadata',
  'data_page_offset',
  'index_page_offset',
  'dictionary_page_offset',
  STATISTICS,
  brief('encoding_stats', shapeOf({ name: 'page_type', names: PAGE_TYPES }, encoding('encoding'), 'count')),
  'bloom_filter_offset',
  'bloom_filter_length',
  brief('size_statistics', shapeOf(undefined, undefined, 'definition_level_histogram')),
);

const COLUMN_CHUNK = shapeOf(
  text('file_path', 'the file that has the pages'),
  { name: 'file_offset', about: 'which writers fill in differently, and readers ignore' },
  { name: 'meta_data', shape: COLUMN_METADATA },
  'offset_index_offset',
  'offset_index_length',
  'column_index_offset',
  'column_index_length',
  'crypto_metadata',
  'encrypted_column_metadata',
);

const ROW_GROUP = shapeOf(
  { name: 'columns', shape: COLUMN_CHUNK, heading: 'Column chunk' },
  'total_byte_size',
  'num_rows',
  'sorting_columns',
  'file_offset',
  'total_compressed_size',
  'ordinal',
);

export const FOOTER = shapeOf(
  'version',
  { name: 'schema', shape: SCHEMA_ELEMENT, heading: 'Schema element' },
  'num_rows',
  { name: 'row_groups', shape: ROW_GROUP, heading: 'Row group' },
  'key_value_metadata',
  text('created_by', 'the writer'),
  'column_orders',
  'encryption_algorithm',
  'footer_signing_key_metadata',
);

export const COLUMN_INDEX: Shape = { 5: { name: 'null_counts' }, 7: { name: 'definition_level_histograms' } };
