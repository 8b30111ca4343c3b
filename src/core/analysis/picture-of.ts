import { MAX_STEP_VALUES } from '../decode/cursor';
import { type Picture, PictureTrace } from '../decode/picture';
import { Sink } from '../decode/sink';
import { type Resume, type Stream, skipUntil } from '../decode/stream';

/** A unit draws while it is read, which for a long one may be two steps before the value comes out. */
export const PICTURE_LEAD = 3 * MAX_STEP_VALUES;

/** The picture of a value, if its decoder draws one. */
export function pictureOf(
  stream: Stream,
  index: number,
  resume: Resume = () => stream.open(),
): Picture | undefined {
  const from = Math.max(0, index - PICTURE_LEAD);
  const cursor = resume(from);
  skipUntil(cursor, from);
  const trace = new PictureTrace(index);
  for (const out = new Sink(trace); !cursor.done && cursor.index <= index;) {
    out.index = cursor.index;
    cursor.step(out);
  }
  return trace.picture;
}
