import { batch, computed, effect, signal, untracked } from '@preact/signals';
import type { BitAddress, Span } from '../../src/core/bits/span';
import type { Profile } from '../../src/document/profile';
import type { StreamRef, ValueRange } from '../../src/document/requests';
import type { ResultOf } from '../../src/protocol';
import { type DocumentSide, request } from '../host';
import { piecesOf, rowOfSpot } from '../rows/row';
import { SCALES } from '../rows/scales';
import { type Spot, addressAt, indexOf, rangeOf, spotAgain, spotAtBit, spotOfValue } from '../rows/spot';
import { Job } from './job';
import { type ScrollPosition, Viewport } from './viewport';
import { zoom } from './zoom';

/** Stands for the end of a list whose length is not known yet. */
export const END_OF_LIST = 2 ** 52;

/** What was in view before the bytes changed, to mark what differs now. */
export interface Snapshot {
  readonly bytes: Record<number, number>;
  readonly values: ReadonlyMap<number, string>;
}

/** One list on screen: its rows, and what the user points at, pins and selects in them. */
export class StreamModel {
  readonly viewport: Viewport;
  readonly ref = signal<StreamRef | undefined>(undefined);
  readonly info = new Job<ResultOf<'stream'>>();
  readonly profile = signal<Profile | undefined>(undefined);
  readonly hovered = signal<Spot | undefined>(undefined);
  /** The bit that the keyboard is on, and that the details pane describes. */
  readonly focused = signal<Spot | undefined>(undefined);
  readonly selection = signal<ValueRange | undefined>(undefined);
  /** The value under the pointer in a linked view. */
  readonly linkedValue = signal<number | undefined>(undefined);
  /** Bits that a pane points out, such as those that a step of a query reads. */
  readonly spotlight = signal<readonly Span[]>([]);
  /** Values that differ from the other side of a diff, or from those expected, in order. */
  readonly differing = signal<readonly ValueRange[]>([]);
  readonly before = signal<Snapshot | undefined>(undefined);
  readonly count = computed(() => this.profile.value?.count ?? this.info.result.value?.count);
  private readonly indexing = new Job<void>();
  private anchor: ValueRange | undefined = undefined;
  /**
   * A file that is being rewritten may be empty for a moment. The next refresh returns to `wanted`, unless
   * the user has scrolled.
   */
  private lostPlace: { wanted: ScrollPosition; shown: ScrollPosition } | undefined = undefined;
  private dragTarget: number | undefined = undefined;

  constructor(readonly side: DocumentSide = 0) {
    this.viewport = new Viewport(side);
    effect(() => {
      const scale = SCALES[zoom.value];
      untracked(() => this.viewport.rescale(scale, [this.hovered.value, this.focused.value]));
    });
    effect(() => {
      const [windows, focused] = [this.viewport.windows.value, this.focused.peek()];
      this.focused.value = focused && (spotAgain(windows, focused) ?? focused);
    });
  }

  async open(ref: StreamRef, position: ScrollPosition = { window: 0, y: 0 }): Promise<void> {
    this.switchTo(ref);
    await this.viewport.load(ref, position.window, () => (this.viewport.position.value = position));
    this.startIndexing(ref);
  }

  /** Reads the same place again after the bytes or the layout changed. */
  async refresh(marksChanges: boolean): Promise<void> {
    const current = this.ref.peek();
    if (!current) return;
    const { viewport } = this;
    const windows = viewport.windows.peek();
    const snapshot: Snapshot = {
      bytes: Object.assign({}, ...windows.map(({ bytes }) => bytes)) as Snapshot['bytes'],
      values: new Map(
        windows.flatMap(({ values }) => values.map(({ index, value }) => [index, value] as const)),
      ),
    };
    const focused = this.focused.peek();
    const address = focused && addressAt(focused.field, focused.bit);
    const shown = viewport.position.peek();
    const position = this.lostPlace?.shown === shown ? this.lostPlace.wanted : shown;
    // The viewport takes a new object for a new stream, and measures its columns afresh.
    const ref = { ...current };
    this.ref.value = ref;
    this.describe(ref);
    await viewport.load(ref, position.window, (loaded) => {
      const window = loaded.findLast(({ start }) => start <= position.window) ?? loaded[0];
      viewport.position.value = { window: window.start, y: position.y };
      this.lostPlace = { wanted: position, shown: viewport.position.peek() };
      this.before.value = marksChanges ? snapshot : undefined;
      this.hovered.value = undefined;
      this.focused.value = address && spotAtBit(loaded, address);
    });
    this.startIndexing(ref);
  }

