import { BitReader } from '../../bits/reader';
import { memorySource } from '../../bits/source';
import { BitWriter } from '../../bits/writer';
import { BoundedCursor } from '../../decode/bounded-cursor';
import type { Decoder } from '../../decode/decoder';
import { openDecoder } from '../../decode/decoder-cursor';
import { isError } from '../../decode/diagnostic';
import { Sink } from '../../decode/sink';
import { decodeUntil } from '../../decode/stream';
import { InputError } from '../../errors';
import type { IntList } from '../../int-list';
import { formatInt } from '../../wording';
import type { Codec } from '../codec';
import type { CodecDefinition, OptionValues } from './definition';
import { checkedWriter } from './writer';

/**
 * A plugin's encoder as one of ours. Its bits are decoded and compared every time, since otherwise an encoder
 * that loses values would win the comparison of sizes.
 */
export function encoderOf<State>(
  definition: CodecDefinition,
  decoder: Decoder<State, OptionValues>,
  run: (values: number, call: () => void) => void,
): Codec['encode'] {
  const { id, order = 'msb' } = definition;
  return (values, out, options) => {
    const written = new BitWriter(order, out.maxBytes);
    const given = [...values];
    run(values.length, () => definition.encode?.(given, checkedWriter(written), options));

    const reader = new BitReader(memorySource(written.toBytes()), 0, written.length, { order, swap: 1 });
    const decoded = new Sink();
    const cursor = new BoundedCursor(openDecoder(decoder, { reader, count: values.length }, options));
    decodeUntil(cursor, decoded, values.length + 1);
    const fault = faultIn(decoded, values);
    if (fault) throw new InputError(`${id} does not read back what its encoder wrote. ${fault}`);
    out.append(written);
  };
}

function faultIn({ values: found, diagnostics }: Sink, values: IntList): string | undefined {
  const index = found.firstDifference(values);
  if (index !== -1 && index < Math.min(found.length, values.length)) {
    const [was, became] = [values, found].map((list) => formatInt(list.get(index)));
    return `The number at index ${formatInt(index)} was ${was}, and came back as ${became}.`;
  }
  return (
    diagnostics.find(isError)?.message ?? (index === -1 ? undefined : 'Another number of values came back.')
  );
}
