// A home-made index is many lists in one file that has no header of ours. docs/home-made.md describes it.
import type { ByteSource } from '../../bits/source';
import { byteSpan } from '../../bits/span';
import type { Diagnostic } from '../../decode/diagnostic';
import type { Stream } from '../../decode/stream';
import { InputError } from '../../errors';
import { parseLayout } from '../../layout/spec';
import type { Work } from '../../work';
import type { Companion } from '../companions';
import { type IndexFile, type Payload, countLists, fileError } from '../format';
import type { Part, PartId } from '../parts';
import type { RawChoice } from '../raw';
import { type Region, UNCLAIMED, divide } from '../regions';
import { Code } from './code';
import type { Area, Directory } from './directory';
import type { Fit } from './fit';
import { FORMS, formText, parseForm } from './form';
import { Lexicon } from './lexicon';
import { areAsHeaded } from './lexicon/columns';
import { readLexicon } from './lexicon/read';
import { List } from './list';
import { doubtAboutOrder } from './other-order';
import { lexiconsOf, settleLexicon, settleLoneList, settleRepeated } from './settle';
import { doubtAboutFrequencies } from './stored';

/** How to read a raw file, which may be more than one plain list. */
export interface IndexChoice extends RawChoice {
  /** The path of the lexicon: in the editor, from the file's folder. */
  readonly lexicon?: string;
  /** What its columns mean, such as `name,offset,count`. Without it, its headings and the data tell. */
  readonly columns?: string;
  /** What a list holds, such as `ids,freqs`. */
  readonly postings?: string;
  /** Whether the lists follow each other, each with its count. */
  readonly repeat?: boolean;
}

export function isHomeMade({
  lexicon,
  repeat = false,
  postings = FORMS[0].id,
}: Partial<IndexChoice>): boolean {
  return lexicon !== undefined || repeat || postings !== FORMS[0].id;
}

export function areaOf(source: ByteSource, { offset = 0, bitLength = Infinity }: Partial<RawChoice>): Area {
  if (offset > source.length)
    throw new InputError(
      `The offset ${offset} lies past the end of the data, which has ${source.length} bytes.`,
    );
  return { source, start: offset * 8, end: Math.min(source.length * 8, offset * 8 + bitLength) };
}

/** `lexicon` is the file that the choice names. Throws an `InputError` where the choice cannot be used. */
export function openHomeMade(
  source: ByteSource,
  choice: IndexChoice,
  lexicon?: Companion,
  isGuess = false,
): HomeMadeIndex {
  const { spec, postings = FORMS[0].id, columns, repeat, count } = choice;
  if (lexicon && repeat)
    throw new InputError('Lists either follow each other or have a lexicon. Choose one.');
  if ((lexicon || repeat) && count !== undefined)
    throw new InputError('Each list of an index has a count of its own, so none can be given for the file.');
  const code = new Code(parseLayout(spec), parseForm(postings)).require();
  const area = areaOf(source, choice);
  let fit: Fit;
  if (lexicon) fit = settleLexicon(code, lexiconsOf(area, readLexicon(lexicon), columns));
  else fit = repeat ? settleRepeated(code, area) : settleLoneList(code, area, count);
  return new HomeMadeIndex(fit.code, fit.directory, choice, isGuess, lexicon);
}

export class HomeMadeIndex implements IndexFile {
  readonly format = 'home-made';
  readonly repeatsProblems = 'in a list';
  readonly title: string;
  readonly parts: readonly Part[];
  /** The choice, with all that the data settled. */
  readonly choice: IndexChoice;
  readonly findMoreLists: (() => boolean) | undefined;
  /** The parts of a list are mostly asked for one after another, and share what was measured. */
  private latest: { readonly number: number; readonly list: List } | undefined = undefined;
  private doubts: readonly Diagnostic[] | undefined = undefined;