  /** Scrolls to a value, or to a bit in its window, and puts the focus there. */
  async reveal(index: number, bit?: BitAddress, ref = this.ref.peek()): Promise<void> {
    if (!ref) return;
    const current = this.ref.peek();
    const isOtherStream = current?.list !== ref.list || current.part !== ref.part;
    const show = (): void => {
      const windows = this.viewport.windows.peek();
      const exact = bit && spotAtBit(windows, bit);
      if (exact) this.viewport.folding.showBits(exact);
      const spot = exact ?? spotOfValue(windows, index) ?? this.edgeSpot(index === 0 ? 0 : -1);
      if (spot) this.focus(spot, 'upper');
      // A value without bits may stand far from the field that accounts for it.
      const row = !bit && spot?.field.value !== index && this.viewport.rowOfValue(index);
      if (row) this.viewport.showRow(row, 'upper');
    };
    if (isOtherStream) this.switchTo(ref);
    else if (
      !this.viewport.jump.isRunning &&
      this.viewport.rowOfValue(index) &&
      (!bit || spotAtBit(this.viewport.windows.peek(), bit))
    )
      return show();
    await this.viewport.load(this.ref.peek() ?? ref, index, (windows) => {
      this.viewport.position.value = { window: windows[0].start, y: 0 };
      show();
    });
    if (isOtherStream) this.startIndexing(ref);
  }

  /**
   * Brings a value to the top, or `offset` pixels above it. During a load only the latest call is kept,
   * so that dragging never builds a queue.
   */
  scrollToValue(index: number, offset = 0): void {
    const { viewport } = this;
    const ref = this.ref.peek();
    const toTop = (): void =>
      viewport.scrollTo(
        index === 0 && offset === 0 ? 0 : (viewport.rowOfValue(index)?.top ?? Infinity) + offset,
      );
    const isWaitingForIndex = (viewport.jump.progress.peek() ?? 0) > 0;
    if (viewport.jump.isRunning && this.dragTarget !== undefined && !isWaitingForIndex) {
      this.dragTarget = index;
    } else if (viewport.rowOfValue(index)) {
      viewport.jump.cancel();
      toTop();
    } else if (ref) {
      this.dragTarget = index;
      void viewport.load(ref, index, toTop, 1).then(() => {
        const latest = this.dragTarget;
        this.dragTarget = undefined;
        if (latest !== undefined && latest !== index) this.scrollToValue(latest);
      });
    }
  }

  /** Goes to the next or the previous differing value, and round at either end. False if there is none. */
  stepDiffering(direction: 1 | -1): boolean {
    const ranges = this.differing.peek();
    if (ranges.length === 0) return false;
    const focused = this.focused.peek();
    const next = ((focused && indexOf(focused)) ?? -1) + direction;
    const range =
      direction > 0 ? ranges.find(({ to }) => to > next) : ranges.findLast(({ from }) => from <= next);
    const around = direction > 0 ? ranges[0].from : ranges[ranges.length - 1].to - 1;
    void this.reveal(range ? Math.max(range.from, Math.min(range.to - 1, next)) : around);
    return true;
  }

  /** Scrolls to a value only if it is off screen, and leaves the focus where it is. */
  bringIntoView(index: number): void {
    const row = this.viewport.rowOfValue(index);
    if (row) this.viewport.showRow(row, 'upper');
    else this.scrollToValue(index);
  }

  /** Moves the focus, and with `extend` stretches the selection from where the focus last was put. */
  focus(spot: Spot, how: 'nearest' | 'upper' = 'nearest', extend = false): void {
    const range = rangeOf(spot);
    const row = rowOfSpot(this.viewport.rows.peek(), spot);
    batch(() => {
      this.focused.value = spot;
      if (row) this.viewport.showRow(row, how);
      if (extend) this.extendSelection(range);
      else this.anchor = range ?? this.anchor;
    });
  }

  extendSelection(range: ValueRange | undefined): void {
    if (!range) return;
    const anchor = (this.anchor ??= range);
    this.selection.value = { from: Math.min(anchor.from, range.from), to: Math.max(anchor.to, range.to) };
  }

  /** The first or last loaded field. */
  edgeSpot(which: 0 | -1): Spot | undefined {
    const piece = this.viewport.rows
      .peek()
      .flatMap(({ row }) => piecesOf(row))
      .at(which);
    return piece && { ...piece, bit: piece.from };
  }

  close(): void {
    this.switchTo(undefined);
    this.viewport.jump.reset();
    this.viewport.windows.value = [];
  }

  private switchTo(ref: StreamRef | undefined): void {
    this.indexing.cancel();
    this.anchor = this.dragTarget = undefined;
    batch(() => {
      this.ref.value = ref;
      this.hovered.value =
        this.focused.value =
        this.selection.value =
        this.before.value =
        this.profile.value =
          undefined;
      this.spotlight.value = [];
    });
    if (ref) this.describe(ref);
  }

  private describe(ref: StreamRef): void {
    this.indexing.cancel();
    void this.info.run((options) => request('stream', { ref }, { ...options, side: this.side }));
  }

  private startIndexing(ref: StreamRef): void {
    void this.indexing.run(async ({ signal: abort }) => {
      do {
        this.profile.value = await request('profile', { ref }, { signal: abort, side: this.side });
      } while (!this.profile.peek()?.isComplete);
    });
  }
}
