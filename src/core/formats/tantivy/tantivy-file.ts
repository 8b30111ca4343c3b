import type { ByteSource } from '../../bits/source';
import { byteSpan } from '../../bits/span';
import { lastPassing } from '../../codecs/shared/directory-cursor';
import { type Diagnostic, mismatch, unlessDamaged } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import type { Stream } from '../../decode/stream';
import { DamagedInputError } from '../../errors';
import { formatHex, plural } from '../../wording';
import { checksumOf } from '../container/head';
import type { FileInput, Heading, IndexFile } from '../format';
import { IDS_AND_FREQUENCIES, POSITIONS, type Part, type PartId, VALUES_ONLY } from '../parts';
import { type Region, type RegionEnd, divide } from '../regions';
import { Dictionary } from './dictionary';
import { type Footer, TOKEN_COUNT_BYTES, envelopeStream, readDirectory } from './envelope';
import { type Extras, type SegmentFile, readExtras } from './extras';
import { IndexedField } from './field';
import { META_FILE } from './meta';

/**
 * One segment of a tantivy index. Lists are numbered through the fields, and in each by the order of terms.
 *
 *     .term   for each field: term → count, and the bytes of its list ─┐
 *     .idx    for each field: [ u64 tokens ] [ list ] [ list ] …  ◄────┤
 *     .pos    for each field: [ positions ] [ positions ] …  ◄─────────┘
 */
export class TantivyFile implements IndexFile {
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
  private readonly source: ByteSource;
  private readonly extras: Extras;

  constructor(
    input: FileInput,
    private readonly footer: Footer | undefined,
    private readonly termFile: SegmentFile,
  ) {
    const out = new Sink();
    const terms = readDictionaries(termFile.footer);
    this.source = input.source;
    this.extras = readExtras(
      input,
      new Map(terms.map(({ number, dictionary }) => [number, dictionary])),
      out,
    );
    const fields = (this.allFields = placeFields(input.source, footer, terms, this.extras, out));
    this.title = `tantivy ${(footer ?? termFile.footer).release} postings`;
    this.diagnostics = out.diagnostics;
    this.fields = fields.filter((field) => field.listCount > 0);
    for (const field of this.fields) {
      this.firstLists.push(this.listCount);
      this.listCount += field.listCount;
    }
    this.parts = this.fields.some((field) => field.hasFrequencies()) ? IDS_AND_FREQUENCIES : VALUES_ONLY;
    if (this.fields.some(({ extras }) => extras.positions)) this.parts = [...this.parts, POSITIONS];
    this.header = footer && ((): Stream => envelopeStream(footer, fields));
  }

  nameOf(list: number): string | undefined {
    if (list >= this.listCount) return undefined;
    const { field, ordinal } = this.locate(list);
    const term = field.termOf(ordinal);
    return term === undefined || this.fields.length === 1 ? term : `${term} (${field.name})`;
  }

  formerNameOf(list: number): string | undefined {
    const { field, ordinal } = this.locate(list);
    const term = field.formerTermOf(ordinal);
    return term === undefined || this.fields.length === 1 ? term : `${term} (field ${field.number})`;
  }

  headings(): Heading[] {
    return this.fields.map(({ name }, at) => ({ path: [name], first: this.firstLists[at] }));
  }

  pathOf(list: number): string[] {
    const { field, ordinal } = this.locate(list);
    const term = field.termOf(ordinal);
    return [field.name, ...(term === undefined ? [] : [term])];
  }

  regions(): Region[] {
    const { source, footer, allFields, termFile } = this;
    const { positions, deletions } = this.extras;
    const postings = this.parts.filter((part) => part !== POSITIONS);
    const ends = allFields.flatMap(({ name, from, to }): RegionEnd[] => [
      [`${name}: token count`, from + TOKEN_COUNT_BYTES],
      [`${name}: lists`, to, postings],
    ]);
    if (footer) ends.push(['directory', footer.body.to], ['footer', source.length]);
    const positionEnds = allFields.map(({ name, extras }): RegionEnd => [
      `${name}: positions`,
      extras.positions?.bytes.to ?? 0,
      [POSITIONS],
    ]);
    return [
      ...divide({ source }, ends),
      ...regionsOf(termFile, 'term dictionary'),
      ...regionsOf(positions, 'directory', positionEnds),
      ...regionsOf(deletions, 'live documents'),
    ];
  }

  streamOf(list: number, part: PartId): Stream {
    const { field, ordinal } = this.locate(list);
    return field.streamOf(ordinal, part);
  }

  verify(): Diagnostic[] {
    const out = new Sink();
    const place = byteSpan(this.footer?.body.to ?? this.source.length, 0);
    const { meta, positions, deletions } = this.extras;
    const footers = {
      idx: this.footer,
      term: this.termFile.footer,
      pos: positions?.footer,
      del: deletions?.footer,
    };
    for (const [extension, footer] of Object.entries(footers)) {
      if (footer?.checksum === undefined) continue;
      const expected = formatHex(footer.checksum, 8);
      const found = formatHex(checksumOf(footer.body.source, 0, footer.body.to), 8);
      const message = `The .${extension} file does not have the CRC-32 that its footer states.`;
      if (found !== expected) out.report(mismatch('checksum', message, { expected, found }, place));
    }
    const deleted = deletions?.live.countDeleted() ?? 0;
    if (deletions && meta?.deletions && meta.deletions.count !== deleted) {
      const message = `${deletions.path} deletes another number of documents than ${META_FILE} states.`;
      out.report(mismatch('count', message, { expected: meta.deletions.count, found: deleted }, place));
    }
    return out.diagnostics;
  }

  private locate(list: number): { field: IndexedField; ordinal: number } {
    const at = lastPassing(0, this.fields.length - 1, (field) => this.firstLists[field] <= list);
    return { field: this.fields[at], ordinal: list - this.firstLists[at] };
  }
}

/** `rest` names what lies between the given regions and the footer. */
function regionsOf(file: SegmentFile | undefined, rest: string, ends: readonly RegionEnd[] = []): Region[] {
  if (!file) return [];
  const { source, to } = file.footer.body;
  return divide({ source, path: file.path }, [...ends, [rest, to], ['footer', source.length]]);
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
  { meta, positions, deletions }: Extras,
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
    const positionBytes = positions?.fields.get(number);
    return new IndexedField(number, dictionary, source, from, end, {
      schema: meta?.schema[number],
      positions:
        positions && positionBytes?.length ? { path: positions.path, bytes: positionBytes } : undefined,
      deletions: deletions?.live,
    });
  });
}
