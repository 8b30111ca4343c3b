// The files that a segment can be read without: the schema, the positions and the deletions.
import { byteSpan } from '../../bits/span';
import { mismatch, unlessDamaged } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import { findCompanion, newestOf } from '../companions';
import type { FileInput } from '../format';
import { LiveDocuments } from '../live-documents';
import type { ByteRange } from './byte-range';
import type { Dictionary } from './dictionary';
import { type Footer, readDirectory, readFooter } from './envelope';
import { META_FILE, type Meta, readMeta } from './meta';

/** A file beside the postings that ends as tantivy's do. */
export interface SegmentFile {
  readonly path: string;
  readonly footer: Footer;
}

export interface Extras {
  readonly meta: Meta | undefined;
  /** With the bytes that each field has in it, by its number. */
  readonly positions: (SegmentFile & { readonly fields: Map<number, ByteRange> }) | undefined;
  readonly deletions: (SegmentFile & { readonly live: LiveDocuments }) | undefined;
}

/** In a `.del` file, the bits follow the number of documents. */
const DOCUMENT_COUNT_BYTES = 4;

/** One that cannot be used is left out with a warning, since the ids and frequencies are right without it. */
export function readExtras(
  input: FileInput,
  dictionaries: ReadonlyMap<number, Dictionary>,
  out: Sink,
): Extras {
  const leaveOut = (path: string, loss: string): undefined => {
    const message = `${path} is missing, damaged or of another index, so ${loss}.`;
    const sides = { expected: 'a file of this segment', found: 'none', severity: 'warning' } as const;
    out.report(mismatch('header', message, sides, byteSpan(0, 0)));
  };
  const segment = input.name.replace(/\.[^.]*$/, '');
  const metaSource = input.sibling(META_FILE);
  let meta = metaSource && readMeta(metaSource, segment);
  const fields = meta?.schema.length ?? 0;
  if (metaSource && (!meta || [...dictionaries.keys()].some((number) => number >= fields)))
    meta = leaveOut(META_FILE, 'the fields have only numbers');

  const pos = findCompanion(input, 'pos', 'paged');
  const positions =
    pos &&
    (readPositions(pos.path, readFooter(pos.source), dictionaries) ??
      leaveOut(pos.path, 'no positions are shown'));
  const del = deletionsPath(input, segment, meta);
  const deletions =
    del === undefined ? undefined : (readDeletions(input, del) ?? leaveOut(del, 'no deletions are marked'));
  return { meta, positions, deletions };
}

function readPositions(
  path: string,
  footer: Footer | undefined,
  dictionaries: ReadonlyMap<number, Dictionary>,
): Extras['positions'] {
  return (
    footer &&
    unlessDamaged(() => {
      const fields = readDirectory(footer.body);
      const fits = [...dictionaries].every(
        ([number, dictionary]) =>
          (fields.get(number)?.length ?? 0) ===
          (dictionary.termCount && dictionary.infoAt(dictionary.termCount - 1).positions.to),
      );
      return fits ? { path, footer, fields } : undefined;
    })
  );
}

function deletionsPath(input: FileInput, segment: string, meta: Meta | undefined): string | undefined {
  if (meta?.isListed) return meta.deletions && `${segment}.${meta.deletions.stamp}.del`;
  const own = input.siblingNames?.().filter((name) => name.startsWith(`${segment}.`));
  return newestOf(own ?? [], /\.(\d+)\.del$/);
}

function readDeletions(input: FileInput, path: string): Extras['deletions'] {
  const source = input.sibling(path);
  const footer = source && readFooter(source);
  const documents = footer && unlessDamaged(() => footer.body.word(0, DOCUMENT_COUNT_BYTES));
  if (!footer || documents === undefined) return undefined;
  if (footer.body.length !== DOCUMENT_COUNT_BYTES + 8 * Math.ceil(documents / 64)) return undefined;
  return {
    path,
    footer,
    live: new LiveDocuments(footer.body.source, DOCUMENT_COUNT_BYTES, documents, 'little'),
  };
}
