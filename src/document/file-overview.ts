import type { FileOverview, TreeRow } from '../core/analysis/overview/report';
import { Survey } from '../core/analysis/overview/survey';
import { ListTree } from '../core/analysis/overview/tree';
import type { IndexFile } from '../core/formats/format';
import type { Work } from '../core/work';
import type { ParamsOf } from './requests';

/** A view asks again and again until the survey is complete. When it stops asking, the survey stops. */
const WORK_MS = 200;
/** Sorting more lists than this takes long enough to be put off until they have doubled. */
const QUICKLY_SORTED = 20_000;

export interface TreePage {
  readonly from: number;
  /** The number of rows that show. */
  readonly total: number;
  readonly rows: readonly TreeRow[];
}

/** Keeps the survey of a file, and its lists in the latest order, between the requests of a view. */
export class Surveyor {
  private survey: Survey;
  private work: Work<void>;
  private latest: { readonly order: string; readonly tree: ListTree } | undefined = undefined;

  constructor(private readonly file: IndexFile) {
    this.survey = new Survey(file);
    this.work = this.survey.run();
  }

  /** Steps the survey itself, since delegating to it would end it with a request that is cancelled. */
  *advance(): Work<FileOverview> {
    for (const deadline = performance.now() + WORK_MS; performance.now() < deadline;) {
      const state = this.step();
      if (state.done) break;
      yield state.value;
    }
    return this.survey.describe();
  }

  *page({ order, toggled, from, count }: ParamsOf<'listTree'>): Work<TreePage> {
    const { survey } = this;
    const key = JSON.stringify(order);
    let tree = this.latest?.order === key ? this.latest.tree : undefined;
    if (!tree || this.isOutdated(tree)) {
      tree = yield* ListTree.of(survey, order);
      this.latest = { order: key, tree };
    }
    return { from, ...tree.page(toggled, from, count) };
  }

  private isOutdated({ measuredLists: sorted }: ListTree): boolean {
    const { measuredLists, isComplete } = this.survey;
    return measuredLists > sorted && (isComplete || sorted < QUICKLY_SORTED || measuredLists > 2 * sorted);
  }

  /** Work that has thrown cannot go on, so the next request starts afresh. */
  private step(): IteratorResult<number, void> {
    try {
      return this.work.next();
    } catch (error) {
      this.survey = new Survey(this.file);
      this.work = this.survey.run();
      this.latest = undefined;
      throw error;
    }
  }
}
