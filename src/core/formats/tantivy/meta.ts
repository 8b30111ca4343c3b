import { type ByteSource, readBytes } from '../../bits/source';

export const META_FILE = 'meta.json';
/** An index of thousands of fields and segments stays far below this. */
const MAX_META_BYTES = 2 ** 22;

export interface SchemaField {
  readonly name: string;
  /** Such as `text`, `u64` or `json_object`. */
  readonly type: string;
}

/** What the `meta.json` of an index says of one segment. */
export interface Meta {
  /** By the number of the field. */
  readonly schema: readonly SchemaField[];
  /** False for a segment that has been renamed, or merged away. */
  readonly isListed: boolean;
  /** The number in the name of its `.del` file, and how many documents that deletes. */
  readonly deletions: { readonly stamp: number; readonly count: number } | undefined;
}

function member(value: unknown, key: string): unknown {
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>)[key] : undefined;
}

function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** Undefined for a file that is not JSON with a schema. `segment` is the name of the segment's files. */
export function readMeta(source: ByteSource, segment: string): Meta | undefined {
  let json: unknown;
  try {
    // tantivy itself reads only UTF-8, and a guess at a code page would garble the names.
    json = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(readBytes(source, 0, MAX_META_BYTES)));
  } catch {
    return undefined;
  }
  const schema = itemsOf(member(json, 'schema')).map((field) => ({
    name: member(field, 'name'),
    type: member(field, 'type'),
  }));
  const isField = (field: (typeof schema)[number]): field is SchemaField =>
    typeof field.name === 'string' && typeof field.type === 'string';
  if (schema.length === 0 || !schema.every(isField)) return undefined;

  const entry = itemsOf(member(json, 'segments')).find((other) => {
    const id = member(other, 'segment_id');
    return typeof id === 'string' && id.replaceAll('-', '') === segment;
  });
  const [stamp, count] = ['opstamp', 'num_deleted_docs'].map((key) => member(member(entry, 'deletes'), key));
  const hasDeletions = typeof stamp === 'number' && typeof count === 'number' && count > 0;
  return { schema, isListed: entry !== undefined, deletions: hasDeletions ? { stamp, count } : undefined };
}
