import type { BitReader } from '../../../bits/reader';
import type { Span } from '../../../bits/span';
import type { CursorInput } from '../../../decode/cursor';
import { Damage, type DiagnosticKind, type Problem } from '../../../decode/diagnostic';
import type { Sink } from '../../../decode/sink';
import { formatBitCount, formatInt, plural } from '../../../wording';
import { BLOCK_VALUES, BlocksCursor, widthNote } from '../../block/blocks-cursor';
import { MAX_WIDTH, PackedBlock, checkWidth } from '../../block/packed-block';
import { type Patch, applyPatches, patchedIndex, patchedSlots } from '../../block/patches';
import type { PageDirectory, Region } from './fastpfor128-directory';

const METADATA_LANE = 'metadata';

/** The start of a block's metadata. */
interface BlockHeader {
  readonly width: number;
  readonly exceptions: number;
  /** The width of its high parts. */
  readonly highWidth: number;
}

/** The blocks of one page. Each draws on three places at once: slots, metadata and an array of high parts. */
export class PageCursor extends BlocksCursor {
  private readonly metadata: BitReader;
  private readonly highParts: BitReader;
  /** By width, the bits taken so far from each array. */
  private readonly taken = Array<number>(MAX_WIDTH + 1).fill(0);

  constructor(
    input: CursorInput,
    readonly directory: PageDirectory,
  ) {
    super(input, BLOCK_VALUES);
    this.metadata = input.reader.fork(directory.metadata.start);
    this.highParts = input.reader.fork();
  }

  protected readBlock(out: Sink, count: number): void {
    const { width, exceptions, highWidth } = this.readHeader(out);
    const patches: Patch[] = [];
    for (let exception = 0; exception < exceptions; exception++) patches.push(this.readPatch(out, highWidth));
    new PackedBlock(this.reader, { width, lanes: 1 }, count).read(
      out,
      patchedSlots(out.index, patches),
      'slots',
    );
    applyPatches(out, patches, width, count);
    this.emitted(out, count);
  }

  protected override skipBlock(): Span | undefined {
    const start = this.metadata.position;
    try {
      const { width, exceptions, highWidth } = this.readHeader(undefined);
      const span = this.metadata.span(start);
      if (highWidth > 1) this.findHighParts(highWidth, exceptions, span);
      this.metadata.skip(exceptions * 8);
      this.reader.skip(width * BLOCK_VALUES);
      if (highWidth > 1) this.taken[highWidth] += exceptions * highWidth;
      return span;
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      // Damage met by a seek ends the list, while a step goes on at the next page.
      this.metadata.position = start;
      return undefined;
    }
  }

  override get progress(): number {
    const elsewhere = this.metadata.position - this.directory.metadata.start;
    return this.taken.reduce((sum, bits) => sum + bits, this.reader.position + elsewhere);
  }

  /** Once done, reports each part of the page that its blocks did not use up. */
  checkSizes(out: Sink): void {
    const { slots, metadata, arrays } = this.directory;
    const check = (kind: DiagnosticKind, what: string, region: Region, used: number): void => {
      if (used !== region.end - region.start)
        out.report(sizeProblem(kind, what, region, formatBitCount(used)));
    };
    check('offset', 'slots', slots, this.reader.position - slots.start);
    check('count', 'metadata', metadata, this.metadata.position - metadata.start);
    for (const [width, array] of arrays) check('count', `${width}-bit high parts`, array, this.taken[width]);
  }

  private readHeader(out: Sink | undefined): BlockHeader {
    const { metadata } = this;
    const width = this.nextByte();
    out?.trace?.field(metadata.last, { ...widthNote(out, width, BLOCK_VALUES), lane: METADATA_LANE });
    checkWidth(width, metadata.last);
    const exceptions = this.nextByte();
    out?.trace?.field(metadata.last, {
      role: 'header',
      name: 'exceptions',
      label: `${exceptions} exc.`,
      meaning: `${plural(exceptions, 'value is', 'values are')} too wide for a slot`,
      lane: METADATA_LANE,
    });
    if (exceptions === 0) return { width, exceptions, highWidth: 0 };

    const widest = this.nextByte();
    out?.trace?.field(metadata.last, {
      role: 'header',
      name: 'widest value',
      label: `max ${widest}`,
      meaning: `the largest value has ${plural(widest, 'bit')}, so high parts have ${widest} − ${width} = ${widest - width}`,
      lane: METADATA_LANE,
    });
    checkWidth(widest, metadata.last);
    if (widest > width) return { width, exceptions, highWidth: widest - width };
    throw new Damage({
      kind: 'block-maximum',
      message: 'A block has exceptions, yet its largest value is said to fit a slot.',
      expected: `more than ${plural(width, 'bit')}`,
      found: plural(widest, 'bit'),
      span: metadata.last,
    });
  }

  private readPatch(out: Sink, highWidth: number): Patch {
    const slot = this.nextByte();
    const span = this.metadata.last;
    const value = patchedIndex(out, slot, BLOCK_VALUES);
    out.trace?.field(span, {
      role: 'patch',
      name: 'position',
      label: `@${slot}`,
      meaning: `an exception is in slot ${slot}${highWidth === 1 ? '; its high part has one bit, so it is 1' : ''}`,
      value,
      lane: METADATA_LANE,
    });
    if (highWidth === 1) return { slot, high: 1, span };

    this.highParts.position = this.findHighParts(highWidth, 1, span);
    this.taken[highWidth] += highWidth;
    const high = this.highParts.read(highWidth);
    out.trace?.field(this.highParts.last, {
      role: 'patch',
      name: 'high part',
      label: formatInt(high),
      meaning: `${formatInt(high)}, the next in the page’s array of ${highWidth}-bit high parts`,
      value,
      lane: 'high parts',
    });
    return { slot, high, span };
  }

  /** Where the next `count` high parts of a width start. `span` is what asked for them. */
  private findHighParts(width: number, count: number, span: Span): number {
    const array = this.directory.arrays.get(width);
    const taken = this.taken[width];
    if (array && array.start + taken + count * width <= array.end) return array.start + taken;
    throw new Damage({
      kind: 'count',
      message: `The page has no ${width}-bit high part left for an exception.`,
      expected: 'another high part',
      found: 'none',
      span: array?.span ?? span,
    });
  }

  private nextByte(): number {
    const region = this.directory.metadata;
    if (this.metadata.position >= region.end)
      throw new Damage(sizeProblem('count', 'metadata', region, 'more'));
    return this.metadata.word(1);
  }
}

function sizeProblem(kind: DiagnosticKind, what: string, region: Region, expected: string): Problem {
  const message = `The size that a page gives its ${what} is not what its blocks use.`;
  return { kind, message, expected, found: formatBitCount(region.end - region.start), span: region.span };
}
