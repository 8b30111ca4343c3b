import { joinSources, sliceSource } from './pieces';
import type { ByteSource } from './source';
import type { Spool } from './spool';
import { BitWriter } from './writer';

/** A lane gathers this many bits before they go to the spool. */
const CHUNK_BITS = 2 ** 22;

/** One of several outputs that share a spool. */
export interface Lane {
  /** Where the next whole bytes go. Ask again for each record, since the writer is replaced when it is full. */
  writer(): BitWriter;
  finish(): ByteSource;
}

/** Lets several outputs grow side by side in one spool, a chunk at a time. Finishing one ends them all. */
export class SpoolLanes {
  private readonly flushes: (() => void)[] = [];
  private length = 0;
  private finished: ByteSource | undefined = undefined;

  constructor(private readonly spool: Spool) {}

  addLane(): Lane {
    const stretches: [from: number, to: number][] = [];
    let pending = new BitWriter('msb', Infinity);
    const flush = (): void => {
      const chunk = pending.toBytes();
      pending = new BitWriter('msb', Infinity);
      this.spool.write(chunk);
      const latest = stretches.at(-1);
      if (latest?.[1] === this.length) latest[1] += chunk.length;
      else stretches.push([this.length, this.length + chunk.length]);
      this.length += chunk.length;
    };
    this.flushes.push(flush);
    return {
      writer() {
        if (pending.length >= CHUNK_BITS) flush();
        return pending;
      },
      finish: () => {
        const whole = (this.finished ??= this.finishAll());
        return joinSources(stretches.map(([from, to]) => sliceSource(whole, from, to)));
      },
    };
  }

  private finishAll(): ByteSource {
    for (const flush of this.flushes) flush();
    return this.spool.finish();
  }
}
