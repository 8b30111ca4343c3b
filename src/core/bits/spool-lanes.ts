import { joinSources, sliceSource } from './pieces';
import type { ByteSource } from './source';
import { MemorySpool, type Spool } from './spool';

/** Lets several outputs grow side by side in one spool, a chunk at a time. Finishing one ends them all. */
export class SpoolLanes {
  private readonly lanes: Lane[] = [];
  private length = 0;
  private finished: ByteSource | undefined = undefined;

  constructor(private readonly spool: Spool) {}

  addLane(): Spool {
    const stretches: [from: number, to: number][] = [];
    const lane = new Lane((chunk) => {
      this.spool.write(chunk);
      const latest = stretches.at(-1);
      if (latest?.[1] === this.length) latest[1] += chunk.length;
      else stretches.push([this.length, this.length + chunk.length]);
      this.length += chunk.length;
    });
    this.lanes.push(lane);
    return {
      write: (bytes) => lane.write(bytes),
      finish: () => {
        const whole = (this.finished ??= this.finishAll());
        return joinSources(stretches.map(([from, to]) => sliceSource(whole, from, to)));
      },
    };
  }

  private finishAll(): ByteSource {
    for (const lane of this.lanes) lane.finish();
    return this.spool.finish();
  }
}

class Lane extends MemorySpool {
  constructor(private readonly onChunk: (chunk: Uint8Array) => void) {
    super();
  }

  protected override keep(chunk: Uint8Array): void {
    this.onChunk(chunk);
  }
}
