import { BitReader } from '../../bits/reader';
import { memorySource } from '../../bits/source';
import { byteSpan } from '../../bits/span';
import { Damage, type Sides, mismatch, unlessDamaged } from '../../decode/diagnostic';
import { formatBitCount, formatInt } from '../../wording';
import type { FieldInfo } from './descriptions';
import { type StoredFile, readerAt } from './files';
import { aboveFlag, readLeb, unzigzag } from './numbers';
import { SUFFIX_METHODS, readPlain } from './suffixes';
import type { PostingsVersion } from './versions';

/** What the dictionary says of one term. Offsets count from the start of their file. */
export interface Term {
  readonly count: number;
  /** The sum of its frequencies. */
  readonly occurrences: number;
  /** Where it starts in the files of these extensions. */
  readonly doc: number;
  readonly pos: number;
  readonly pay: number;
  /** The bytes that its full blocks of positions take, if there are more positions than one block's. */
  readonly positionBlockBytes: number;
  /** The bytes before its trailing skip data, if it has any. */
  readonly bytesBeforeSkipData: number;
  /** The id of a term with one document, which has no bytes in the `.doc` file. */
  readonly onlyId: number;
  /** The bits at which its count and its offsets start in the dictionary. */
  readonly statisticsAt: number;
  readonly metadataAt: number;
  /** Where its statistics end, and its offset in the `.doc` file with the id that may follow. */
  readonly statisticsEnd: number;
  readonly idEnd: number;
}

export interface Entry {
  /** A character for each byte. */
  readonly suffix: string;
  /** The offset of the block that holds the terms that start so; undefined for a term. */
  readonly child: number | undefined;
}

/** Lucene's own blocks have at most 48 entries, of at most 32,766 bytes. These leave room for other settings. */
const MAX_ENTRIES = 2 ** 16;
const MAX_SUFFIX_BYTES = 2 ** 24;
const MAX_COUNT = 2 ** 31;

/**
 * A block of the `.tim` file: the terms that share a prefix, and pointers to the blocks of longer prefixes.
 * Every method throws `Damage`, and so does the constructor.
 *
 *     [ entries, last? ] [ size, leaf?, method ] [ suffixes ] [ their lengths ] [ statistics ] [ metadata ]
 */
export class TermBlock {
  readonly entryCount: number;
  /** Unless it is set, the next block in the file has more entries of the same prefix. */
  readonly isLast: boolean;
  readonly isLeaf: boolean;
  readonly end: number;
  private readonly suffixes: Uint8Array;
  private readonly lengths: Uint8Array;
  private readonly statistics: BitReader;
  private readonly metadata: BitReader;
  private readEntries: Entry[] | undefined = undefined;
  private readTerms: Term[] | undefined = undefined;
  private readTermEntries: Entry[] | undefined = undefined;

  constructor(
    readonly file: StoredFile,
    readonly offset: number,
  ) {
    const raw = readerAt(file, offset);
    const entries = readLeb(raw);
    this.entryCount = this.within(aboveFlag(entries), 1, MAX_ENTRIES, 'number of entries');
    this.isLast = entries % 2 === 1;
    const form = readLeb(raw);
    this.isLeaf = (form & 4) !== 0;
    const method = SUFFIX_METHODS[this.within(form & 3, 0, SUFFIX_METHODS.length - 1, 'compression')];
    this.suffixes = method(raw, this.within(Math.floor(form / 8), 0, MAX_SUFFIX_BYTES, 'size of terms'));
    const lengths = readLeb(raw);
    const bytes = this.within(aboveFlag(lengths), 1, MAX_SUFFIX_BYTES, 'size of lengths');
    this.lengths = lengths % 2 === 1 ? new Uint8Array(bytes).fill(raw.read(8)) : readPlain(raw, bytes);
    this.statistics = passArea(raw);
    this.metadata = passArea(raw);
    this.end = raw.position / 8 - file.from;
  }

  get entries(): readonly Entry[] {
    return (this.readEntries ??= this.splitSuffixes());
  }

