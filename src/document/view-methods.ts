import { type CheckReport, checkFile } from '../core/analysis/check';
import { type Comparison, type ComparisonRow, type Summary, compareCodecs } from '../core/analysis/compare';
import { compareProgressively } from '../core/analysis/compare/progressive';
import type { Candidate } from '../core/analysis/detect';
import { type FileDiff, type ListDiff, diffFiles, diffLists } from '../core/analysis/diff';
import {
  type Match,
  type MatchCount,
  countMatches,
  findNext,
  findPrevious,
  parseFindQuery,
} from '../core/analysis/find';
import type { FileOverview } from '../core/analysis/overview/report';
import type { Stream } from '../core/decode/stream';
import { InputError } from '../core/errors';
import type { Work } from '../core/work';
import type { ParamsOf } from './requests';
import { describeCodecs, describeDocument, pageOfLists } from './describe';
import { expectation } from './expectation';
import type { TreePage } from './file-overview';
import { describeLists, detectWith, offerLexicon } from './home-made';
import { type Location, locate, locateRegion } from './locate';
import type { Call } from './method';
import type { OpenDocument } from './open-document';
import { type Profile, extendProfile } from './profile';
import { picture } from './picture';
import { runQuery } from './query';
import { windowsNear } from './windows';

export type StreamInfo = Pick<Stream, 'layout' | 'count' | 'bitLength' | 'sizeRemark' | 'path'>;

/** What a comparison sends ahead of its result. */
export interface ComparisonUpdate {
  readonly summary?: Summary;
  readonly row?: ComparisonRow;
}

/** What a view may ask for. requests.ts declares the parameters. */
export const VIEW_METHODS = {
  summary: describeDocument,
  codecs: describeCodecs,
  lists: pageOfLists,
  windows: windowsNear,
  query: runQuery,
  expectation,
  picture,

  lexiconOffer: offerLexicon,
  listsSetup: describeLists,

  *candidates(_: unknown, { document: { reading } }: Call): Work<(Candidate & { postings?: string })[]> {
    const choice = reading.raw?.choice;
    return choice?.lexicon === undefined
      ? reading.candidates
      : (yield* detectWith(reading.input, choice)).candidates;
  },

  reconsider: (_: unknown, { document }: Call): Work<boolean> => document.reading.reconsider(),

  stream({ ref }: ParamsOf<'stream'>, { document }: Call): StreamInfo {
    const { layout, count, bitLength, sizeRemark, path } = document.reading.indexOf(ref).stream;
    return { layout, count, bitLength, sizeRemark, path };
  },

  profile: ({ ref }: ParamsOf<'profile'>, { document }: Call): Work<Profile> =>
    extendProfile(document.reading.indexOf(ref)),

  locate: ({ ref, query }: ParamsOf<'locate'>, { document }: Call): Work<Location> =>
    locate(document.reading, ref, query),

  locateRegion: ({ list, region }: ParamsOf<'locateRegion'>, { document }: Call): Location =>
    locateRegion(document.reading, list, region),

  fileOverview: (_: unknown, { document }: Call): Work<FileOverview> => document.reading.surveyor.advance(),

  listTree: (params: ParamsOf<'listTree'>, { document }: Call): Work<TreePage> =>
    document.reading.surveyor.page(params),

  check: (_: unknown, { document }: Call): Work<CheckReport> => checkFile(document.reading.requireFile()),

  find({ ref, query, from, direction }: ParamsOf<'find'>, { document }: Call): Work<Match | undefined> {
    const { stream, resume } = document.reading.indexOf(ref);
    return (direction === 1 ? findNext : findPrevious)(stream, parseFindQuery(query), from, resume);
  },

  countMatches: ({ ref, query }: ParamsOf<'countMatches'>, { document }: Call): Work<MatchCount> =>
    countMatches(document.reading.streamOf(ref), parseFindQuery(query)),

  compare(
    { scope, part, sizesOnly }: ParamsOf<'compare'>,
    { document: { reading }, report }: Call,
  ): Work<Comparison> {
    const resume =
      scope.lists?.length === 1 ? reading.indexOf({ list: scope.lists[0], part }).resume : undefined;
    const onSummary = (summary: Summary): void => report({ summary } satisfies ComparisonUpdate);
    const onRow = (row: ComparisonRow): void => report({ row } satisfies ComparisonUpdate);
    const options = { scope, part, resume, onSummary, onRow, onDetails: onRow };
    const file = reading.requireFile();
    return sizesOnly ? compareCodecs(file, { ...options, sizesOnly }) : compareProgressively(file, options);
  },

  diffFiles: (_: unknown, { document }: Call): Work<FileDiff> =>
    diffFiles(document.reading.requireFile(), counterpartOf(document).reading.requireFile()),

  diffLists: ({ left, right }: ParamsOf<'diffLists'>, { document }: Call): Work<ListDiff> =>
    diffLists(document.reading.listAt(left), counterpartOf(document).reading.listAt(right)),
};

export type ViewMethods = typeof VIEW_METHODS;

function counterpartOf({ counterpart }: OpenDocument): OpenDocument {
  if (!counterpart) throw new InputError('There is no second file to compare with.');
  return counterpart;
}
