import { Damage, type Problem, describeProblem } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import { DamagedInputError, InputError } from '../../errors';
import { plural } from '../../wording';
import { newestOf } from '../companions';
import type { FileInput, Format } from '../format';
import { GENERATION_BASE, readCommit } from './commit';
import { RecentBlocks } from './dictionary';
import { parse, requireFooter, startsWithMagic } from './envelope';
import { Folder } from './files';
import { LuceneFile } from './lucene-file';
import { Segment, reporting, segmentNameOf } from './segment';

/**
 * A Lucene index is a folder. docs/lucene.md describes what is read of it.
 *
 *     segments_N   the segments ─► .si  a segment's files ─► .cfe, .cfs  where they lie, if they are in one
 *     .fnm   its fields ─► .tmd  the root of each ─► .tim  the terms ─► .doc  ids and frequencies, .pos  positions
 */
const COMMIT = /^(?:pending_)?segments_([0-9a-z]+)$/;
const CURRENT_COMMIT = /^segments_([0-9a-z]+)$/;
const SEGMENT_FILE = /\.(si|cfs|cfe|fnm|liv|tmd|tim|tip|doc|pos|pay|psm)$/;
const NAMED_BY_LUCENE = /^_[0-9a-z]+[._]/;

function openIndex(input: FileInput): LuceneFile {
  const context = { folder: new Folder(input), recent: new RecentBlocks(), problems: new Sink() };
  const opened = context.folder.require(input.name);
  if (SEGMENT_FILE.test(input.name)) {
    const segment = new Segment(segmentNameOf(input.name), context);
    const title = ['Lucene', segment.info?.release, 'segment', segment.name].filter(Boolean).join(' ');
    return new LuceneFile(title, opened, [segment], context);
  }
  const commit = parse(opened, readCommit);
  reporting(context.problems, () => requireFooter(opened));
  const segments = commit.segments.map((committed) => new Segment(committed.name, context, committed));
  const title = `Lucene ${commit.release} index of ${plural(segments.length, 'segment')}`;
  return new LuceneFile(title, opened, segments, context);
}

function refusal(problem: Problem): InputError {
  if (problem.kind === 'missing')
    return new InputError(
      `${problem.message} Lucene's lists are read only with the other files of their segment beside them.`,
    );
  if (problem.severity === 'warning')
    return new InputError(`${problem.message} The formats of Lucene 8.11 to 10.6 are read.`);
  return new DamagedInputError(describeProblem(problem));
}

export const LUCENE_FORMAT: Format = {
  id: 'lucene',
  open(input) {
    const { name, source } = input;
    if (!COMMIT.test(name) && !SEGMENT_FILE.test(name)) return undefined;
    // Word's documents end in .doc too. A file that has lost its start is still known by its segment's description.
    const isDescribed = (): boolean =>
      NAMED_BY_LUCENE.test(name) && input.sibling(`${segmentNameOf(name)}.si`) !== undefined;
    if (!startsWithMagic(source) && !isDescribed()) return undefined;
    try {
      const file = openIndex(input);
      const problem = file.diagnostics.find(({ severity }) => severity !== 'note');
      if (file.fields.length > 0 || !problem) return file;
      throw refusal(problem);
    } catch (error) {
      throw error instanceof Damage ? refusal(error.problem) : error;
    }
  },

  folderPattern(name) {
    if (COMMIT.test(name)) return /^(_[0-9a-z]+[._]|(pending_)?segments_)/;
    if (!SEGMENT_FILE.test(name) || !NAMED_BY_LUCENE.test(name)) return undefined;
    return new RegExp(`^(${segmentNameOf(name)}[._]|segments_)`);
  },

  entriesOf(names) {
    const commit = newestOf(names, CURRENT_COMMIT, GENERATION_BASE);
    if (commit) return [commit];
    const files = names.filter((name) => NAMED_BY_LUCENE.test(name) && /\.(cfs|tim)$/.test(name));
    return [...new Map(files.map((name) => [segmentNameOf(name), name])).values()];
  },
};