  /** The entries that are terms. */
  get termEntries(): readonly Entry[] {
    return (this.readTermEntries ??= this.entries.filter(({ child }) => child === undefined));
  }

  /** Both areas hold differences from the term before, so all terms of a block are read together. */
  terms(info: FieldInfo, { blockValues, skipData }: PostingsVersion): readonly Term[] {
    if (this.readTerms) return this.readTerms;
    const [statistics, metadata] = [this.statistics.fork(), this.metadata.fork()];
    const terms: Term[] = [];
    let [doc, pos, pay, onlyId, leftInRun, statisticsAt] = [0, 0, 0, 0, 0, 0];
    for (let left = this.isLeaf ? this.entryCount : this.termEntries.length; left > 0; left--) {
      let count = 1;
      let occurrences = 1;
      if (leftInRun > 0) {
        leftInRun--;
      } else {
        statisticsAt = statistics.position;
        const code = readLeb(statistics);
        // An odd code starts a run of terms that each occur once.
        if (code % 2 === 1) {
          leftInRun = aboveFlag(code);
        } else {
          count = this.within(code / 2, 1, MAX_COUNT, "term's number of documents");
          occurrences = count + (info.hasFrequencies ? readLeb(statistics) : 0);
        }
      }

      const metadataAt = metadata.position;
      const code = readLeb(metadata);
      if (code % 2 === 1) {
        this.within(count, 1, 1, 'count for a term whose id it holds');
        onlyId += unzigzag(aboveFlag(code));
      } else {
        doc += code / 2;
        if (count === 1) onlyId = readLeb(metadata);
      }
      const statisticsEnd = statistics.position;
      const idEnd = metadata.position;
      if (info.hasPositions) pos += readLeb(metadata);
      if (info.hasOffsets || info.hasPayloads) pay += readLeb(metadata);
      const positionBlockBytes = info.hasPositions && occurrences > blockValues ? readLeb(metadata) : 0;
      const bytesBeforeSkipData = skipData === 'trailing' && count > blockValues ? readLeb(metadata) : 0;
      // prettier-ignore
      terms.push({ count, occurrences, doc, pos, pay, positionBlockBytes, bytesBeforeSkipData, onlyId, statisticsAt, metadataAt, statisticsEnd, idEnd });
    }
    const rest = statistics.remaining + metadata.remaining;
    if (rest === 0 && leftInRun === 0) return (this.readTerms = terms);
    const sides = { expected: 'nothing after its last term', found: formatBitCount(rest) };
    throw this.damage('describes more terms than it has', sides);
  }

  damage(what: string, sides: Sides): Damage {
    const place = byteSpan(this.file.from + this.offset, 1);
    return new Damage(mismatch('header', `A block of terms ${what}.`, sides, place));
  }

  private splitSuffixes(): Entry[] {
    let text = '';
    for (const byte of this.suffixes) text += String.fromCharCode(byte);
    const lengths = new BitReader(memorySource(this.lengths));
    const entries: Entry[] = [];
    let end = 0;
    unlessDamaged(() => {
      while (entries.length < this.entryCount) {
        const code = readLeb(lengths);
        const child = !this.isLeaf && code % 2 === 1 ? this.offset - readLeb(lengths) : undefined;
        entries.push({ suffix: text.slice(end, (end += this.isLeaf ? code : aboveFlag(code))), child });
      }
    });
    if (entries.length === this.entryCount && end === text.length) return entries;
    throw this.damage('has lengths that do not add up to its bytes', { expected: text.length, found: end });
  }

  private within(found: number, least: number, most: number, what: string): number {
    if (found >= least && found <= most) return found;
    const expected = least === most ? least : `${least} to ${formatInt(most)}`;
    throw this.damage(`has an impossible ${what}`, { expected, found });
  }
}

/** Moves past a length and that many bytes, and returns a reader of them. */
function passArea(raw: BitReader): BitReader {
  const bits = readLeb(raw) * 8;
  raw.require(bits, 'a block of terms');
  raw.skip(bits);
  return raw.fork(raw.position - bits, raw.position);
}
