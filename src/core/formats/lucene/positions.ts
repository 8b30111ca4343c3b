import type { Decoder } from '../../decode/decoder';
import type { Note } from '../../decode/explainer';
import { Reader } from '../../decode/reader';
import { formatInt, plural } from '../../wording';
import { readerAt } from './files';
import type { List, ListOptions } from './list';
import { aboveFlag, explainLeb, readLeb } from './numbers';
import { readPatched, skipPatched } from './patched';

/**
 * The steps from each position to the next in its document, for all documents in one sequence. The offsets and
 * payloads of a full block lie in the `.pay` file, and those of the tail between its steps.
 *
 *     .pos   [ patched steps ] … [ step, new? ] [ length? ] [ payload ] [ offset step, new? ] [ length? ] …
 *     .pay   [ patched lengths ] [ size ] [ payloads ] [ patched offset steps ] [ patched offset lengths ] …
 */
export const POSITION_STEPS: Decoder<unknown, ListOptions> = {
  endsItself: true,
  unit(r, _state, { list, isEndKnown }) {
    const { version } = list.files;
    const { blockValues } = version;
    if (r.left >= blockValues) {
      r.explain?.unit(`Block ${formatInt(r.index / blockValues)}`, { shape: 'block', caption: 'positions' });
      r.emitAll(readPatched(r, version), blockValues);
      if (r.left < blockValues) checkBlocksEnd(r, list);
      if (r.left > 0) return;
    } else {
      if (r.index > 0)
        r.explain?.unit('Tail', { shape: 'block', caption: `the last ${plural(r.left, 'position')}` });
      for (let payloadBytes = 0; r.left > 0;) payloadBytes = readOccurrence(r, list, payloadBytes);
    }
    r.finish();
    if (!isEndKnown) r.position = r.raw.end;
  },
};

function checkBlocksEnd(r: Reader, { term, files }: List): void {
  const expected = (r.position - r.start) / 8;
  if (term.occurrences === files.version.blockValues || term.positionBlockBytes === expected) return;
  const sides = { expected, found: term.positionBlockBytes, span: r.span(r.position, 0) };
  r.report('offset', 'The term dictionary disagrees with the size of the full blocks.', sides);
}

/** Reads one occurrence of the tail and emits its step. A payload's length is stored only where it changes. */
function readOccurrence(r: Reader, { info }: List, payloadBytesBefore: number): number {
  const start = r.position;
  const code = readLeb(r.raw);
  const isNew = info.hasPayloads && code % 2 === 1;
  if (r.explain) {
    const meaning = isNew ? "the payload's length follows" : 'the payload is as long as the one before';
    const flag: Note = { role: 'selector', name: 'payload flag', label: isNew ? '+' : '=', meaning };
    r.explain.unit(`Position ${formatInt(r.index)}`);
    explainLeb(r, start, 'step', info.hasPayloads ? flag : undefined);
  }
  const payloadBytes = isNew ? r.coded(readLeb, 'payload length', lengthNote) : payloadBytesBefore;
  if (payloadBytes > 0) {
    r.need(payloadBytes * 8, 'a payload');
    r.skip(payloadBytes * 8, 'payload', PAYLOAD_NOTE);
  }
  if (info.hasOffsets && r.coded(readLeb, 'start offset', offsetNote) % 2 === 1)
    r.coded(readLeb, 'offset length', lengthNote);
  r.emit(info.hasPayloads ? aboveFlag(code) : code);
  return payloadBytes;
}

const PAYLOAD_NOTE: Note = { role: 'dictionary', label: 'payload', meaning: "the application's own bytes" };

function lengthNote(length: number): Note {
  return { role: 'length', label: `len ${formatInt(length)}`, meaning: formatInt(length) };
}

function offsetNote(code: number): Note {
  const step = formatInt(aboveFlag(code));
  const length = code % 2 === 1 ? 'its length follows' : 'it is as long as the one before';
  const meaning = `the word starts ${step} after the term's last one in the document, and ${length}`;
  return { role: 'pointer', owner: 0, label: `+${step}`, meaning };
}

/** The number of full blocks of positions that have been passed, and their bytes in each file. */
export interface PositionsWalk {
  blocks: number;
  pos: number;
  pay: number;
}

/**
 * Walks on over the full blocks among the term's first `occurrences`. Returns the payload bytes of those that
 * remain, or undefined where the term or the files do not have them all. Throws `Damage`.
 */
export function walkTo(list: List, walk: PositionsWalk, occurrences: number): number | undefined {
  const { files, info, term } = list;
  const { version } = files;
  const hasExtras = info.hasOffsets || info.hasPayloads;
  if (!files.pos || (hasExtras && !files.pay) || occurrences > term.occurrences) return undefined;
  const pos = Reader.over(readerAt(files.pos, term.pos + walk.pos));
  const pay = Reader.over(readerAt(files.pay ?? files.pos, term.pay + walk.pay));
  for (; walk.blocks < Math.floor(occurrences / version.blockValues); walk.blocks++) {
    skipPatched(pos.raw, version);
    if (info.hasPayloads) {
      skipPatched(pay.raw, version);
      pay.skip(readLeb(pay.raw) * 8);
    }
    for (let left = info.hasOffsets ? 2 : 0; left > 0; left--) skipPatched(pay.raw, version);
  }
  walk.pos += (pos.position - pos.start) / 8;
  walk.pay += (pay.position - pay.start) / 8;

  const rest = info.hasPayloads ? occurrences % version.blockValues : 0;
  const isInBlock = rest > 0 && (walk.blocks + 1) * version.blockValues <= term.occurrences;
  const lengths = isInBlock ? readPatched(pay, version) : undefined;
  let sum = 0;
  for (let place = 0, length = 0; place < rest; place++, sum += length)
    length = lengths ? lengths[place] : readOccurrence(pos, list, length);
  return sum;
}
