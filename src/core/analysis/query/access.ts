import type { Stream } from '../../decode/stream';
import { formatInt, plural } from '../../wording';
import type { Work } from '../../work';
import { type DecodedRange, type QueryResult, Walker } from './walker';

/** Access(i), by the layout's own structure where it has one. It uses no checkpoint, so the cost is the layout's. */
export function* access(stream: Stream, index: number): Work<QueryResult> {
  const walker = new Walker(stream);
  const holdsAnswer = ({ first, values }: DecodedRange): boolean => index < first + values.length;
  while (!walker.cursor.done && walker.cursor.index <= index) {
    const { count = Infinity } = walker.cursor;
    if (index >= count) break;
    const direct = walker.access(index);
    if (direct !== undefined) return walker.finish('', { index, value: direct });
    if (walker.seek({ kind: 'index', index })) continue;

    const decoded = walker.advance(holdsAnswer);
    if (holdsAnswer(decoded)) {
      const value = decoded.values.get(index - decoded.first);
      const conclusion = decoded.values.length > 1 ? `Value ${formatInt(index)} is ${formatInt(value)}.` : '';
      return walker.finish(conclusion, { index, value });
    }
    yield walker.cursor.index / (index + 1);
  }
  const count = walker.cursor.count ?? walker.cursor.index;
  return walker.finish(`The list has ${plural(count, 'value')}, so none has index ${formatInt(index)}.`);
}
