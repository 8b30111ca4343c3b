import { buf as crc32 } from 'crc-32';
import { chunksOf } from '../../bits/source';
import { byteSpan } from '../../bits/span';
import { Damage, type Sides, mismatch, unlessDamaged } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import { formatHex, plural } from '../../wording';
import type { Work } from '../../work';
import { CHECKSUM_BYTES, requireFooter } from './envelope';
import type { Field } from './field';
import { type Folder, type StoredFile, describeFile, missingFile, readerAt } from './files';
import { type Segment, reporting } from './segment';

const TERMS_PER_YIELD = 2 ** 14;

/** Checks the CRC-32 of a file. A compound file is blamed only for damage that no file inside it accounts for. */
export function* verifyFile(file: StoredFile, out: Sink): Work<void> {
  const earlier = out.diagnostics.length;
  for (const inner of file.inner ?? []) yield* verifyFile(inner, out);
  if (out.diagnostics.length > earlier) return;
  try {
    requireFooter(file);
    const end = file.to - CHECKSUM_BYTES;
    let checksum = 0;
    for (const chunk of chunksOf(file.source, file.from, end)) {
      checksum = crc32(chunk, checksum);
      yield 0;
    }
    const stated = readerAt(file, end - file.from).wordInt(CHECKSUM_BYTES, 'big');
    if (stated === checksum >>> 0) return;
    const message = `${describeFile(file)} does not have the CRC-32 that its footer states.`;
    const sides = { expected: formatHex(stated, 8), found: formatHex(checksum >>> 0, 8) };
    out.report(mismatch('checksum', message, sides, byteSpan(end, CHECKSUM_BYTES)));
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    out.report(error.problem);
  }
}

export function* verifySegment(segment: Segment, folder: Folder, out: Sink): Work<void> {
  for (const name of segment.fileNames) {
    const file = unlessDamaged(() => folder.find(name));
    if (file) yield* verifyFile(file, out);
    // The lists are right without it, or opening has reported an error.
    else out.report({ ...missingFile(name).problem, severity: 'warning' });
  }
  for (const [file, expected] of segment.statedSizes) {
    const message = `${describeFile(file)} does not have the size that the segment's metadata states.`;
    compare(out, message, { expected, found: file.to - file.from }, file.to);
  }
  reporting(out, () => verifyDeletions(segment, out));
  for (const field of segment.fields) yield* verifySums(field, out);
}

function compare(out: Sink, message: string, sides: Sides, byte: number): void {
  if (sides.expected !== sides.found) out.report(mismatch('count', message, sides, byteSpan(byte, 0)));
}

function verifyDeletions({ name, committed, live }: Segment, out: Sink): void {
  if (!committed || (committed.liveFile && !live)) return;
  const [expected, found] = [committed.deleted, live?.countDeleted() ?? 0].map((count) =>
    plural(count, 'document'),
  );
  compare(
    out,
    `Segment ${name} has another number of deletions than the commit states.`,
    { expected, found },
    0,
  );
}

/** A term that cannot be read is reported with its list, and leaves the sums unknown. */
function* verifySums({ dictionary, summary, segment, info, files }: Field, out: Sink): Work<void> {
  const found = { terms: 0, postings: 0, occurrences: 0 };
  const addTerms = (): boolean => {
    for (const stop = found.terms + TERMS_PER_YIELD; found.terms < stop; found.terms++) {
      if (!dictionary.has(found.terms)) return false;
      const { count, occurrences } = dictionary.termAt(found.terms);
      found.postings += count;
      found.occurrences += occurrences;
    }
    return true;
  };
  let goesOn: boolean | undefined;
  while ((goesOn = unlessDamaged(addTerms))) yield 0;
  if (goesOn === undefined || dictionary.problem) return;
  for (const sum of ['terms', 'postings', 'occurrences'] as const) {
    const message = `Field ${JSON.stringify(info.name)} of segment ${segment.name} has another number of ${sum} than the .tmd file states.`;
    compare(out, message, { expected: summary[sum], found: found[sum] }, files.tim.from);
  }
}
