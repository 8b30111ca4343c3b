import {
  type Candidate,
  type Detection,
  FEW_BYTES,
  choiceOf,
  detect,
  reconsider,
} from '../core/analysis/detect';
import type { ListRef } from '../core/analysis/payloads';
import type { ByteSource } from '../core/bits/source';
import { PLAIN_BYTES_SPEC } from '../core/codecs/fallbacks';
import { requireList } from '../core/convert/scope';
import type { Stream } from '../core/decode/stream';
import { InputError } from '../core/errors';
import type { ForeignKind } from '../core/formats/foreign';
import type { FileInput, IndexFile } from '../core/formats/format';
import { type IndexChoice, isHomeMade, openHomeMade } from '../core/formats/home-made';
import { type RawClaim, recognise, foreignTitle } from '../core/formats/open';
import { requirePart } from '../core/formats/parts';
import { type RawChoice, rawFile } from '../core/formats/raw';
import type { Extent } from '../core/layout/layout';
import type { Work } from '../core/work';
import type { StreamRef } from './requests';
import { Surveyor } from './file-overview';
import { lexiconAt } from './home-made';
import { ListFilter } from './list-filter';
import { bytesOfRegion, regionAt } from './regions';
import { StreamIndex } from './stream-index';

const PLAIN_BITS: RawChoice = { spec: PLAIN_BYTES_SPEC };
const KEPT_INDEXES = 8;

/** The guesses that a pass over all the bytes refuted, and where. Every later reading of those bytes looks there. */
const withdrawals = new WeakMap<ByteSource, { readonly spec: string; readonly doubts: readonly number[] }>();

/** What the user or a setting has said about how to read a file. */
export interface Preference {
  readonly choice?: IndexChoice;
  readonly origin?: 'chosen' | 'setting' | 'guess';
  /** Show the bits even of a file that is known to be something else. */
  readonly anyway?: boolean;
  /** The length of a pasted bit string, which need not fill its last byte. */
  readonly bitLength?: number;
  /** The user says that these are encoded bytes, whatever they look like. */
  readonly isPasted?: boolean;
  /** The file lies where nothing can be written. */
  readonly isReadOnly?: boolean;
}

export interface RawReading {
  readonly choice: IndexChoice;
  /** Whether the choice makes the file more than one plain list. */
  readonly isIndex?: boolean;
  /** `none` when no layout is convincing, so that plain bits are shown. */
  readonly origin: 'chosen' | 'setting' | 'guess' | 'none';
  /** Why the choice cannot be used; plain bits are shown instead. */
  readonly problem?: string;
  /** How many of the candidates to show side by side. Only a fresh detection says. */
  readonly sideBySide?: number;
  /** Whether the guess is merely the most common of the ways to read a few bytes. */
  readonly isOneOfMany?: boolean;
  readonly caveats?: readonly string[];
  /** Whether the guess rests on samples, and has yet to be tried on all the bytes. */
  readonly isSampled?: boolean;
  /** The spec of an earlier guess that later bytes refuted. */
  readonly withdrawn?: string;
}

/** One state of a document's bytes under one interpretation, with the indexes built for it. */
export class Reading {
  readonly file: IndexFile | undefined = undefined;
  readonly foreign: ForeignKind | undefined = undefined;
  /** Why a file of a known format cannot be read. */
  readonly refusal: string | undefined = undefined;
  readonly raw: RawReading | undefined = undefined;
  readonly isEditable: boolean = false;
  private listFilter: ListFilter | undefined = undefined;
  private ownSurveyor: Surveyor | undefined = undefined;
  private detected: Detection | undefined = undefined;
  private readonly indexes = new Map<string, StreamIndex>();

  constructor(
    readonly input: FileInput,
    readonly preference: Preference,
  ) {
    try {
      const claim = claimOf(preference);
      const found = recognise(input, claim);
      if (found.kind === 'index') this.file = found.file;
      if (found.kind === 'foreign') this.foreign = found.foreign;
      const isOwn = (): boolean =>
        this.file ? this.file.isNative === true : claim === 'none' || foreignTitle(input) === undefined;
      this.isEditable = !this.foreign && !preference.anyway && !preference.isReadOnly && isOwn();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.refusal = error.message;
    }
    if (!this.file && !this.foreign && !this.refusal) [this.file, this.raw] = this.openRaw();
  }

  get lists(): ListFilter {
    return (this.listFilter ??= new ListFilter(this.requireFile()));
  }

  get surveyor(): Surveyor {
    return (this.ownSurveyor ??= new Surveyor(this.requireFile()));
  }

  get candidates(): Candidate[] {
    return this.detection().candidates;
  }

