import { shownOffset } from '../../src/core/bits/decompressed';
import { batch, computed, signal } from '@preact/signals';
import type { Window } from '../../src/core/decode/window';
import type { ParamsOf, StreamRef } from '../../src/document/requests';
import { type RequestOptions, type DocumentSide, request } from '../host';
import { layOut } from '../rows/layout';
import { type Metrics, type Needs, metricsOf, needsOf } from '../rows/metrics';
import type { Row } from '../rows/row';
import { Job } from './job';

/** Windows are fetched until this many screens lie on either side of the view, and dropped beyond twice that. */
const SCREENS_AHEAD = 2;
const TOP_MARGIN = 10;

export interface PlacedRow {
  readonly row: Row;
  readonly window: Window;
  /** In pixels from the top of the first loaded window. */
  readonly top: number;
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
  private readonly needs = signal<Needs>(needsOf([], 0));
  private readonly width = computed(() => this.size.value.width);
  private ref: StreamRef | undefined = undefined;
  private layouts = new WeakMap<Window, { metrics: Metrics; rows: Row[] }>();

  readonly metrics = computed(() => metricsOf(this.width.value, this.needs.value));

  private readonly stack = computed(() => {
    const rows: PlacedRow[] = [];
    const tops = new Map<number, number>();
    let top = 0;
    for (const window of this.width.value > 0 ? this.windows.value : []) {
      tops.set(window.start, top);
      if (window.start === 0) top += TOP_MARGIN;
      for (const row of this.rowsOf(window, this.metrics.value)) {
        rows.push({ row, window, top });
        top += row.height;
      }
    }
    return { rows, tops, height: top };
  });

  readonly rows = computed(() => this.stack.value.rows);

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
      this.ref = ref;
      this.windows.value = windows ?? [];
      if (!windows) return;
      this.widenNeeds(windows, isSameStream);
      place(windows);
    });
    this.grow();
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
    const reach = this.size.peek().height * SCREENS_AHEAD;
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
    const limit = this.size.peek().height * (2 * SCREENS_AHEAD + 1);
    const kept = loaded.filter(({ start }, at) => {
      const bottom = tops.get(loaded.at(at + 1)?.start ?? -1) ?? Infinity;
      const isFar =
        direction === 1 ? bottom < this.top.peek() - limit : (tops.get(start) ?? 0) > this.top.peek() + limit;
      return !isFar || start === this.position.peek().window;
    });
    batch(() => {
      this.widenNeeds(fresh, true);
      this.windows.value = direction === 1 ? [...kept, ...fresh] : [...fresh, ...kept];
    });
    this.grow();
  }

  /** Within one stream the columns only ever widen, so that they hold still while scrolling. */
  private widenNeeds(windows: Window[], isSameStream: boolean): void {
    const lastByte = Math.max(
      0,
      ...windows.map(({ units }) => shownOffset((units.at(-1)?.fields.at(-1)?.spans.at(0)?.start ?? 0) / 8)),
    );
    const found = needsOf(windows, lastByte);
    const old = this.needs.peek();
    if (!isSameStream) this.needs.value = found;
    else if (found.laneCharacters > old.laneCharacters || found.offsetDigits > old.offsetDigits) {
      const laneCharacters = Math.max(old.laneCharacters, found.laneCharacters);
      this.needs.value = {
        ...old,
        laneCharacters,
        offsetDigits: Math.max(old.offsetDigits, found.offsetDigits),
      };
    }
  }

  private rowsOf(window: Window, metrics: Metrics): Row[] {
    const known = this.layouts.get(window);
    if (known?.metrics === metrics) return known.rows;
    const rows = layOut(window, metrics);
    this.layouts.set(window, { metrics, rows });
    return rows;
  }
}
