import { type Span, wordField } from '../../bits/span';
import type { Stated } from '../../codecs/shared/stated';
import type { Note } from '../../decode/explainer';
import type { Reader } from '../../decode/reader';
import { formatInt, plural } from '../../wording';
import type { ListOptions } from './list';
import { aboveFlag, readLeb, unzigzag } from './numbers';

/** A place between two blocks: the id before it, and its byte in the source of each file. */
export interface Point {
  readonly id: number;
  readonly doc: number;
  /** These two count from the term's start in their file. */
  readonly pos: number;
  readonly pay: number;
}

/**
 * Describes the point after a stretch of blocks, mostly as differences from the point before the stretch.
 *
 *     trailing          [ id ] [ bytes ] [ positions ] [ impacts ] [ place in the level below ]
 *     inline, level 0   [ size ] [ id ] [ bytes ] [ impacts ] [ positions ]
 *     inline, level 1   [ id ] [ bytes ] [ size ] [ impacts ] [ positions ]
 */
export interface SkipEntry {
  readonly span: Span;
  readonly id: Stated<number>;
  readonly doc: Stated<number>;
  /** The highest frequency among its impacts, where the frequencies are checked. */
  readonly topFrequency?: Stated<number>;
  readonly pos?: Stated<number>;
  readonly pay?: Stated<number>;
  /** The positions, and the bytes of their payloads, between the last full block of positions and the point. */
  readonly positionIndex?: Stated<number>;
  readonly payloadIndex?: Stated<number>;
  /** For trailing entries: the bit at which the impacts end, and the byte in the level below that says so there. */
  readonly impactsEnd?: number;
  readonly below?: Stated<number>;
}

/** The blocks that an entry covers. */
export interface Stretch {
  readonly level: number;
  readonly firstBlock: number;
  readonly blocks: number;
  readonly before: Point;
}

type PositionFields = Pick<SkipEntry, 'pos' | 'pay' | 'positionIndex' | 'payloadIndex'>;
type Code = 'leb' | 'u8' | 'u16' | 'v15';

export function describeStretch({ firstBlock, blocks }: Omit<Stretch, 'before' | 'level'>): string {
  const first = formatInt(firstBlock);
  return blocks === 1 ? `block ${first}` : `blocks ${first}–${formatInt(firstBlock + blocks - 1)}`;
}

export function readSkipEntry(r: Reader, options: ListOptions, stretch: Stretch): SkipEntry {
  r.explain?.unit(`Skip entry, level ${stretch.level}`, {
    shape: 'block',
    caption: `for ${describeStretch(stretch)}`,
  });
  const fields = new EntryReader(r, options, stretch);
  return options.list.files.version.skipData === 'trailing' ? fields.trailing() : fields.inline();
}

class EntryReader {
  private readonly start: number;
  /** The ids own the bits of an entry, and the frequencies only repeat them. */
  private readonly echo: boolean;

  constructor(
    private readonly r: Reader,
    private readonly options: ListOptions,
    private readonly stretch: Stretch,
  ) {
    this.start = r.position;
    this.echo = options.wanted !== 'ids';
  }

  trailing(): SkipEntry {
    const { r, stretch } = this;
    const id = this.lastId('leb');
    const doc = this.bytes('leb');
    const positions = this.positions();
    const topFrequency = this.impacts('leb');
    const impactsEnd = r.position;
    const below =
      stretch.level > 0
        ? this.number(
            'leb',
            'place below',
            (byte) => `level ${stretch.level - 1} goes on at its byte ${byte}`,
          )
        : undefined;
    return { span: r.span(this.start), id, doc, topFrequency, impactsEnd, below, ...positions };
  }

  inline(): SkipEntry {
    const { r } = this;
    const { hasFrequencies } = this.options.list.info;
    const isOfBlock = this.stretch.level === 0;
    let end = isOfBlock ? this.entryEnd('leb') : undefined;
    const id = this.lastId(isOfBlock ? 'v15' : 'leb');
    const doc = this.bytes(isOfBlock ? 'v15' : 'leb');
    if (!isOfBlock && hasFrequencies) end = this.entryEnd('u16');
    const topFrequency = hasFrequencies ? this.impacts(isOfBlock ? 'leb' : 'u16') : undefined;
    const positions = this.positions();
    if (end && end.value !== r.position / 8 && !this.echo) {
      const sides = { expected: `the end at byte ${formatInt(r.position / 8)}`, found: end.value };
      r.report('skip-pointer', 'A skip entry misstates its own size.', { ...sides, span: end.span });
    }
    return { span: r.span(this.start), id, doc, topFrequency, ...positions };
  }

