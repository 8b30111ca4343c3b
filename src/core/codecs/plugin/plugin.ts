import type { SourceLine } from '../../bits/damage';
import type { ByteSource } from '../../bits/source';
import type { Span } from '../../bits/span';
import { MAX_STEP_VALUES } from '../../decode/cursor';
import type { Decoder } from '../../decode/decoder';
import { Damage, type Problem } from '../../decode/diagnostic';
import { Reader, TooManyValues } from '../../decode/reader';
import { copyState } from '../../decode/state';
import { InputError } from '../../errors';
import { formatInt } from '../../wording';
import { type Codec, defineCodec } from '../codec';
import type { OptionValues } from './definition';
import { encoderOf } from './encoder';
import { type Checked, readDefinition } from './read-definition';
import { type Runner, Stopped, UNWATCHED, describeThrown, runWatched } from './runner';
import { tidyTrace } from './tidy-trace';
import { HiddenState, Witness } from './witness';

/** A unit's values are held in memory, and the unit is read again for each stretch of them that is shown. */
export const MAX_UNIT_VALUES = 2 ** 22;
/** Units in a row that neither read on nor emit. */
const MAX_IDLE_UNITS = 2 ** 14;
/** Each stop takes seconds, so a plugin that needs this many is not run again. */
const MAX_STOPS = 2;

/** A plugin's state, and what shows that its units get nowhere. */
interface Progress {
  readonly own: object;
  furthest: number;
  /** The values and the empty units since `furthest` grew. */
  values: number;
  idleUnits: number;
}

/** A sentence that goes on from "The codec … ", and where in its module. */
interface Fault {
  readonly text: string;
  readonly source?: SourceLine;
}

/** The user's codec as one of ours. Whatever it does wrong becomes a problem at the bits that it was reading. */
export class Plugin {
  readonly codec: Codec;
  /** Whether it was ever stopped or refused, as opposed to throwing. */
  wasStopped = false;
  private readonly checked: Checked;
  private readonly witness: Witness;
  private halted: Fault | undefined = undefined;
  /** Where it was stopped, so that reading those bits again fails at once. */
  private readonly stops: { source: ByteSource; position: number; index: number; fault: Fault }[] = [];

  /** Throws an `InputError` for a definition that cannot be used. */
  constructor(
    exported: unknown,
    private readonly runner: Runner = UNWATCHED,
  ) {
    const checked = (this.checked = readDefinition(exported));
    const { id, title, summary, options, domain, countSource, definition } = checked;
    this.witness = new Witness(runner, definition);
    const decoder = this.decoder();
    const encode =
      definition.encode && encoderOf(definition, decoder, (given, call) => this.encode(given, call));
    this.codec = defineCodec({
      id,
      title,
      // Lists of codecs would otherwise fold it under one of ours that has its title.
      algorithm: title === id ? id : `${title} (${id})`,
      summary,
      options,
      family: 'plugin',
      order: definition.order,
      domain: () => domain,
      countSource: () => countSource,
      ...decoder,
      ...(encode && { encode }),
    });
  }

  /** From now on, every use fails with these words, which go on from "The codec … ". */
  halt(text: string, source?: SourceLine): void {
    this.halted = { text, source };
    this.wasStopped = true;
  }

  private decoder(): Decoder<Progress, OptionValues> {
    const { definition, state } = this.checked;
    const mentionsEmit = String(definition.unit).includes('emit');
    return {
      endsItself: definition.endsItself,
      copyState: (progress, host) => ({ ...progress, own: copyState(progress.own, host, true) }),
      start: (r, options) => {
        let own = {};
        this.read(r, own, MAX_STEP_VALUES, () => {
          own = (typeof state === 'function' ? state(r, options) : copyState(state, r.host, true)) as object;
          definition.header?.(r, own, options);
        });
        return { own, furthest: r.position, values: 0, idleUnits: 0 };
      },
      unit: (r, progress, options) => {
        const { index } = r;
        const { own } = progress;
        this.read(
          r,
          own,
          MAX_UNIT_VALUES,
          () => requireEmitted(r, definition.unit(r, own, options), mentionsEmit),
          options,
        );
        this.requireProgress(r, progress, r.index - index);
      },
      end: (r, { own }) => Math.max(r.position, ...readersIn(own).map(({ position }) => position)),
      progress: (r, { own }) => progressOf(r, own),
    };
  }

