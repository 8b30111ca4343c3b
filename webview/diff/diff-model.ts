import { batch, effect, signal, untracked } from '@preact/signals';
import { type Side, mapIndex } from '../../src/core/analysis/diff/hunks';
import { addressOf } from '../../src/core/bits/span';
import { FIRST_LIST } from '../../src/document/first-view';
import type { StreamRef } from '../../src/document/requests';
import type { ResultOf } from '../../src/protocol';
import { request, saveState, savedState } from '../host';
import { Job } from '../model/job';
import { StreamModel } from '../model/stream-model';
import { indexOf } from '../rows/spot';

export type StreamPair = Record<Side, StreamRef>;
export const SIDES: readonly Side[] = ['left', 'right'];

/** Two lists that scroll together, aligned by value. */
export class DiffModel {
  readonly streams = { left: new StreamModel(0), right: new StreamModel(1) };
  readonly summaries = new Job<ResultOf<'summary'>[]>();
  readonly files = new Job<ResultOf<'diffFiles'>>();
  readonly lists = new Job<ResultOf<'diffLists'>>();
  readonly pair = signal<StreamPair | undefined>(undefined);
  /** The difference that was stepped to last. */
  readonly current = signal(-1);
  /** The side that the user is working in. The other one follows it. */
  leader: Side = 'left';

  /** The differences to step through: in the values if there are any, else in the bits. */
  get differences(): number {
    const diff = this.lists.result.value;
    return diff ? diff.hunks.length || diff.bitHunks.length : 0;
  }

  async start(): Promise<void> {
    for (const side of SIDES) this.follow(side);
    const saved = savedState<StreamPair>();
    void this.show(saved ?? { left: FIRST_LIST, right: FIRST_LIST });
    await this.compareFiles();
    const { left, right, parts } =
      this.files.result.peek()?.lists.find((list) => list.left !== undefined && list.right !== undefined) ??
      {};
    const part = parts?.find(({ verdict }) => verdict !== 'identical')?.part.id ?? FIRST_LIST.part;
    if (
      !saved &&
      left !== undefined &&
      right !== undefined &&
      (left > 0 || right > 0 || part !== FIRST_LIST.part)
    ) {
      await this.show({ left: { list: left, part }, right: { list: right, part } });
    }
  }

  async refresh(): Promise<void> {
    await Promise.all([
      ...SIDES.map((side) => this.streams[side].refresh(false)),
      this.compareLists(),
      this.compareFiles(),
    ]);
  }

  async show(pair: StreamPair): Promise<void> {
    this.pair.value = pair;
    saveState(pair);
    await Promise.all([...SIDES.map((side) => this.streams[side].open(pair[side])), this.compareLists()]);
    await this.step(1);
  }

  async step(direction: 1 | -1): Promise<void> {
    const diff = this.lists.result.peek();
    const { differences } = this;
    if (!diff || differences === 0) return;
    const at = (this.current.value =
      (Math.max(this.current.peek(), direction === 1 ? -1 : 0) + direction + differences) % differences);
    await Promise.all(SIDES.map((side) => this.showDifference(side, diff, at)));
  }

  private async showDifference(
    side: Side,
    { hunks, bitHunks }: ResultOf<'diffLists'>,
    at: number,
  ): Promise<void> {
    const stream = this.streams[side];
    const ref = stream.ref.peek();
    if (hunks.length > 0) return stream.reveal(hunks[at][side].from);
    const span = bitHunks[at][side];
    stream.spotlight.value = [span];
    if (!ref || span.length === 0) return;
    const address = addressOf(span);
    const { index } = await request('locate', { ref, query: `@${address.byte}` }, { side: stream.side });
    await stream.reveal(index, address);
  }

  private async compareFiles(): Promise<void> {
    await this.summaries.run((options) =>
      Promise.all(([0, 1] as const).map((side) => request('summary', {}, { ...options, side }))),
    );
    if (this.summaries.result.peek()?.some(({ listCount, parts }) => listCount > 1 || parts.length > 1)) {
      await this.files.run((options) => request('diffFiles', {}, options));
    }
  }

  private async compareLists(): Promise<void> {
    const pair = this.pair.peek();
    const diff = pair && (await this.lists.run((options) => request('diffLists', pair, options)));
    batch(() => {
      this.current.value = -1;
      for (const side of SIDES)
        this.streams[side].differing.value = diff?.hunks.map((hunk) => hunk[side]) ?? [];
    });
  }

  private follow(side: Side): void {
    const own = this.streams[side];
    const other = this.streams[side === 'left' ? 'right' : 'left'];
    const facing = (index: number): number => mapIndex(this.lists.result.peek()?.hunks ?? [], side, index);
    effect(() => {
      const hovered = own.hovered.value;
      const index = hovered && indexOf(hovered);
      other.linkedValue.value = index === undefined ? undefined : facing(index);
    });
    effect(() => {
      const top = own.viewport.top.value;
      untracked(() => {
        const first = own.viewport.visible.peek().find(({ row }) => row.values.length > 0);
        if (this.leader !== side || !first) return;
        other.scrollToValue(facing(first.row.values[0].index), top - first.top);
      });
    });
  }
}
