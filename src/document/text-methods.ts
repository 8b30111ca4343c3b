import { choiceOf, closestLayout } from '../core/analysis/detect';
import { memorySource } from '../core/bits/source';
import { specForAny } from '../core/codecs/fallbacks';
import { collectValues, convertToContainer } from '../core/convert/convert';
import { InputError } from '../core/errors';
import { loneInput, recognise } from '../core/formats/open';
import { MAIN_PART } from '../core/formats/parts';
import { valuesFile } from '../core/formats/values';
import type { IntList } from '../core/int-list';
import { parseLayout } from '../core/layout/spec';
import type { ByteNotation } from '../core/text/byte-notation';
import { AmbiguousNotationError, parseBytes } from '../core/text/bytes';
import { decodeText } from '../core/text/decode-text';
import { AmbiguousColumnsError, parseNumbers } from '../core/text/numbers';
import type { Work } from '../core/work';
import type { Call } from './method';
import type { OpenDocument } from './open-document';

/** Text from the user, or the bytes of a file, with the answer to an earlier question about it. */
export interface TextInput {
  readonly content: string | Uint8Array;
  readonly answer?: string;
}

/** What must be asked before ambiguous text can be read. */
export interface Question {
  readonly prompt: string;
  readonly choices: readonly { readonly id: string; readonly label: string; readonly preview?: string }[];
}

/** Methods that read typed or saved text. Each returns a question, or nothing once it has the text. */
export const TEXT_METHODS = {
  /** Makes the numbers this document's one list. */
  loadNumbers: (input: TextInput, { document }: Call): Work<Question | undefined> =>
    withNumbers(input, function* (values) {
      const layout = parseLayout(specForAny(values));
      document.adopt(yield* convertToContainer(valuesFile([{ values }]), {}, layout), {});
    }),

  setExpected: (input: TextInput, { document }: Call): Work<Question | undefined> =>
    withNumbers(input, function* (values) {
      document.expected = values;
      yield* guessWithValues(document, values);
    }),

  /** Makes the bytes that the text spells this document's content. */
  loadBytes({ content, answer }: TextInput, { document }: Call): Question | undefined {
    try {
      const { bytes, bitLength } = parseBytes(textOf(content), {
        notation: answer as ByteNotation | undefined,
      });
      if (bitLength === 0) throw new InputError('The text holds no bytes.');
      document.adopt(memorySource(bytes), {
        bitLength: bitLength % 8 === 0 ? undefined : bitLength,
        isPasted: true,
      });
      return undefined;
    } catch (error) {
      if (!(error instanceof AmbiguousNotationError)) throw error;
      return {
        prompt: 'How are these bytes written?',
        choices: error.notations.map((id) => ({ id, label: id })),
      };
    }
  },
};

/** Known values are far better evidence than the bytes alone, so they replace a guess, and never a choice. */
function* guessWithValues(document: OpenDocument, values: IntList): Work<void> {
  const { reading } = document;
  if (reading.raw?.origin !== 'guess' && reading.raw?.origin !== 'none') return;
  const extent = { bitLength: reading.preference.bitLength };
  const closest = yield* closestLayout(reading.input.source, values, extent);
  if (closest && document.reading === reading)
    document.prefer({ ...reading.preference, choice: choiceOf(closest, extent), origin: 'guess' });
}

function textOf(content: TextInput['content']): string {
  return typeof content === 'string' ? content : decodeText(content);
}

function* withNumbers(
  { content, answer }: TextInput,
  use: (values: IntList) => Work<void>,
): Work<Question | undefined> {
  const file = typeof content === 'string' ? undefined : recognise(loneInput(memorySource(content)));
  try {
    const isOneList = file?.kind === 'index' && file.file.listCount === 1;
    const values = isOneList
      ? yield* collectValues(file.file.streamOf(0, MAIN_PART), {})
      : parseNumbers(textOf(content), { column: answer });
    if (values.length === 0) throw new InputError('The text holds no numbers.');
    yield* use(values);
    return undefined;
  } catch (error) {
    if (!(error instanceof AmbiguousColumnsError)) throw error;
    return { prompt: 'Which numbers do you mean?', choices: error.columns };
  }
}