  private lastId(code: Code): Stated<number> {
    const { before, blocks } = this.stretch;
    const { value, span } = this.read(code, 'last id', (step) => ({
      label: `last id ${formatInt(before.id + step)}`,
      meaning: `${describeStretch(this.stretch)}: the last id is ${sumText(before.id, step)}`,
      governs: this.echo ? undefined : blocks * this.options.list.files.version.blockValues,
    }));
    return { value: before.id + value, span };
  }

  private bytes(code: Code): Stated<number> {
    const { value, span } = this.read(code, 'size', (bytes) => ({
      label: `${formatInt(bytes)} B`,
      meaning: `${plural(bytes, 'byte')} lead past ${describeStretch(this.stretch)}`,
    }));
    const isInline = this.options.list.files.version.skipData === 'inline';
    return { value: value + (isInline ? this.r.position / 8 : this.stretch.before.doc), span };
  }

  private entryEnd(code: Code): Stated<number> {
    const { value, span } = this.number(code, 'entry size', (bytes) => `the entry has ${bytes} more bytes`);
    return { value: value + this.r.position / 8, span };
  }

  private positions(): PositionFields {
    const { info, files } = this.options.list;
    if (!info.hasPositions) return {};
    const isInline = files.version.skipData === 'inline';
    const hasExtras = info.hasOffsets || info.hasPayloads;
    const offset = (file: 'pos' | 'pay'): Stated<number> => {
      const before = this.stretch.before[file];
      const meaning = (step: number): string =>
        `its full blocks in .${file} take ${sumText(before, step)} bytes`;
      const { value, span } = this.number('leb', `.${file} offset`, meaning);
      return { value: before + value, span };
    };
    const readPayloadIndex = (): Stated<number> =>
      this.number('leb', 'payload index', (bytes) => `${plural(bytes, 'byte')} of payloads follow those`);

    const pos = offset('pos');
    const meaning = (index: number): string => `${plural(index, 'position')} of it follow those blocks`;
    const positionIndex = this.number(isInline ? 'u8' : 'leb', 'position index', meaning);
    let payloadIndex = !isInline && info.hasPayloads ? readPayloadIndex() : undefined;
    const pay = hasExtras ? offset('pay') : undefined;
    if (isInline && hasExtras) payloadIndex = readPayloadIndex();
    return { pos, positionIndex, pay, payloadIndex };
  }

  /** The pairs of frequency and norm that can score best in the stretch. Both rise from pair to pair. */
  private impacts(code: Code): Stated<number> | undefined {
    const { r, echo } = this;
    const bits = 8 * this.number(code, 'size of the impacts', (bytes) => plural(bytes, 'byte')).value;
    r.need(bits, 'the impacts');
    const start = r.position;
    r.position += bits;
    if (!r.explain && this.options.wanted !== 'frequencies' && this.options.wanted !== 'ids')
      return undefined;

    const pairs = r.at(start, { end: r.position });
    let frequency = 0;
    for (let norm = 0; pairs.remaining > 0;) {
      const pairStart = pairs.position;
      const step = readLeb(pairs.raw);
      frequency += aboveFlag(step) + 1;
      norm += (step % 2 === 1 ? unzigzag(readLeb(pairs.raw)) : 0) + 1;
      // A norm is a byte by default, which is stored with a sign and ordered without.
      const shown = norm < 0 && norm >= -128 ? norm + 256 : norm;
      pairs.explain?.field(pairs.span(pairStart), 'impact', {
        role: 'header',
        label: `${frequency}/${shown}`,
        meaning: `frequency ${formatInt(frequency)} with norm ${shown} bounds the score`,
        echo,
      });
    }
    return { value: frequency, span: r.span(start) };
  }

  private number(code: Code, name: string, meaning: (value: number) => string): Stated<number> {
    return this.read(code, name, (value) => ({ label: formatInt(value), meaning: meaning(value) }));
  }

  private read(code: Code, name: string, describe: (value: number) => Note): Stated<number> {
    const { r, echo } = this;
    const start = r.position;
    let value = code === 'leb' ? readLeb(r.raw) : r.raw.word(code === 'u8' ? 1 : 2);
    const spans = [r.last];
    if (code === 'v15') {
      // Fifteen bits, under a flag that says whether a LEB128 number has the higher ones.
      const [word] = spans;
      const goesOn = value >= 0x8000;
      const meaning = goesOn ? 'higher bits follow' : 'fifteen bits are enough';
      r.explain?.field(wordField(word, 15, 1), 'flag', {
        role: 'continuation',
        meaning,
        owner: 'none',
        label: '',
        echo,
      });
      spans[0] = wordField(word, 0, 15);
      if (goesOn) {
        value += (readLeb(r.raw) - 1) * 0x8000;
        spans.push(r.last);
      }
    }
    r.explain?.field(spans, name, { role: 'pointer', echo, ...describe(value) });
    return { value, span: r.span(start) };
  }
}

function sumText(before: number, step: number): string {
  return `${formatInt(before)} + ${formatInt(step)} = ${formatInt(before + step)}`;
}