  /** Runs the header or, given the options, a unit. */
  private read(r: Reader, own: object, maxValues: number, call: () => void, options?: OptionValues): void {
    const { host, position, index } = r;
    const isHere = (stop: (typeof this.stops)[number]): boolean =>
      stop.position === position && stop.index === index && stop.source === r.raw.source;
    const known = (this.stops.length > 0 ? this.stops.find(isHere)?.fault : undefined) ?? this.halted;
    if (known) throw this.damage(known, nextBit(r));

    host.pluginLimit = index + maxValues;
    r.explain?.filter(tidyTrace);
    const confirm = options && this.witness.prepare(r, own, options);
    try {
      runWatched(this.runner, r, call);
      checkReader(r);
      confirm?.();
    } catch (error) {
      // The file's own troubles are not the plugin's.
      if (error instanceof Damage || error instanceof InputError) throw error;
      if (!isPosition(r.position)) r.position = position;
      const fault = this.faultOf(error, maxValues);
      if (!(error instanceof Stopped || error instanceof HiddenState))
        throw this.damage(fault, r.position === position ? latestRead(r, own) : r.last);
      // How far it came was chance, or its values are wrong.
      host.sink.values.truncate(host.sink.values.length - (host.index - index));
      host.sink.index -= host.index - index;
      host.index = index;
      r.position = position;
      this.stops.push({ source: r.raw.source, position, index, fault });
      if (error instanceof HiddenState || this.stops.length >= MAX_STOPS) this.halted = fault;
      this.wasStopped = true;
      throw this.damage(fault, nextBit(r));
    }
  }

  private encode(given: number, call: () => void): void {
    if (!this.halted) {
      try {
        return runWatched(this.runner, { index: 0 }, call, given);
      } catch (error) {
        if (error instanceof InputError) throw error;
        const fault = this.faultOf(error, 0);
        if (!(error instanceof Stopped))
          throw new InputError(`The encoder of ${this.codec.id} ${fault.text}`);
        this.halt(fault.text, fault.source);
      }
    }
    throw new InputError(`The codec ${this.codec.id} ${this.halted?.text}`);
  }

  private requireProgress(r: Reader, progress: Progress, emitted: number): void {
    const place = r.position > progress.furthest ? r.position : progressOf(r, progress.own);
    const isBounded = r.host.stopIndex < Infinity;
    if (place > progress.furthest || (emitted > 0 && isBounded) || r.isFinished) {
      progress.furthest = Math.max(place, progress.furthest);
      progress.values = progress.idleUnits = 0;
      return;
    }
    progress.values += emitted;
    progress.idleUnits = emitted > 0 ? 0 : progress.idleUnits + 1;
    if (progress.values <= MAX_UNIT_VALUES && progress.idleUnits <= MAX_IDLE_UNITS) return;
    this.wasStopped = true;
    const what =
      emitted > 0 ? 'emit values without reading on, and no count ends them' : 'neither read on nor emit';
    throw this.damage({ text: `was stopped: its units ${what}, so decoding would never end.` }, nextBit(r));
  }

  private faultOf(error: unknown, maxValues: number): Fault {
    if (error instanceof HiddenState) return { text: error.message };
    const source = this.runner.locate(error);
    if (!(error instanceof TooManyValues)) return { text: describeThrown(error, source), source };
    this.wasStopped = true;
    const stage = maxValues === MAX_UNIT_VALUES ? 'one unit' : 'its header';
    const limit = new Stopped(`passed the limit of ${formatInt(maxValues)} values in ${stage}`);
    return { text: describeThrown(limit, source), source };
  }

  private damage({ text, source }: Fault, span: Span): Damage {
    const message = `The codec ${this.checked.id} ${text}`;
    const problem: Problem = {
      kind: 'plugin',
      message,
      expected: 'a value',
      found: 'a fault in the codec',
      span,
    };
    return new Damage(source ? { ...problem, source } : problem);
  }
}

/** A unit that returns its values would read as an empty list. */
function requireEmitted(r: Reader, returned: unknown, mentionsEmit: boolean): void {
  if (r.index > 0 || mentionsEmit) return;
  if (typeof returned === 'number' || typeof returned === 'bigint' || Array.isArray(returned))
    throw new TypeError('What unit returns is not used. Hand each value on with r.emit(value).');
}

function isPosition(position: number): boolean {
  return Number.isSafeInteger(position) && position >= 0;
}

function checkReader({ position, count = 0 }: Reader): void {
  if (!isPosition(position))
    throw new RangeError(`The reader was moved to ${position}, which is no position.`);
  if (!Number.isInteger(count) || count < 0) throw new RangeError(`${count} is no count of values.`);
}

/** The second readers that a state holds, directly or in an array. */
function readersIn(state: object): Reader[] {
  const readers: Reader[] = [];
  for (const member of Object.values(Object(state) as object)) {
    if (member instanceof Reader) readers.push(member);
    else if (Array.isArray(member) && member[0] instanceof Reader) readers.push(...readersIn(member));
  }
  return readers;
}

function progressOf(r: Reader, state: object): number {
  return readersIn(state).reduce((sum, { position, start }) => sum + position - start, r.position);
}

function nextBit(r: Reader): Span {
  return r.span(Math.min(r.position, r.raw.end), Math.min(1, r.remaining));
}

/** For a call that left the main reader where it was. */
function latestRead(r: Reader, state: object): Span {
  const moved = readersIn(state).find(({ position, start }) => position > start && isPosition(position));
  return moved ? moved.span(moved.position - 1, 1) : nextBit(r);
}
