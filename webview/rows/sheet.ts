import type { Window } from '../../src/core/decode/window';
import { barsLength, layOutBars } from './bars';
import { layOut } from './layout';
import type { Metrics } from './metrics';
import type { PlacedRow, Row } from './row';
import type { Folds } from './tables';

const TOP_MARGIN = 8;

/** The rows of the loaded windows, one under another. */
export interface Sheet {
  readonly rows: readonly PlacedRow[];
  /** Where each window starts, by the index of its first value. */
  readonly tops: ReadonlyMap<number, number>;
  readonly height: number;
}

/** Makes sheets, and lays each window out only once. */
export class SheetMaker {
  /** `start` and `end` are the cells within a row at which a window's bars start and end. */
  private readonly known = new WeakMap<Window, { rows: Row[]; start: number; end: number }>();

  constructor(
    private readonly metrics: Metrics,
    private readonly folds: Folds,
  ) {}

  sheetOf(windows: readonly Window[]): Sheet {
    const rows: PlacedRow[] = [];
    const tops = new Map<number, number>();
    let top = 0;
    let start = this.firstStart(windows);
    for (const window of windows) {
      tops.set(window.start, top);
      if (window.start === 0) top += TOP_MARGIN;
      const laidOut = this.known.get(window) ?? this.layOut(window, start);
      this.known.set(window, laidOut);
      for (const row of laidOut.rows) {
        rows.push({ row, window, top });
        if (!row.isUnfinished) top += row.height;
      }
      start = laidOut.end;
    }
    const last = rows.at(-1);
    return { rows, tops, height: last ? last.top + last.row.height : top };
  }

  /** Bars that are on screen hold still, so a window that comes before them ends where they start. */
  private firstStart(windows: readonly Window[]): number {
    const { metrics } = this;
    const at = windows.findIndex((window) => this.known.has(window));
    if (at < 0 || !('rowHeight' in metrics.scale)) return 0;
    const before = windows.slice(0, at).reduce((sum, window) => sum + barsLength(window, metrics), 0);
    const start = (this.known.get(windows[at])?.start ?? 0) - (before % metrics.capacity);
    return (start + metrics.capacity) % metrics.capacity;
  }

  private layOut(window: Window, start: number): { rows: Row[]; start: number; end: number } {
    const { metrics } = this;
    if (!('rowHeight' in metrics.scale))
      return { rows: layOut(window, metrics, this.folds), start: 0, end: 0 };
    const rows = layOutBars(window, metrics, metrics.scale.rowHeight, start);
    return { rows, start, end: (start + barsLength(window, metrics)) % metrics.capacity };
  }
}
