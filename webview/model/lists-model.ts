import { signal } from '@preact/signals';
import type { ListPage } from '../../src/document/describe';
import { request } from '../host';
import { Job } from './job';

const ROWS_PER_REQUEST = 200;

/** The rows of the list pane that are loaded: one page around what is on screen. */
export class ListsModel {
  readonly filter = signal('');
  readonly page = signal<ListPage | undefined>(undefined);
  /** Lists chosen for a command that takes several. */
  readonly marked = signal<ReadonlySet<number>>(new Set());
  private readonly loading = new Job<void>();
  private from = 0;

  setFilter(filter: string): Promise<void> {
    this.filter.value = filter;
    this.from = 0;
    return this.load();
  }

  reload(): void {
    void this.load();
  }

  /** Makes sure that the rows `[from, to)` are loaded, or on their way. */
  async need(from: number, to: number): Promise<void> {
    if (from >= this.from && to <= this.from + ROWS_PER_REQUEST) return;
    this.from = Math.max(0, Math.floor((from + to - ROWS_PER_REQUEST) / 2));
    await this.load();
  }

  rowAt(position: number): ListPage['rows'][number] | undefined {
    const page = this.page.peek();
    return page?.rows[position - page.from];
  }

  toggleMark(list: number): void {
    const marked = new Set(this.marked.peek());
    if (!marked.delete(list)) marked.add(list);
    this.marked.value = marked;
  }

  /** Resolves with the first answer, and keeps asking while the file's lists are still being found. */
  private load(): Promise<void> {
    const params = { filter: this.filter.peek(), from: this.from, count: ROWS_PER_REQUEST };
    return new Promise((answered) => {
      void this.loading.run(async (options) => {
        do {
          this.page.value = await request('lists', params, options);
          answered();
        } while (!this.page.peek()?.isComplete);
      });
    });
  }
}
