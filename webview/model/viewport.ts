import { batch, computed, signal } from '@preact/signals';
import type { Window } from '../../src/core/decode/window';
import type { ParamsOf, StreamRef } from '../../src/document/requests';
import { type RequestOptions, type DocumentSide, request } from '../host';
import { metricsOf } from '../rows/metrics';
import { type Needs, areAlike, needsOf, widened } from '../rows/needs';
import { type Part, partsOf } from '../rows/parts';
import { type PlacedRow, piecesOf, rowOfSpot } from '../rows/row';
import { DIGITS, type Scale } from '../rows/scales';
import { SheetMaker } from '../rows/sheet';
import type { Spot } from '../rows/spot';
import { Folding } from './folding';
import { Job } from './job';

/** A bit that stays `y` pixels below the top of the view while the rows are laid out anew. */
interface Anchor {
  readonly spot: Spot;
  readonly y: number;
}

/** `y` pixels below the top of the window that starts at the index `window`. It stays valid as windows come and go. */
export interface ScrollPosition {
  readonly window: number;
  readonly y: number;
}

/**
 * The loaded stretch of a list, as rows, and which of them are on screen. There is no tall element
 * to scroll: rows have no height until their window is explained, and a list may have billions.
 */
export class Viewport {
  readonly windows = signal<readonly Window[]>([]);
  readonly position = signal<ScrollPosition>({ window: 0, y: 0 });
  /** Nothing is laid out until the view has been measured. */
  readonly size = signal({ width: 0, height: 0 });
  readonly jump = new Job<Window[]>();
  private readonly growth = new Job<Window[]>();
  private readonly needs = signal<Needs>(needsOf([]));
  private readonly width = computed(() => this.size.value.width);
  private ref: StreamRef | undefined = undefined;
  private readonly scale = signal<Scale>(DIGITS);
  /** The latest anchor holds until the user scrolls, so that zooming out and in again returns to the same place. */
  private held: { anchor: Anchor; position: ScrollPosition } | undefined = undefined;

  readonly folding = new Folding();
  readonly metrics = computed(() => metricsOf(this.width.value, this.needs.value, this.scale.value));
  readonly showsBars = computed(() => 'rowHeight' in this.metrics.value.scale);
  private readonly maker = computed(() => new SheetMaker(this.metrics.value, this.folding.folds.value));
  private readonly stack = computed(() =>
    this.maker.value.sheetOf(this.width.value > 0 ? this.windows.value : []),
  );

  readonly rows = computed(() => this.stack.value.rows);
  readonly height = computed(() => this.stack.value.height);

  readonly top = computed(() => {
    const { tops, height } = this.stack.value;
    const wanted = (tops.get(this.position.value.window) ?? 0) + this.position.value.y;
    return Math.round(Math.max(0, Math.min(wanted, height - this.size.value.height)));
  });

  readonly visible = computed(() => {
    const from = this.top.value;
    const to = from + this.size.value.height;
    return this.rows.value.filter(({ row, top }) => top + row.height > from && top < to);
  });

  /** The indexes `[from, to)` of the values on screen. */
  readonly visibleRange = computed(() => {
    const rows = this.visible.value;
    const indexes = rows.flatMap(({ row }) =>
      row.values.length > 0 ? [row.values[0].index, row.values[row.values.length - 1].index] : [],
    );
    if (indexes.length > 0) return { from: Math.min(...indexes), to: Math.max(...indexes) + 1 };
    const from = rows.at(0)?.window.start ?? 0;
    return { from, to: from };
  });

  constructor(private readonly side: DocumentSide) {}

  /** Replaces what is loaded by the windows of a value. The old rows stay until the new ones are there. */
  async load(
    ref: StreamRef,
    index: number,
    place: (windows: Window[]) => void,
    direction: 0 | 1 = 0,
  ): Promise<void> {
    this.growth.cancel();
    const windows = await this.jump.run((options) => this.fetch({ ref, index, direction }, options));
    batch(() => {
      const isSameStream = this.ref === ref;
      // The folds outlast a change of the bytes, and so do the columns, if they still suit.
      const isSamePart = this.ref?.list === ref.list && this.ref.part === ref.part;
      if (!isSamePart) this.folding.reset(ref.isHeader === true);
      this.ref = ref;
      this.windows.value = windows ?? [];
      if (!windows) return;
      const found = needsOf(windows);
      const columns = ['laneCharacters', 'offsetDigits', 'valueCharacters'] as const;
      const old = this.needs.peek();
      this.needs.value =
        isSameStream || (isSamePart && areAlike(old, found)) ? widened(old, found, columns) : found;
      place(windows);
    });
    this.grow();
  }

  resize(width: number, height: number): void {
    const change = (): void => void (this.size.value = { width, height });
    if (width === this.width.peek()) change();
    else this.keepingPlace(change);
    this.grow();
  }

  /** The first of `spots` that is on screen keeps its height there, or else the first row does. */
  rescale(scale: Scale, spots: readonly (Spot | undefined)[]): void {
    this.growth.cancel();
    this.keepingPlace((anchor) => {
      // A screen of bars takes dozens of windows, which would be slow to lay out as digits.
      const windows = this.windows.peek();
      const at = anchor ? windows.indexOf(anchor.spot.window) : -1;
      if (at >= 0 && this.showsBars.peek() && 'minCell' in scale)
        this.windows.value = windows.slice(Math.max(0, at - 1), at + 2);
      // Bars take their width from the stretch that is in view, which may be unlike the start of the list.
      if (!this.showsBars.peek() && 'rowHeight' in scale) this.needs.value = needsOf(windows);
      this.scale.value = scale;
    }, spots);
    this.grow();
  }