  constructor(
    private readonly code: Code,
    private readonly directory: Directory,
    choice: IndexChoice,
    readonly isGuess: boolean,
    private readonly lexicon: Companion | undefined,
  ) {
    this.title = `Home-made index, ${code.form.summary}`;
    this.parts = code.form.parts;
    const columns = directory instanceof Lexicon ? directory.columns.join() : undefined;
    this.choice = { ...choice, postings: formText(code.form), columns };
    this.findMoreLists = directory.findMoreLists?.bind(directory);
  }

  /** Whether the columns of a lexicon that was left to speak for itself mean more than their headings say. */
  get hasTestedColumns(): boolean {
    const { directory } = this;
    return directory instanceof Lexicon && !areAsHeaded(directory.table, directory.columns);
  }

  get listCount(): number {
    return this.directory.listCount;
  }

  get diagnostics(): readonly Diagnostic[] {
    const { code, directory } = this;
    this.doubts ??= doubtsAbout(directory, code).map((doubt) => ({ ...doubt, severity: 'warning' }));
    return [...directory.diagnostics, ...this.doubts];
  }

  nameOf(list: number): string | undefined {
    return this.directory.nameOf?.(list);
  }

  streamOf(list: number, part: PartId): Stream {
    const { code, directory } = this;
    if (this.latest?.number !== list)
      this.latest = { number: list, list: new List(directory.area.source, code, directory.placeOf(list)) };
    return this.latest.list.streamOf(this.parts.findIndex(({ id }) => id === part));
  }

  /** Only a list of ids alone, in whole bytes, is what the layout's encoder writes. */
  payloadsOf(list: number, part: PartId): Payload[] {
    const { layout, form, frame } = this.code;
    const { start, end } = this.streamOf(list, part);
    const isPlain =
      form.parts.length === 1 && form.options.count !== 'first' && start % 8 === 0 && end % 8 === 0;
    return [
      { start, end, order: frame.packing.order, layout: isPlain ? layout : undefined, first: 0, base: 0 },
    ];
  }

  *verify(): Work<Diagnostic[]> {
    return this.directory.verify ? yield* this.directory.verify(this.code) : [];
  }

  regions(): Region[] {
    const { directory, lexicon, parts } = this;
    const { source, end } = directory.area;
    const start = countLists(this) === 0 ? end : directory.placeOf(0).start;
    return [
      ...divide({ source }, [
        [UNCLAIMED, Math.floor(start / 8)],
        ['lists', Math.ceil(end / 8), parts],
      ]),
      ...(lexicon ? divide(lexicon, [['lexicon', lexicon.source.length]]) : []),
    ];
  }
}

/** Warnings of what may be read wrongly with no other sign. */
function doubtsAbout(directory: Directory, code: Code): Diagnostic[] {
  const { spec, codec, options } = code.layout;
  const doubts: Diagnostic[] = [];
  const rising = doubtAboutFrequencies(code, directory);
  if (rising)
    doubts.push(fileError('header', rising, { expected: 'frequencies', found: 'sums' }, byteSpan(0, 0)));
  const mixed = doubtAboutOrder(code, directory);
  if (mixed)
    doubts.push(
      fileError('header', mixed, { expected: code.form.summary, found: 'the other order' }, byteSpan(0, 0)),
    );
  if (!(directory instanceof Lexicon)) return doubts;
  const { table, hasCounts, alignment } = directory;
  const showsItsEnd = !code.hasSpareSlots || (code.endsAboveZero && codec.domain(options).min <= 0);
  if (!showsItsEnd && !hasCounts && !code.hasHeader && alignment >= 8) {
    const message = `${table.name} has no counts, and in ${spec} the last values of a list cannot be told from padding.`;
    doubts.push(fileError('spare-slots', message, { expected: 'counts', found: 'none' }, byteSpan(0, 0)));
  }
  if (table.mayBeGarbled) {
    const message = `${table.name} is read as Windows-1252, so its names may be garbled. Save it as UTF-8.`;
    doubts.push(fileError('header', message, { expected: 'UTF-8', found: 'other bytes' }, byteSpan(0, 0)));
  }
  return doubts;
}
