import { byteSpan } from '../../bits/span';
import { Damage, type Problem, mismatch } from '../../decode/diagnostic';
import type { Sink } from '../../decode/sink';
import { formatInt, plural } from '../../wording';
import { newestOf } from '../companions';
import { LiveDocuments } from '../live-documents';
import { type CommittedSegment, GENERATION_BASE } from './commit';
import {
  type FieldInfo,
  type SegmentInfo,
  readCompoundEntries,
  readFieldInfos,
  readLiveHeader,
  readPostingsMeta,
  readSegmentInfo,
} from './descriptions';
import { Dictionary, type RecentBlocks } from './dictionary';
import { contentsEndOf, parse, readHeader, requireFooter, unknownFormat } from './envelope';
import { Field } from './field';
import { type Folder, type StoredFile, describeFile, extensionOf, missingFile } from './files';
import type { Rows } from './rows';
import { readTermsMeta, rootBlockInTrie } from './terms-meta';
import { type PostingsVersion, postingsVersionOf } from './versions';

/** What the segments of one index share. */
export interface IndexContext {
  readonly folder: Folder;
  readonly recent: RecentBlocks;
  readonly problems: Sink;
}

/** `_0` for `_0.cfs` and for `_0_Lucene104_0.doc`. */
export function segmentNameOf(fileName: string): string {
  return /^.?[^._]*/.exec(fileName)?.[0] ?? '';
}

/** Runs `read`, and reports the damage that it throws. */
export function reporting<Result>(out: Pick<Sink, 'report'>, read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    out.report(error.problem);
    return undefined;
  }
}

/** One segment, with its metadata read and no term yet. What cannot be read is reported and left out. */
export class Segment {
  /** Those that have terms, in the order of their names. */
  readonly fields: Field[] = [];
  info: SegmentInfo | undefined = undefined;
  live: LiveDocuments | undefined = undefined;
  /** The names of all its files in the folder. */
  readonly fileNames = new Set<string>();
  /** The sizes that its metadata gives for other files. */
  readonly statedSizes = new Map<StoredFile, number>();
  private compound: StoredFile | undefined = undefined;
  private id: string | undefined;

  /** Without its entry in a commit, a segment is made of the files that bear its name. */
  constructor(
    readonly name: string,
    private readonly context: IndexContext,
    readonly committed?: CommittedSegment,
  ) {
    this.id = committed?.id;
    reporting(context.problems, () => this.read());
    this.fields.sort((left, right) => (left.info.name < right.info.name ? -1 : 1));
  }

  private read(): void {
    const { name, committed, fileNames } = this;
    const { folder, problems } = this.context;
    const own = committed ? [] : folder.names.filter((other) => segmentNameOf(other) === name);
    const infoFile = committed ? folder.require(`${name}.si`) : folder.find(`${name}.si`);
    if (infoFile) fileNames.add(infoFile.name);
    const info = (this.info = infoFile && this.parse(infoFile, readSegmentInfo));
    // As in Lucene, the files keep to the segment when it is renamed.
    for (const listed of info?.files ?? own) fileNames.add(name + listed.slice(segmentNameOf(listed).length));
    for (const update of committed?.updateFiles ?? []) fileNames.add(update);

    const liveName = committed ? committed.liveFile : newestLiveFile(own);
    if (liveName) reporting(problems, () => this.readLive(liveName));
    if (committed?.softDeleted) {
      const message = `Segment ${name} has soft deletions, which lie in a doc-values field and are not marked.`;
      const sides = {
        expected: 'none',
        found: plural(committed.softDeleted, 'document'),
        severity: 'note',
      } as const;
      problems.report(mismatch('count', message, sides, byteSpan(0, 0)));
    }
    if (info?.isCompound ?? fileNames.has(`${name}.cfs`)) this.readCompound();
    this.readFields();
  }

  private readLive(name: string): void {
    const file = this.context.folder.require(name);
    this.fileNames.add(name);
    const { from, endian } = this.parse(file, readLiveHeader);
    const documents = Math.min(this.info?.documents ?? Infinity, (contentsEndOf(file) - from) * 8);
    this.live = new LiveDocuments(file.source, from, documents, endian);
  }

  private readCompound(): void {
    const { folder } = this.context;
    const [data, directory] = ['cfs', 'cfe'].map((extension) => folder.require(`${this.name}.${extension}`));
    this.fileNames.add(directory.name);
    this.parse(data, readHeader);
    const inner = this.parse(directory, readCompoundEntries).map(({ ending, offset, length }) => ({
      name: this.name + ending,
      path: data.path,
      source: data.source,
      from: Math.min(offset, data.to),
      to: Math.min(offset + length, data.to),
    }));
    data.inner = inner.sort((left, right) => left.from - right.from);
    this.compound = data;
  }

