// What the interpolative decoder says about its bits.
import type { Note } from '../../decode/explainer';
import type { Narrowing, NarrowingStep } from '../../decode/picture';
import type { Reader } from '../../decode/reader';
import { WINDOW_VALUES } from '../../decode/window';
import { formatInt, plural } from '../../wording';
import { type Node, type Range, type TreeDialect, halfOf, leastOf, maxOffsetOf } from './bic-tree';
import { codewordLength, describeCode } from './offset-codes';

export function describeRange({ count, low, high }: Range): string {
  return `${plural(count, 'value')} in ${formatInt(low)}–${formatInt(high)}`;
}

/** "low 8 + 1 to its left + offset 5 = 14". */
export function describeMiddle(value: number, range: Range, dialect: TreeDialect): string {
  const least = leastOf(range, dialect);
  const left = least === range.low ? '' : ` + ${formatInt(least - range.low)} to its left`;
  return `low ${formatInt(range.low)}${left} + offset ${formatInt(value - least)} = ${formatInt(value)}`;
}

function offsetNote(offset: number, range: Range, dialect: TreeDialect): Note {
  const least = leastOf(range, dialect);
  const max = maxOffsetOf(range, dialect);
  const bounds = `${formatInt(least)}–${formatInt(least + max)}`;
  const meaning = `offset ${formatInt(offset)} into ${bounds} (${describeCode(dialect.code, max)})`;
  return { label: formatInt(offset), meaning, tag: codewordLength(dialect.code, offset, max) };
}

/** Starts the unit of a node whose offset was just read, and returns the note for that offset. */
export function nameNode(r: Reader, offset: number, range: Range, dialect: TreeDialect): Note {
  const owner = halfOf(range.count);
  const caption = `${describeRange(range)}, middle ${formatInt(leastOf(range, dialect) + offset)}`;
  r.explain?.unit(`Node ${formatInt(r.listIndex + owner)}`, { shape: 'block', depth: range.depth, caption });
  return { ...offsetNote(offset, range, dialect), owner };
}

/** A node is read just before the first value of its range. If that was in an earlier window, it is shown again. */
export function explainValue(
  r: Reader,
  { range, span, name, value, index }: Node,
  dialect: TreeDialect,
): void {
  const isReadEarlier = index - (range?.first ?? 0) > r.listIndex % WINDOW_VALUES;
  if (isReadEarlier || span.length === 0) {
    const caption = `${formatInt(value)}, from the ${name} above`;
    r.explain?.unit(`Value ${formatInt(r.listIndex)}`, { shape: 'block', depth: range?.depth ?? 0, caption });
    if (span.length === 0) r.explain?.field(span, 'no bits', { role: 'free', meaning: `the ${name}` });
    else if (!range)
      r.explain?.field(span, name, { role: 'header', meaning: formatInt(value), owner: 0, echo: true });
    else
      r.explain?.field(span, 'offset', {
        ...offsetNote(value - leastOf(range, dialect), range, dialect),
        echo: true,
      });
  }
  if (!range) return;
  r.explain?.derive('stored', describeMiddle(value, range, dialect));
  r.explain?.picture(() => {
    const sides = { below: halfOf(range.count), above: range.count - halfOf(range.count) - 1 };
    const others = Object.entries(sides).flatMap(([side, count]) =>
      count > 0 ? `${formatInt(count)} ${side} it` : [],
    );
    const company = others.length > 0 ? `, with ${others.join(' and ')}` : '';
    const choice = `${plural(maxOffsetOf(range, dialect) + 1, 'candidate')}, ${plural(span.length, 'bit')}`;
    return narrowingTo(value, range, `${company}: ${choice}`);
  });
}

/** The ranges from the root of the tree down to a value's own. */
function narrowingTo(value: number, own: Range, remark: string): Narrowing {
  const steps: NarrowingStep[] = [];
  for (let range: Range | undefined = own, point = value; range; point = range.cut ?? 0, range = range.parent)
    steps.unshift({ low: range.low, high: range.high, count: range.count, point });
  const caption = `${formatInt(value)} lies in ${formatInt(own.low)}–${formatInt(own.high)}${remark}.`;
  return { shape: 'narrowing', caption, steps };
}

/** Explains the next `count` values of a run. */
export function explainRun(r: Reader, run: Range, count: number, { leastGap }: TreeDialect): void {
  const caption = `${describeRange(run)}: no choice`;
  const extent = count === 1 ? {} : { label: plural(count, 'value'), governs: count };
  r.explain?.unit('Run', { shape: 'block', depth: run.depth, caption });
  r.explain?.field(r.span(r.position), 'no bits', { role: 'free', meaning: `${caption} is left`, ...extent });
  r.explain?.picture(
    (place) => narrowingTo(run.low + leastGap * place, run, ', where no choice is left: 0 bits'),
    count,
  );
}
