import type * as V8 from 'node:v8';
import { Stopped, type Tally } from '../../core/codecs/plugin/runner';
import { formatInt, formatSize } from '../../core/wording';

/** The processor time of one call, and what each million values that it handles adds. */
const CALL_MS = 2000;
const MS_PER_MILLION_VALUES = 2000;
/** What a plugin may add to the heap. An array of twice this size can end the whole process. */
const MAX_HEAP_BYTES = 500e6;
/** Typed arrays lie outside the heap, and our own lists of values count among them. */
const MAX_TOTAL_BYTES = 1500e6;
/** V8 keeps a longer `new Array(n)` as a hash table, which takes minutes and gigabytes to fill. */
const MAX_ARRAY_LENGTH = 2 ** 25;

/** Few, because a single turn of a loop may take many megabytes. */
const TICKS_PER_LOOK = 16;
const MEASURE_EVERY_MS = 10;
/** Memory that was taken during a longer pause between ticks is not the plugin's. */
const PAUSE_MS = 250;

/** Code that has no ticks, such as WebAssembly or a package, is stopped from outside after this long. */
export const UNWATCHED_MS = 15_000;
export const UNWATCHED_FAULT = `was stopped: it ran for ${UNWATCHED_MS / 1000} seconds in code that cannot be watched.`;

/**
 * Stops a plugin that runs or grows without end. Its code is compiled to call `look` every few turns of a loop,
 * which throws from inside that loop. So the line is known, and the thread with the other open files lives on.
 */
export class Watch {
  /** Ticks until the next look. */
  fuel = 0;
  private tally: Tally | undefined = undefined;
  private given = 0;
  /** Taken at a call's first measurement, since most calls end before that. */
  private began: { at: number; processorAt: number; index: number } | undefined = undefined;
  private stopped: Stopped | undefined = undefined;
  private measured = { at: 0, heap: Infinity, total: Infinity };
  private readonly grown = { heap: 0, total: 0 };

  /** `pulse` counts signs of life for another thread, and is odd during a call. */
  constructor(private readonly pulse: Int32Array = new Int32Array(1)) {}

  get isInCall(): boolean {
    return this.tally !== undefined;
  }

  enter(tally: Tally, given = 0): void {
    this.tally = tally;
    this.given = given;
    this.began = undefined;
    this.pulse[0] |= 1;
  }

  leave(): Stopped | undefined {
    const { stopped } = this;
    this.tally = this.stopped = undefined;
    this.pulse[0] = (this.pulse[0] | 1) + 1;
    return stopped;
  }

  look(): void {
    const now = Date.now();
    if (this.tally && Math.abs(now - this.measured.at) >= MEASURE_EVERY_MS) {
      this.pulse[0] += 2;
      this.stopped ??= this.checkMemory(now) ?? this.checkTime(now, this.tally);
    }
    // Every further tick throws again, or a loop could catch this and go on.
    this.fuel = this.stopped ? 0 : TICKS_PER_LOOK;
    if (this.stopped) throw this.stopped;
  }

  /** Passes on the first argument of a call such as `new Array(n)`, unless it asks for too much. */
  size<Argument>(type: string, argument: Argument): Argument {
    const length = typeof argument === 'number' ? argument : (argument as { length?: number } | null)?.length;
    if (length === undefined || length < 2 ** 16) return argument;
    this.fuel = 0;
    const bytesEach = Number(/\d+/.exec(type)?.[0] ?? 8) / 8;
    const max = type === 'Array' ? MAX_ARRAY_LENGTH : MAX_HEAP_BYTES / bytesEach;
    if (!(length > max)) return argument;
    throw new RangeError(
      `${type} of ${formatInt(length)} elements takes too much memory. The limit is ${formatInt(max)}.`,
    );
  }

  private checkTime(now: number, { index }: Tally): Stopped | undefined {
    const { user, system } = process.cpuUsage();
    const processorAt = (user + system) / 1000;
    const began = (this.began ??= { at: now, processorAt, index });
    // The clock also runs while the machine sleeps or is busy, and processor time also counts other threads.
    const spent = Math.min(now - began.at, processorAt - began.processorAt);
    const allowed = CALL_MS + ((this.given + index - began.index) / 1e6) * MS_PER_MILLION_VALUES;
    if (spent <= allowed) return undefined;
    return new Stopped(`ran for ${Math.round(allowed / 1000)} seconds in one call, as an endless loop would`);
  }

  private checkMemory(at: number): Stopped | undefined {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- Loading it would delay every command.
    const { getHeapStatistics } = require('node:v8') as typeof V8;
    const { used_heap_size: heap, external_memory: external } = getHeapStatistics();
    const [before, now] = [this.measured, { at, heap, total: heap + external }];
    const isAfterPause = !this.began && at - before.at > PAUSE_MS;
    for (const kind of ['heap', 'total'] as const) {
      const change = now[kind] - before[kind];
      this.grown[kind] = Math.max(0, this.grown[kind] + (isAfterPause ? Math.min(0, change) : change));
    }
    this.measured = now;
    const limit = this.grown.heap > MAX_HEAP_BYTES ? MAX_HEAP_BYTES : MAX_TOTAL_BYTES;
    const isOver = this.grown.heap > MAX_HEAP_BYTES || this.grown.total > MAX_TOTAL_BYTES;
    if (!isOver) return undefined;
    // What the call took is most likely garbage now, and must not count against the next.
    this.grown.heap = this.grown.total = 0;
    return new Stopped(`took more than ${formatSize(limit)} of memory`);
  }
}
