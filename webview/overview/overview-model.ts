import { batch, signal } from '@preact/signals';
import type { FileOverview, SortKey, TreeRow } from '../../src/core/analysis/overview/report';
import type { TreeOrder } from '../../src/core/analysis/overview/tree';
import type { ResultOf } from '../../src/protocol';
import { request } from '../host';
import { Job } from '../model/job';

const ROWS_PER_REQUEST = 200;

/** The overview of the file. It outlives its view, so that coming back from the bits finds it as it was left. */
export class OverviewModel {
  readonly isShown = signal(false);
  readonly figures = signal<FileOverview | undefined>(undefined);
  readonly measuring = new Job<void>();
  readonly check = new Job<ResultOf<'check'>>();
  readonly tree = new Job<ResultOf<'listTree'>>();
  readonly order = signal<TreeOrder>({ sort: 'size', isDescending: true });
  /** The row of the tree that the keyboard is on. */
  readonly position = signal(0);
  /** The row at the top of the tree. */
  topRow = 0;
  private toggled: number[] = [];
  private from = 0;

  /** Goes on from where the worker stopped. */
  measure(): void {
    if (this.figures.peek()?.isComplete) return;
    void this.measuring.run(async ({ signal: abort }) => {
      for (let isComplete = false; !isComplete;) {
        const figures = await request('fileOverview', {}, { signal: abort });
        isComplete = figures.isComplete;
        this.figures.value = figures;
        this.measuring.progress.value = figures.fraction;
        if (isComplete || !this.tree.isRunning) this.loadTree();
      }
    });
  }

  stop(): void {
    this.measuring.cancel();
    this.check.cancel();
  }

  /** After the bytes or their layout have changed. */
  forget(): void {
    this.toggled = [];
    this.from = this.topRow = 0;
    batch(() => {
      for (const job of [this.measuring, this.check, this.tree]) job.reset();
      this.figures.value = undefined;
      this.position.value = 0;
      this.order.value = { ...this.order.peek(), length: undefined };
    });
    if (this.isShown.peek()) this.measure();
  }

  /** Figures start with the largest, and a second call turns the order round. */
  sortBy(sort: SortKey): void {
    const order = this.order.peek();
    this.reorder({
      ...order,
      sort,
      isDescending: sort === order.sort ? !order.isDescending : sort !== 'file',
    });
  }

  keepLength(length: number | undefined): void {
    this.reorder({ ...this.order.peek(), length });
  }

  toggle(heading: number): void {
    const others = this.toggled.filter((other) => other !== heading);
    this.toggled = others.length < this.toggled.length ? others : [...others, heading];
    this.loadTree();
  }

  /** Makes sure that the rows `[from, to)` are loaded, or on their way. */
  need(from: number, to: number): void {
    if (from >= this.from && to <= this.from + ROWS_PER_REQUEST) return;
    this.from = Math.max(0, Math.floor((from + to - ROWS_PER_REQUEST) / 2));
    this.loadTree();
  }

  rowAt(position: number): TreeRow | undefined {
    const page = this.tree.result.value;
    return page?.rows[position - page.from];
  }

  private reorder(order: TreeOrder): void {
    this.from = this.topRow = 0;
    batch(() => {
      this.order.value = order;
      this.position.value = 0;
    });
    this.loadTree();
  }

  private loadTree(): void {
    const params = {
      order: this.order.peek(),
      toggled: this.toggled,
      from: this.from,
      count: ROWS_PER_REQUEST,
    };
    void this.tree.run((options) => request('listTree', params, options));
  }
}
