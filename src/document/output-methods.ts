import { memorySource } from '../core/bits/source';
import { MSB_FIRST } from '../core/bits/span';
import { collectValues, convertToContainer, convertToRaw, leftOutOfContainer } from '../core/convert/convert';
import { secondColumn } from '../core/convert/export';
import { type Scope, listsIn } from '../core/convert/scope';
import { InputError } from '../core/errors';
import type { IndexFile } from '../core/formats/format';
import { type PartId, requirePart } from '../core/formats/parts';
import type { Encoded } from '../core/layout/frame';
import { parseLayout } from '../core/layout/spec';
import { type ByteFormat, formatBytes } from '../core/text/format-bytes';
import { type ExportedList, type ListFormat, formatLists } from '../core/text/format-values';
import { formatSize } from '../core/wording';
import type { Work } from '../core/work';
import type { StreamRef, ValueRange } from './requests';
import { type CopyKind, textToCopy } from './clipboard';
import type { Reencoding } from './edit-methods';
import type { Call } from './method';

const MAX_CLIPBOARD_BYTES = 2 ** 21;

/** Methods that fill a new document from another one take that one's number as `source`. */
interface FromSource {
  readonly source: number;
}

/** Ways to get values out of a document: as another file, or as text. */
export const OUTPUT_METHODS = {
  /** The shortest form of a spec. Throws where it is not valid. */
  checkSpec: ({ spec }: { spec: string }): string => parseLayout(spec).spec,

  listName: ({ list }: { list: number }, { document }: Call): string | undefined =>
    document.reading.requireFile().nameOf(list),

  copy: (params: { ref: StreamRef; range?: ValueRange; kind: CopyKind }, { document }: Call): Work<string> =>
    textToCopy(document.reading.indexOf(params.ref), params.range, params.kind),

  /** The container holds every part that it has room for, whichever is in view. Returns a warning of the rest. */
  *fillWithContainer({ source, scope, spec }: Reencoding & FromSource, call: Call): Work<string | undefined> {
    const file = call.other(source).reading.requireFile();
    call.document.adopt(
      yield* convertToContainer(file, scope, parseLayout(spec), call.document.createSpool()),
      {},
    );
    return leftOutOfContainer(file);
  },

  *fillWithRaw({ source, ...reencoding }: Reencoding & FromSource, call: Call): Work<void> {
    const { bytes, count } = yield* encodeRaw(call.other(source).reading.requireFile(), reencoding);
    call.document.adopt(memorySource(bytes), {
      choice: { spec: parseLayout(reencoding.spec).spec, count },
      origin: 'chosen',
    });
  },

  *encodeAsText(
    { format, ...reencoding }: Reencoding & { format: ByteFormat },
    { document }: Call,
  ): Work<string> {
    const { bytes, bitLength } = yield* encodeRaw(document.reading.requireFile(), reencoding);
    if (bytes.length > MAX_CLIPBOARD_BYTES) {
      throw new InputError(
        `That is ${formatSize(bytes.length)}, and the clipboard takes up to ${formatSize(MAX_CLIPBOARD_BYTES)}. Write a file instead.`,
      );
    }
    const { codec, options } = parseLayout(reencoding.spec);
    const { order, swap } = codec.packing?.(options) ?? MSB_FIRST;
    // Only a stream that fills bytes from the top ends with its padding when it is written out as bits.
    return formatBytes(bytes, format, order === 'msb' && swap === 1 ? bitLength : undefined);
  },

  *fillWithValues(
    { source, scope, part, format }: FromSource & { scope: Scope; part: PartId; format: ListFormat },
    call: Call,
  ): Work<void> {
    const file = call.other(source).reading.requireFile();
    const lists = listsIn(file, scope);
    const secondPart = secondColumn(file, requirePart(file, part).id, format);
    let done = 0;
    function* exported(): Generator<ExportedList | number, void, undefined> {
      for (const index of lists) {
        const read = (which: PartId): Work<ExportedList['values']> =>
          collectValues(file.streamOf(index, which), scope);
        const frequencies = secondPart === undefined ? undefined : yield* read(secondPart);
        yield { index, name: file.nameOf(index), first: scope.from, values: yield* read(part), frequencies };
        done++;
      }
    }
    const spool = call.document.createSpool();
    const encoder = new TextEncoder();
    for (const chunk of formatLists(exported(), format)) {
      spool.write(encoder.encode(chunk));
      yield done / lists.length;
    }
    call.document.adopt(spool.finish(), {});
  },
};

function encodeRaw(file: IndexFile, { scope, part, spec }: Reencoding): Work<Encoded & { count: number }> {
  const lists = listsIn(file, scope);
  if (lists.length !== 1)
    throw new InputError('A raw stream holds one list. Choose one, or write a container.');
  const [list] = lists;
  return convertToRaw(file.streamOf(list, requirePart(file, part).id), scope, parseLayout(spec));
}
