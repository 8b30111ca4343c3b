import type { Reader } from '../../decode/reader';
import { Sink } from '../../decode/sink';
import { copyState } from '../../decode/state';
import { InputError } from '../../errors';
import type { CodecDefinition, OptionValues } from './definition';
import { type Runner, runWatched } from './runner';

/** After a change of cursor, each of this many units is repeated while there is time to spare. */
const CLOSELY_WATCHED_UNITS = 512;
/** Repeating may take this share of the time, and save up to `SPARE_MS` of it. */
const SPARE_SHARE = 0.05;
const SPARE_MS = 30;
/** After a unit of more values, the next is repeated only if there is time to spare. */
const LONG_UNIT_VALUES = 2 ** 14;

/**
 * Finds state that a plugin keeps where no checkpoint can copy it. Some units are repeated, from a copy of the
 * declared state, by a new run of the module. That run knows nothing else, so it can only agree if nothing else
 * matters. Scratch buffers and caches pass. Hidden state goes wrong where one cursor takes over from another,
 * so the units after such a change are the ones repeated.
 */
export class Witness {
  private lastHost: object | undefined = undefined;
  private units = 0;
  private wasLong = false;
  private spareMs = SPARE_MS;
  private countedAt = performance.now();

  constructor(
    private readonly runner: Runner,
    /** Where the module cannot be run anew, a second call of the same one still shows what a unit accumulates. */
    private twin: CodecDefinition,
  ) {}

  /** Call it before a unit. If that is one to repeat, call the result after it, which may throw `HiddenState`. */
  prepare(r: Reader, state: object, options: OptionValues): (() => void) | undefined {
    const { host } = r;
    if (host !== this.lastHost) [this.lastHost, this.units] = [host, 0];
    const units = this.units++;
    const isSampled = (units & (units + 1)) === 0 && !this.wasLong;
    if (!isSampled && !(units < CLOSELY_WATCHED_UNITS && this.hasTimeToSpare())) return undefined;

    const began = performance.now();
    const { index, count, done, maxPadding, stopIndex, pluginLimit } = host;
    const sink = new Sink();
    const other = {
      index,
      count,
      done,
      maxPadding,
      stopIndex,
      pluginLimit,
      sink,
      explain: undefined,
      embedded: undefined,
    };
    const copies = { r: r.copyFor(other), state: copyState(state, other, true) };
    const filled = host.sink.values.length;
    this.spareMs -= performance.now() - began;
    return () => {
      const resumed = performance.now();
      if (this.runner.rerun && this.hasTimeToSpare()) this.twin = this.runner.rerun() as CodecDefinition;
      const isAlike =
        this.repeat(copies.r, copies.state, options) &&
        copies.r.position === r.position &&
        other.done === host.done &&
        host.sink.values.slice(filled).firstDifference(sink.values) === -1;
      this.spareMs -= performance.now() - resumed;
      this.wasLong = sink.values.length > LONG_UNIT_VALUES;
      if (!isAlike) throw new HiddenState();
    };
  }

  private repeat(r: Reader, state: object, options: OptionValues): boolean {
    try {
      runWatched(this.runner, r, () => this.twin.unit(r, state, options));
      return true;
    } catch (error) {
      if (error instanceof InputError) throw error;
      return false;
    }
  }

  private hasTimeToSpare(): boolean {
    const now = performance.now();
    this.spareMs = Math.min(SPARE_MS, this.spareMs + (now - this.countedAt) * SPARE_SHARE);
    this.countedAt = now;
    return this.spareMs > 0;
  }
}

export class HiddenState extends Error {
  override message =
    'keeps changing data outside its state, such as in a variable of the module or on "this". ' +
    'A checkpoint cannot copy that, so values would be drawn wrongly. Move it into "state".';
}