  /** What lights up with a spot, in pixels from the corner of the view. */
  partsOf(spot: Spot): Part[] {
    return partsOf(spot, this.rows.value, this.metrics.value, this.top.value);
  }

  scrollTo(top: number): void {
    const { tops, height } = this.stack.peek();
    // Negative while earlier windows are still to come, so that they do not push the view down.
    const floor = this.windows.peek().at(0)?.start === 0 ? 0 : -this.size.peek().height;
    const clamped = Math.max(floor, Math.min(top, height));
    const [window, windowTop] = [...tops].findLast(([, other]) => other <= clamped) ??
      [...tops].at(0) ?? [0, 0];
    this.position.value = { window, y: clamped - windowTop };
    this.grow();
  }

  scrollBy(pixels: number): void {
    this.scrollTo(Math.max(0, this.top.peek() + pixels));
  }

  /** Scrolls as little as shows the row, or puts it a third of the way down. */
  showRow({ row, top }: PlacedRow, how: 'nearest' | 'upper'): void {
    const { height } = this.size.peek();
    const current = this.top.peek();
    if (top >= current && top + row.height <= current + height) this.scrollTo(current);
    else if (how === 'upper') this.scrollTo(top - height / 3);
    else this.scrollTo(top < current ? top - 4 : top + row.height - height);
  }

  rowOfValue(index: number): PlacedRow | undefined {
    return this.rows.peek().find(({ row }) => row.values.some((value) => value.index === index));
  }

  /** Fetches more on whichever side runs short. */
  grow(): void {
    const { ref } = this;
    const windows = this.windows.peek();
    const [first, last] = [windows.at(0), windows.at(-1)];
    if (!ref || !first || !last || this.width.peek() === 0 || this.growth.isRunning || this.jump.isRunning)
      return;
    const reach = this.reach();
    const below = this.stack.peek().height - this.top.peek() - this.size.peek().height;
    const above = this.top.peek();
    const wantsBelow = !last.isLast && below < reach;
    const wantsAbove = first.start > 0 && above < reach;
    if (!wantsBelow && !wantsAbove) return;
    const direction = wantsBelow && (!wantsAbove || below <= above) ? 1 : -1;
    const index = direction === 1 ? last.end : first.start - 1;
    void this.growth
      .run((options) => this.fetch({ ref, index, direction }, options))
      .then((more) => more && this.join(more, direction));
  }

  private async fetch(params: ParamsOf<'windows'>, options: RequestOptions): Promise<Window[]> {
    const json = await request('windows', params, { ...options, side: this.side });
    return JSON.parse(new TextDecoder().decode(json)) as Window[];
  }

  private join(more: Window[], direction: 1 | -1): void {
    const loaded = this.windows.peek();
    const fresh = more.filter(({ start }) =>
      direction === 1 ? start > loaded[loaded.length - 1].start : start < loaded[0].start,
    );
    if (fresh.length === 0) return;
    const { tops } = this.stack.peek();
    const limit = this.size.peek().height + 2 * this.reach();
    const kept = loaded.filter(({ start }, at) => {
      const bottom = tops.get(loaded.at(at + 1)?.start ?? -1) ?? Infinity;
      const isFar =
        direction === 1 ? bottom < this.top.peek() - limit : (tops.get(start) ?? 0) > this.top.peek() + limit;
      return !isFar || start === this.position.peek().window;
    });
    this.windows.value = direction === 1 ? [...kept, ...fresh] : [...fresh, ...kept];
    const needs = widened(this.needs.peek(), needsOf(fresh), ['laneCharacters', 'offsetDigits']);
    if (needs !== this.needs.peek()) this.keepingPlace(() => (this.needs.value = needs));
    this.grow();
  }

  /** Windows are fetched until this many pixels lie on either side of the view, and dropped beyond twice that. */
  private reach(): number {
    return this.size.peek().height * (this.showsBars.peek() ? 0.75 : 2);
  }

  private keepingPlace(
    change: (anchor: Anchor | undefined) => void,
    spots: readonly (Spot | undefined)[] = [],
  ): void {
    const anchor = this.anchorAmong(spots);
    batch(() => {
      change(anchor);
      const row = anchor && rowOfSpot(this.rows.peek(), anchor.spot);
      if (row) this.scrollTo(row.top - anchor.y);
      this.held = anchor && { anchor, position: this.position.peek() };
    });
  }

  private anchorAmong(spots: readonly (Spot | undefined)[]): Anchor | undefined {
    const [rows, visible, top] = [this.rows.peek(), this.visible.peek(), this.top.peek()];
    const held = this.held?.position === this.position.peek() ? this.held.anchor : undefined;
    const first = visible.flatMap(({ row }) => piecesOf(row)).at(0);
    for (const spot of [...spots, held?.spot, first && { ...first, bit: first.from }]) {
      if (held && spot?.field === held.spot.field) return held;
      const row = spot && rowOfSpot(rows, spot);
      if (row && visible.includes(row)) return { spot, y: row.top - top };
    }
    return undefined;
  }
}
