import type { ByteSource } from '../../bits/source';
import { byteSpan } from '../../bits/span';
import { lastPassing } from '../../codecs/shared/directory-cursor';
import { type Diagnostic, mismatch, unlessDamaged } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import type { Stream } from '../../decode/stream';
import { DamagedInputError, InputError } from '../../errors';
import { formatHex, plural } from '../../wording';
import { checksumOf } from '../container/head';
import { companionPaths, findCompanion } from '../companions';
import type { FileInput, Format, IndexFile } from '../format';
import { IDS_AND_FREQUENCIES, type Part, type PartId, VALUES_ONLY } from '../parts';
import { type Region, type RegionEnd, divide } from '../regions';
import { Dictionary } from './dictionary';
import {
  type Footer,
  TOKEN_COUNT_BYTES,
  envelopeStream,
  readDirectory,
  readFooter,
  requireKnownVersion,
} from './envelope';
import { IndexedField } from './field';

/**
 * One segment of a tantivy index. Lists are numbered through the fields, and in each by the order of terms.
 *
 *     .term   for each field: term → count, and the bytes of its list ─┐
 *     .idx    for each field: [ u64 tokens ] [ list ] [ list ] …  ◄────┘
 */
const OTHER_SEGMENT_FILES = /\.(term|pos|store|fast|fieldnorm|del)$/i;

class TantivyFile implements IndexFile {
  readonly format = 'tantivy';
  readonly title: string;
  readonly listCount: number = 0;
  readonly parts: readonly Part[];
  readonly diagnostics: Diagnostic[];
  readonly header: (() => Stream) | undefined;
  private readonly allFields: IndexedField[];
  /** The fields that have terms, and the number of the first list of each. */
  private readonly fields: IndexedField[];
  private readonly firstLists: number[] = [];

  constructor(
    private readonly source: ByteSource,
    private readonly footer: Footer | undefined,
    private readonly termFooter: Footer,
    private readonly termPath: string,
  ) {
    const out = new Sink();
    const fields = (this.allFields = placeFields(source, footer, readDictionaries(termFooter), out));
    this.title = `tantivy ${(footer ?? termFooter).release} postings`;
    this.diagnostics = out.diagnostics;
    this.fields = fields.filter((field) => field.listCount > 0);
    for (const field of this.fields) {
      this.firstLists.push(this.listCount);
      this.listCount += field.listCount;
    }
    this.parts = this.fields.some((field) => field.hasFrequencies()) ? IDS_AND_FREQUENCIES : VALUES_ONLY;
    this.header = footer && ((): Stream => envelopeStream(footer, fields));
  }

  nameOf(list: number): string | undefined {
    if (list >= this.listCount) return undefined;
    const { field, ordinal } = this.locate(list);
    const term = field.termOf(ordinal);
    return term === undefined || this.fields.length === 1 ? term : `${term} (field ${field.number})`;
  }

  pathOf(list: number): string[] {
    const { field, ordinal } = this.locate(list);
    const term = field.termOf(ordinal);
    return [`field ${field.number}`, ...(term === undefined ? [] : [term])];
  }

  regions(): Region[] {
    const { source, footer, parts } = this;
    const ends = this.allFields.flatMap(({ number, from, to }): RegionEnd[] => [
      [`field ${number}: token count`, from + TOKEN_COUNT_BYTES],
      [`field ${number}: lists`, to, parts],
    ]);
    if (footer) ends.push(['directory', footer.body.to], ['footer', source.length]);
    const terms = this.termFooter.body;
    return [
      ...divide({ source }, ends),
      ...divide({ source: terms.source, path: this.termPath }, [
        ['term dictionary', terms.to],
        ['footer', terms.source.length],
      ]),
    ];
  }

  streamOf(list: number, part: PartId): Stream {
    const { field, ordinal } = this.locate(list);
    return field.streamOf(ordinal, part);
  }