  /** Fields of one format share their files. Elasticsearch names some against the rule, so each `.tmd` is asked. */
  private readFields(): void {
    const { problems } = this.context;
    const infos = this.parse(this.require(`${this.name}.fnm`), readFieldInfos);
    const byNumber = new Map(infos.map((info) => [info.number, info]));
    const names = this.compound?.inner?.map(({ name }) => name) ?? [...this.fileNames];
    const bases = names.filter((name) => extensionOf(name) === 'tmd').map((name) => name.slice(0, -4));
    const baseOf = ({ format, suffix }: FieldInfo): string =>
      bases.find((base) => base === `${this.name}_${format}_${suffix}`) ?? `${this.name}_${suffix}`;
    const leaveOut = (lost: readonly FieldInfo[], problem: Problem): void => {
      const fields = lost.map(({ name }) => JSON.stringify(name));
      const shown =
        fields.length > 5 ? [...fields.slice(0, 4), `${formatInt(fields.length - 4)} more`] : fields;
      const rest = fields.length > 0 ? ` Left out of segment ${this.name}: ${shown.join(', ')}.` : '';
      problems.report({ ...problem, message: problem.message + rest });
    };

    const indexed = infos.filter(({ format }) => format !== undefined);
    for (const base of bases) {
      const report = (problem: Problem): void =>
        leaveOut(
          indexed.filter((info) => baseOf(info) === base),
          problem,
        );
      reporting({ report }, () => this.readGroup(base, byNumber));
    }
    const read = new Set(this.fields.map(({ info }) => info));
    const others = indexed.filter((info) => !read.has(info) && !bases.includes(baseOf(info)));
    for (const format of new Set(others.map((info) => info.format))) {
      const message = `The postings format ${JSON.stringify(format)} has no term dictionary here that is read.`;
      const sides = { expected: 'a .tmd file', found: 'none', severity: 'warning' } as const;
      const lost = others.filter((info) => info.format === format);
      leaveOut(lost, mismatch('header', message, sides, byteSpan(0, 0)));
    }
  }

  private readGroup(base: string, infos: ReadonlyMap<number, FieldInfo>): void {
    const { problems, recent } = this.context;
    const open = (extension: string): StoredFile => {
      const file = this.require(`${base}.${extension}`);
      this.parse(file, readHeader);
      return file;
    };
    const doc = this.require(`${base}.doc`);
    const version = this.parse(doc, readPostingsVersion);
    const meta = this.parse(this.require(`${base}.tmd`), (rows) => readTermsMeta(rows, version, infos));
    const openIf = (isNeeded: (info: FieldInfo) => boolean, extension: string): StoredFile | undefined =>
      meta.fields.some(({ info }) => isNeeded(info)) ? reporting(problems, () => open(extension)) : undefined;
    const files = {
      version,
      documents: this.info?.documents ?? Infinity,
      doc,
      tim: open('tim'),
      pos: openIf((info) => info.hasPositions, 'pos'),
      pay: openIf((info) => info.hasOffsets || info.hasPayloads, 'pay'),
    };
    const tip = version.termIndex === 'trie' ? open('tip') : undefined;
    const fields = meta.fields.map((summary) => {
      const root = tip ? rootBlockInTrie(tip, summary) : summary.root;
      return new Field(this, files, summary, new Dictionary(files.tim, root, summary.info, version, recent));
    });
    fields.forEach((field, at) => {
      field.next = fields.at(at + 1);
      this.fields.push(field);
    });
    reporting(problems, () =>
      this.noteSizes(base, { ...meta.sizes, ...this.readPostingsSizes(base, infos) }),
    );
  }

  private readPostingsSizes(base: string, infos: ReadonlyMap<number, FieldInfo>): Record<string, number> {
    const file = this.find(`${base}.psm`);
    const all = [...infos.values()];
    const extensions = ['doc'];
    if (all.some((info) => info.hasPositions)) extensions.push('pos');
    if (all.some((info) => info.hasOffsets || info.hasPayloads)) extensions.push('pay');
    return file ? this.parse(file, (rows) => readPostingsMeta(rows, extensions)) : {};
  }

  private noteSizes(base: string, sizes: Record<string, number>): void {
    for (const [extension, size] of Object.entries(sizes)) {
      const file = this.find(`${base}.${extension}`);
      if (file) this.statedSizes.set(file, size);
    }
  }

  private find(name: string): StoredFile | undefined {
    const { compound, context } = this;
    return compound ? compound.inner?.find((inner) => inner.name === name) : context.folder.find(name);
  }

  private require(name: string): StoredFile {
    const file = this.find(name);
    if (file) return file;
    throw missingFile(this.compound ? `${name} in ${this.compound.name}` : name);
  }

  /** Like `parse`, for a file that must bear the id of this segment. One that is cut short is read as far as it goes. */
  private parse<Result>(file: StoredFile, read: (rows: Rows) => Result): Result {
    const { id } = parse(file, readHeader);
    const result = parse(file, read);
    reporting(this.context.problems, () => requireFooter(file));
    if ((this.id ??= id) === id) return result;
    const message = `${describeFile(file)} belongs to another segment, or its header is damaged.`;
    throw new Damage(
      mismatch('header', message, { expected: `the id ${this.id}`, found: id }, byteSpan(file.from, 0)),
    );
  }
}

function readPostingsVersion(rows: Rows): PostingsVersion {
  const header = readHeader(rows);
  const version = postingsVersionOf(header);
  if (version) return version;
  throw unknownFormat(rows, header);
}

function newestLiveFile(names: readonly string[]): string | undefined {
  return newestOf(names, /_([0-9a-z]+)\.liv$/, GENERATION_BASE);
}