  /** For the next state of the bytes: a guess holds, so that a wrong bit shows as damage and not as another layout. */
  preferenceToKeep(): Preference {
    return this.raw?.origin === 'guess'
      ? { ...this.preference, choice: this.raw.choice, origin: 'guess' }
      : this.preference;
  }

  /** Tries the guess on all the bytes, and says whether they refute it. The next reading of them then guesses anew. */
  *reconsider(): Work<boolean> {
    const { source } = this.input;
    if (!this.raw?.isSampled) return false;
    const second = yield* reconsider(source, this.detection(), this.extent);
    if (second) withdrawals.set(source, { spec: this.raw.choice.spec, doubts: second.doubts });
    return second !== undefined;
  }

  requireFile(): IndexFile {
    if (this.file) return this.file;
    throw new InputError(this.refusal ?? `${this.input.name} is ${this.foreign?.title}, and holds no lists.`);
  }

  streamOf(ref: StreamRef): Stream {
    const file = this.requireFile();
    if (ref.region !== undefined) return bytesOfRegion(regionAt(file, ref.region));
    if (ref.isHeader) {
      if (file.header) return file.header();
      throw new InputError('This file has no header.');
    }
    requireList(file, ref.list);
    return file.streamOf(ref.list, requirePart(file, ref.part).id);
  }

  /** A list as the analyses take it, with the checkpoints known so far. */
  listAt(ref: StreamRef): ListRef {
    if (ref.isHeader) throw new InputError('The file header holds no values. Choose a list.');
    return { file: this.requireFile(), list: ref.list, part: ref.part, resume: this.indexOf(ref).resume };
  }

  indexOf(ref: StreamRef): StreamIndex {
    const key = ref.isHeader ? `header ${ref.region}` : `${ref.list} ${ref.part}`;
    const index = this.indexes.get(key) ?? new StreamIndex(this.streamOf(ref));
    this.indexes.delete(key);
    this.indexes.set(key, index);
    if (this.indexes.size > KEPT_INDEXES) this.indexes.delete(this.indexes.keys().next().value ?? key);
    return index;
  }

  private get extent(): Extent {
    const { choice, bitLength } = this.preference;
    return {
      offset: Math.min(choice?.offset ?? 0, this.input.source.length),
      bitLength: choice?.bitLength ?? bitLength,
    };
  }

  private detection(): Detection {
    const { source } = this.input;
    return (this.detected ??= detect(source, { ...this.extent, doubts: withdrawals.get(source)?.doubts }));
  }

  /** A guessed count belongs to the bytes that it was guessed from. */
  private withFreshCount(): IndexChoice | undefined {
    const { choice, origin } = this.preference;
    if (origin !== 'guess' || choice?.count === undefined) return choice;
    const again = this.candidates.find(({ spec }) => spec === choice.spec);
    return again ? { ...choice, count: again.count } : choice;
  }

  private openRaw(): [IndexFile, RawReading] {
    const { source } = this.input;
    const { origin = 'chosen', bitLength } = this.preference;
    const choice = this.withFreshCount();
    if (choice) {
      const isIndex = isHomeMade(choice);
      try {
        if (!isIndex) return [rawFile(source, choice, origin === 'guess'), { choice, origin }];
        const lexicon = choice.lexicon === undefined ? undefined : lexiconAt(this.input, choice.lexicon);
        return [openHomeMade(source, choice, lexicon), { choice, origin, isIndex }];
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return [
          rawFile(source, PLAIN_BITS),
          { choice, origin, problem: error.message, ...(isIndex && { isIndex }) },
        ];
      }
    }
    const { candidates, isConvincing, sideBySide, isSampled } = this.detection();
    const withdrawn = withdrawals.get(source)?.spec;
    const best = candidates.at(0);
    // Beside its rivals, the most common reading of a few bytes says more than plain bits do.
    const isOneOfMany = !isConvincing && source.length <= FEW_BYTES && best?.preview?.isSound === true;
    if (!best || !(isConvincing || isOneOfMany)) {
      const plain = bitLength === undefined ? PLAIN_BITS : { ...PLAIN_BITS, bitLength };
      return [rawFile(source, PLAIN_BITS), { choice: plain, origin: 'none', sideBySide, withdrawn }];
    }
    const guess = choiceOf(best, { bitLength });
    const doubts = { isOneOfMany, caveats: best.caveats, isSampled: isSampled && !withdrawn, withdrawn };
    return [rawFile(source, guess, true), { choice: guess, origin: 'guess', sideBySide, ...doubts }];
  }
}

function claimOf({ anyway, choice, origin, isPasted }: Preference): RawClaim {
  if (anyway) return 'absolute';
  if (choice && origin !== 'guess') return 'layout';
  return choice || isPasted ? 'weak' : 'none';
}
