import { computed, effect, signal } from '@preact/signals';
import type { Diagnostic } from '../../src/core/decode/diagnostic';
import { addressOf } from '../../src/core/bits/span';
import { FIRST_LIST } from '../../src/document/first-view';
import type { StreamRef, ValueRange } from '../../src/document/requests';
import type { Pane, ResultOf } from '../../src/protocol';
import { holdRequestsUntilPainted, post, request, saveState, savedState } from '../host';
import { OverviewModel } from '../overview/overview-model';
import { addressAt, indexOf } from '../rows/spot';
import { Job } from './job';
import { ListsModel } from './lists-model';
import { restoredRef } from './restored-ref';
import { StreamModel } from './stream-model';
import type { ScrollPosition } from './viewport';

export type FileSummary = ResultOf<'summary'>;

const SAVE_DELAY_MS = 100;

interface SavedState {
  readonly ref?: StreamRef;
  readonly position?: ScrollPosition;
  readonly selection?: ValueRange;
  readonly pane?: Pane;
  readonly filter?: string;
  readonly showsOverview?: boolean;
}

/** The state of one inspector: its file, the list on screen, and the pane below. */
export class EditorModel {
  readonly summary = new Job<FileSummary>();
  readonly stream = new StreamModel();
  readonly lists = new ListsModel();
  readonly fileOverview = new OverviewModel();
  readonly pane = signal<Pane | undefined>(undefined);
  /** Counts changes to the bytes or their layout, so that panes know to work again. */
  readonly changes = signal(0);
  readonly notice = signal<string | undefined>(undefined);
  readonly goTo = new Job<ResultOf<'locate'>>();
  readonly findText = signal('');
  readonly queryText = signal('');
  /**
   * The latest request to put the keyboard in a pane, or in the box of "Go to". With `runs`, the pane also
   * runs the text in its box.
   */
  readonly focusRequest = signal<{ readonly target: 'goTo' | Pane; readonly runs?: boolean } | undefined>(
    undefined,
  );

  /** The problems of the list on screen, in its order. */
  readonly problems = computed((): readonly Diagnostic[] => this.stream.profile.value?.diagnostics ?? []);
  readonly shownProblem = signal<Diagnostic | undefined>(undefined);
  private hasStarted = false;

  async start(): Promise<void> {
    const saved = savedState<SavedState>() ?? {};
    if (!saved.ref) holdRequestsUntilPainted();
    this.pane.value = saved.pane;
    this.fileOverview.isShown.value = saved.showsOverview ?? false;
    this.lists.filter.value = saved.filter ?? '';
    // The first list is asked for before the file is known to have one, which saves a round trip.
    const opening = this.stream.open(restoredRef(saved.ref), saved.position);
    this.stream.selection.value = saved.selection;
    this.publishState();
    this.hasStarted = true;
    await Promise.all([this.loadSummary(), opening]);
    if (!this.summary.result.peek()?.listCount && this.summary.result.peek()?.hasHeader)
      await this.stream.open({ list: 0, isHeader: true });
    await this.leaveMissingPart();
  }

  async refresh(marksChanges: boolean): Promise<void> {
    this.goTo.reset();
    this.fileOverview.forget();
    await Promise.all([this.loadSummary(), this.stream.refresh(marksChanges)]);
    await this.leaveMissingPart();
    this.changes.value++;
  }

  show(ref: StreamRef): Promise<void> {
    this.goTo.reset();
    this.showBits();
    return this.stream.open(ref);
  }

  showList(list: number): void {
    void this.show({ list, part: this.stream.ref.peek()?.part ?? FIRST_LIST.part });
  }

  /** Whether the file is known not to have the part that `ref` names. */
  lacksPart({ part }: StreamRef): boolean {
    const parts = this.summary.result.peek()?.parts ?? [];
    return part !== undefined && parts.length > 0 && !parts.some(({ id }) => id === part);
  }

  showPane(pane: Pane, runs = false): void {
    this.showBits();
    this.pane.value = pane;
    this.focusRequest.value = { target: pane, runs };
  }

  /** Returns whether the place was found. */
  async locate(query: string): Promise<boolean> {
    const ref: StreamRef = this.stream.ref.peek() ?? FIRST_LIST;
    const found = await this.goTo.run((options) => request('locate', { ref, query }, options));
    if (!found) return false;
    this.showBits();
    // To the rows, the header and a region are one stream, since neither is a part.
    if (ref.isHeader && found.ref.isHeader && found.ref.region !== ref.region)
      await this.stream.open(found.ref);
    await this.stream.reveal(found.index, found.bit, found.ref);
    return true;
  }

  showProblem(problem: Diagnostic, ref?: StreamRef): Promise<void> {
    this.showBits();
    const { index, span } = (this.shownProblem.value = problem);
    return this.stream.reveal(index, span.length > 0 ? addressOf(span) : undefined, ref);
  }

  /** Goes to the next value that is not as expected, while those are marked, and else to the next problem. */
  stepProblem(direction: 1 | -1): void {
    this.showBits();
    if (this.stream.stepDiffering(direction)) return;
    const problems = this.problems.peek();
    if (problems.length === 0) {
      this.pane.value = 'problems';
      return;
    }
    const shown = problems.findIndex((problem) => problem === this.shownProblem.peek());
    const from = shown < 0 && direction < 0 ? 0 : shown;
    this.pane.value ??= 'problems';
    void this.showProblem(problems[(from + direction + problems.length) % problems.length]);
  }

  private showBits(): void {
    this.fileOverview.isShown.value = false;
  }

  /** A part can vanish with an edit, or with the file that held it. */
  private async leaveMissingPart(): Promise<void> {
    const ref = this.stream.ref.peek();
    const summary = this.summary.result.peek();
    // Another layout may make fewer lists of a raw file.
    if (ref && summary?.raw && !summary.raw.choice.repeat && ref.list >= summary.listCount)
      await this.stream.open(FIRST_LIST);
    else if (ref && this.lacksPart(ref)) await this.stream.open({ ...FIRST_LIST, list: ref.list });
  }

  private async loadSummary(): Promise<void> {
    const summary = await this.summary.run((options) => request('summary', {}, options));
    if (summary?.hasListPane) this.lists.reload();
    else this.lists.page.value = undefined;
  }

  /** Tells the host where the user is, for its commands, and saves that for when VS Code rebuilds the view. */
  private publishState(): void {
    const { stream } = this;
    effect(() => {
      const focused = stream.focused.value;
      const bit = focused && addressAt(focused.field, focused.bit);
      const index = focused && indexOf(focused);
      const ref = stream.ref.value ?? FIRST_LIST;
      post({
        type: 'state',
        state: {
          ref,
          selection: stream.selection.value,
          bit,
          index,
          markedLists: [...this.lists.marked.value],
        },
        isByUser: this.hasStarted && document.hasFocus(),
      });
    });
    const hoveredIndex = computed(() => stream.hovered.value && indexOf(stream.hovered.value));
    effect(() => post({ type: 'hover', index: hoveredIndex.value }));
    effect(() => {
      const state: SavedState = {
        ref: stream.ref.value,
        position: stream.viewport.position.value,
        selection: stream.selection.value,
        pane: this.pane.value,
        filter: this.lists.filter.value,
        showsOverview: this.fileOverview.isShown.value,
      };
      const timer = setTimeout(() => saveState(state), SAVE_DELAY_MS);
      return () => clearTimeout(timer);
    });
  }
}