  verify(): Diagnostic[] {
    const out = new Sink();
    const place = byteSpan(this.footer?.body.to ?? this.source.length, 0);
    for (const [extension, footer] of Object.entries({ idx: this.footer, term: this.termFooter })) {
      if (footer?.checksum === undefined) continue;
      const expected = formatHex(footer.checksum, 8);
      const found = formatHex(checksumOf(footer.body.source, 0, footer.body.to), 8);
      const message = `The .${extension} file does not have the CRC-32 that its footer states.`;
      if (found !== expected) out.report(mismatch('checksum', message, { expected, found }, place));
    }
    return out.diagnostics;
  }

  private locate(list: number): { field: IndexedField; ordinal: number } {
    const at = lastPassing(0, this.fields.length - 1, (field) => this.firstLists[field] <= list);
    return { field: this.fields[at], ordinal: list - this.firstLists[at] };
  }
}

interface FieldTerms {
  readonly number: number;
  readonly dictionary: Dictionary;
  /** The size that the field must have in the `.idx` file. */
  readonly bytes: number;
}

function readDictionaries({ body }: Footer): FieldTerms[] {
  const fields = unlessDamaged(() =>
    Array.from(readDirectory(body), ([number, range]) => {
      const dictionary = new Dictionary(range);
      const listBytes = dictionary.termCount === 0 ? 0 : dictionary.infoAt(dictionary.termCount - 1).to;
      return { number, dictionary, bytes: TOKEN_COUNT_BYTES + listBytes };
    }),
  );
  if (fields) return fields;
  throw new DamagedInputError('The .term file is damaged, and without it the lists cannot be told apart.');
}

/** Both files have their fields in one order, so the dictionaries can stand in for a directory that is lost. */
function placeFields(
  source: ByteSource,
  footer: Footer | undefined,
  terms: FieldTerms[],
  out: Sink,
): IndexedField[] {
  const ranges = footer && unlessDamaged(() => readDirectory(footer.body));
  if (!ranges) {
    const message = 'The file is cut short, or its end is damaged. The lists are placed by the .term file.';
    const sides = { expected: 'a directory of fields and a footer', found: 'none that can be read' };
    out.report(mismatch('truncated', message, sides, byteSpan(source.length, 0)));
  }
  let end = 0;
  return terms.map(({ number, dictionary, bytes }) => {
    const range = ranges?.get(number);
    const from = range?.from ?? end;
    end = range?.to ?? from + bytes;
    if (ranges && range?.length !== bytes) {
      const message = `Field ${number} has another size than the .term file says. The two may be of different segments.`;
      const sides = { expected: plural(bytes, 'byte'), found: plural(range?.length ?? 0, 'byte') };
      out.report(mismatch('offset', message, sides, byteSpan(Math.min(from, source.length), 0)));
    }
    return new IndexedField(number, dictionary, source, from, end);
  });
}

function requireTermFooter(input: FileInput, terms: ByteSource | undefined): Footer {
  if (!terms) {
    const name = companionPaths(input.name, 'term').at(0) ?? 'the .term file';
    throw new InputError(
      `These are tantivy postings, whose counts and offsets are in the term dictionary. Put ${name}, from the same segment, beside this file.`,
    );
  }
  const footer = readFooter(terms);
  if (footer) return footer;
  throw new DamagedInputError('The .term file beside these tantivy postings is cut short, or is not one.');
}

export const TANTIVY_FORMAT: Format = {
  id: 'tantivy',
  siblings: ['term'],
  open(input) {
    const { source, name } = input;
    const footer = readFooter(source);
    if (footer && OTHER_SEGMENT_FILES.test(name)) {
      throw new InputError("This is a tantivy file, but not the postings. Open the segment's .idx file.");
    }
    if (footer) requireKnownVersion(footer);
    // A cut file has lost its footer, and only the file beside it tells what it is.
    const terms = footer || /\.idx$/i.test(name) ? findCompanion(input, 'term') : undefined;
    const termFooter = footer ? requireTermFooter(input, terms?.source) : terms && readFooter(terms.source);
    if (!terms || !termFooter) return undefined;
    requireKnownVersion(termFooter);
    return new TantivyFile(source, footer, termFooter, terms.path);
  },
};
