import { byteSpan } from '../bits/span';
import type { Diagnostic, Severity } from '../decode/diagnostic';
import { Sink } from '../decode/sink';
import { SHORT_LISTS_PER_YIELD, type Stream, decodeIfShort } from '../decode/stream';
import { type IndexFile, checkStructure } from '../formats/format';
import type { Part, PartId } from '../formats/parts';
import { plural } from '../wording';
import { type Work, within } from '../work';
import { findAllLists, portionsOf } from './portions';

const DEFAULT_CAP = 1000;
/** Beyond this many problems, one that is met twice may count twice. */
const MAX_REMEMBERED = 100_000;

/** A diagnostic and the list it is in. One about the file's own structure has neither `list` nor `part`. */
export interface FileDiagnostic extends Diagnostic {
  readonly list?: number;
  readonly part?: PartId;
}

export interface CheckReport {
  readonly lists: number;
  readonly values: number;
  /** In the order of the file. Where there are too many, errors go before warnings, and those before notes. */
  readonly diagnostics: FileDiagnostic[];
  /** These count what the cap left out, too. */
  readonly totals: Record<Severity, number>;
  readonly isCapped: boolean;
}

export interface CheckOptions {
  /** All of them by default. */
  readonly lists?: readonly number[];
  readonly cap?: number;
}

class Findings {
  readonly totals: Record<Severity, number> = { error: 0, warning: 0, note: 0 };
  /** How many errors were added, with those that only repeat another. */
  errorsMet = 0;
  private readonly kept: FileDiagnostic[] = [];
  /** The part in which each problem of the latest list was first met. */
  private ofList: { list?: number; parts: Map<string, PartId | undefined> } = { parts: new Map() };
  private readonly told = new Set<string>();

  constructor(
    private readonly cap: number,
    private readonly repeats: IndexFile['repeatsProblems'],
  ) {}

  add(diagnostic: FileDiagnostic): void {
    if (diagnostic.severity === 'error') this.errorsMet++;
    const { kind, message, found, span } = diagnostic;
    // Every list of a file that has gone says so, and would crowd out all else.
    const key =
      kind === 'missing' ? message : this.repeats === 'in the file' && `${kind} ${span.start} ${found}`;
    if (key && this.told.has(key)) return;
    if (key && this.told.size < MAX_REMEMBERED) this.told.add(key);
    if (this.totals[diagnostic.severity]++ < this.cap) this.kept.push(diagnostic);
  }

  /** Parts that share their bits all meet the same damage, which is told for the first. */
  addOfPart(diagnostic: FileDiagnostic): void {
    if (!this.repeats) return this.add(diagnostic);
    const { list, part, span, message } = diagnostic;
    if (this.ofList.list !== list) this.ofList = { list, parts: new Map() };
    const { parts } = this.ofList;
    const key = `${span.start} ${span.length} ${message}`;
    if (parts.size < this.cap && !parts.has(key)) parts.set(key, part);
    if ((parts.get(key) ?? part) === part) this.add(diagnostic);
  }

  gravest(): FileDiagnostic[] {
    const { error, warning } = this.totals;
    const room = { error: this.cap, warning: this.cap - error, note: this.cap - error - warning };
    return this.kept.filter(({ severity }) => room[severity]-- > 0);
  }
}

/** Decodes every list and part, and checks the file's own structure. */
export function* checkFile(file: IndexFile, options: CheckOptions = {}): Work<CheckReport> {
  const { cap = DEFAULT_CAP } = options;
  const findings = new Findings(cap, file.repeatsProblems);
  const lists = options.lists?.length ?? (yield* findAllLists(file));
  for (const diagnostic of yield* within(checkStructure(file), 0, 0)) findings.add(diagnostic);

  // Most lists are short, and a buffer for each would cost more than decoding it.
  const out = new Sink();
  let values = 0;
  for (let done = 0; done < lists; done++) {
    const list = options.lists?.[done] ?? done;
    // Reading a name is what finds out whether it is garbled.
    file.terms?.nameOf(list);
    values +=
      countIfShortAndSound(file, list, out) ??
      (yield* within(checkList(file, list, findings, out), done / lists, (done + 1) / lists));
    if (done % SHORT_LISTS_PER_YIELD === 0) yield (done + 1) / lists;
  }
  if (!options.lists) for (const warning of file.terms?.check(lists) ?? []) findings.add(warning);
  const { totals } = findings;
  const isCapped = totals.error + totals.warning + totals.note > cap;
  return { lists, values, diagnostics: findings.gravest(), totals, isCapped };
}

function countIfShortAndSound(file: IndexFile, list: number, out: Sink): number | undefined {
  let count: number | undefined;
  for (const { id, isPerValue } of file.parts) {
    if (!decodeIfShort(file.streamOf(list, id), out)) return undefined;
    count ??= out.values.length;
    if (isPerValue && out.values.length !== count) return undefined;
  }
  return count;
}

/** Returns the list's number of values. */
function* checkList(file: IndexFile, list: number, findings: Findings, out: Sink): Work<number> {
  const counts: number[] = [];
  const errorsBefore = findings.errorsMet;
  for (const { id: part } of file.parts) {
    let count = 0;
    for (const portion of portionsOf(file.streamOf(list, part), {}, out)) {
      for (const diagnostic of portion.diagnostics) findings.addOfPart({ ...diagnostic, list, part });
      count += portion.values.length;
      yield (counts.length + portion.progress) / file.parts.length;
    }
    counts.push(count);
  }
  // Damage that was reported already explains any difference in length.
  if (findings.errorsMet > errorsBefore) return counts[0];
  for (const [place, part] of file.parts.entries()) {
    if (!part.isPerValue || counts[place] === counts[0]) continue;
    const problem = wrongLength(file.streamOf(list, part.id), part, counts[0], counts[place]);
    findings.add({ ...problem, list, part: part.id });
  }
  return counts[0];
}

function wrongLength(stream: Stream, { one, many }: Part, values: number, entries: number): Diagnostic {
  return {
    kind: 'count',
    severity: 'error',
    message: `The list does not have one ${one} for each value.`,
    expected: plural(values, one, many),
    found: plural(entries, one, many),
    span: byteSpan(Math.floor(stream.start / 8), 0),
    index: Math.min(values, entries),
  };
}
