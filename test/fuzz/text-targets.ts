// Everything that a user types or pastes.
import { readFileSync } from 'node:fs';
import { compileFunction } from 'node:vm';
import type { Random } from '../../scripts/detection/random';
import * as library from '../../src/core';
import { CODECS } from '../../src/core/codecs/registry';
import { optionsOf } from '../../src/core/layout/spec';
import { BYTE_NOTATIONS } from '../../src/core/text/byte-notation';
import { formatBytes } from '../../src/core/text/format-bytes';
import * as debuggerText from '../../src/extension/debug/value-text';
import { compile } from '../../src/node/plugins/compile';
import { FOREST } from '../support/pisa-lists';
import type { Case, Target } from './case';
import { pisa } from './file-targets';
import type { Meter } from './meter';
import { mutateBytes, mutateText } from './mutate';
import { Session } from './session';

/** The protocol refuses a longer query. */
const MAX_QUERY_LENGTH = 4096;

const NUMBER_TEXTS = [
  '3\n7\r\n\n11 # eleven\n18446744073709551615\n',
  '3, 7; 11\t0x338 0b101 -4',
  '{"ids": [3, 7, 11], "freqs": [1, 1, 2]}',
  '[[1, 2], [3, 4]]',
  'static const uint32_t ids[3] = { 3u, /* gap */ 7UL, 0x0b }; // ids',
  'let ids: Vec<u32> = vec![3u32, 1_000, 0b11];',
  'ids := []uint32{3, 7, 11}',
  'array([   3,    7,   11, ...,  824], dtype=uint32)',
  'Postings of water\n\nid,name,frequency\n3,"a ""b"", c",1\n7,d,4\n',
  'sep=;\nid;gap\n3;3\n7;4\n',
  '| id | tf |\n| -- | -- |\n| 3 | 1 |\n| 7 | 2 |\n',
  '\x1b[32m3\x1b[0m\n7\n',
];
const BYTE_TEXTS = [
  '00000000: ac02 0305 0000 0000 0000 0000 0000 0001  ................\n00000010: 7f                                       .\n',
  '00000000  ac 02 00 00 00 00 00 00  00 00 00 00 00 00 00 00  |................|\n*\n00000030  01                                                |.|\n00000031\n',
  '0000000 ac 02 03\n0000003\n',
  '0x7ffe10 <buffer>:\t0xac\t0x02\n',
  '{-84, (byte) 0x02}',
  'bytes.fromhex("ac02")',
  '<Buffer ac 02>',
  '"\\254\\2a" "\\xac"',
  '%AC%02',
  'data:application/octet-stream;base64,rAI=',
  '1.0101100 0.0000010 1',
];
const QUERY_TEXTS = [
  ...['9,071', '100..200', 'gap >=1000', 'value <0x10', 'exception', 'selector 8', 'width=3'],
  ...['access #3', 'succ(9000)', 'and oak, leaf', 'or #1 #2'],
  ...['#12', '=824', '0x1f0', '@496', 'b3971', 'leaf'],
];

const DEBUGGER_TEXTS = [
  ...[
    '-72',
    '184 = 0xb8',
    "184 '\\270'",
    "'\\xb8'",
    '0x7ffe size=3',
    '[]uint8 len: 3, cap: 3, [1]',
    'byte[5]@61',
  ],
  ...['const uint8_t (*)[6]', 'std::basic_string<char, A>::value_type', 'out->rows[2].data'],
];

function textCase(text: string | Uint8Array, run: (meter: Meter) => void): Case {
  return { files: { 'input.txt': Buffer.from(text) }, run };
}

/** Text arrives as a selection, or as the bytes of a file. */
function anyContent(sound: string, random: Random): string | Uint8Array {
  const text = mutateText(sound, random);
  if (random.below(3) > 0) return text;
  return mutateBytes(
    Buffer.from(random.pick(['', '\ufeff']) + text, random.pick(['utf8', 'utf16le'])),
    random,
  );
}

function numbersCase(random: Random): Case {
  const content = anyContent(random.pick(NUMBER_TEXTS), random);
  return textCase(content, (meter) => {
    const session = new Session(meter);
    const question = session.call('loadNumbers', { content });
    session.call('setExpected', { content, answer: question ? random.pick(question.choices).id : 'id' });
  });
}

function bytesCase(random: Random): Case {
  const format = random.pick(['hex', 'base64', 'bits', 'c', 'rust', 'python'] as const);
  const sound = random.pick([random.pick(BYTE_TEXTS), formatBytes(random.bytes(random.below(40)), format)]);
  const content = anyContent(sound, random);
  return textCase(content, (meter) => {
    for (const answer of [undefined, random.pick(BYTE_NOTATIONS)])
      new Session(meter).call('loadBytes', { content, answer });
  });
}

function specCase(random: Random): Case {
  const codec = random.pick(CODECS);
  const pairs = Object.entries(optionsOf(codec))
    .filter(() => random.below(3) === 0)
    .map(
      ([name, { choices, range }]) => `${name}=${random.pick([...choices, ...Object.values(range ?? {})])}`,
    );
  const spec = mutateText(`${codec.id}:${pairs.join(',')}`, random);
  const bytes = random.bytes(random.below(60));
  const options = { codec: spec, count: random.pick([undefined, 9]), from: random.below(4), limit: 300 };
  return {
    files: { 'a.bin': bytes },
    note: JSON.stringify(options),
    run(meter) {
      new Session(meter).call('checkSpec', { spec });
      meter.attempt('decode', () => library.decode(bytes, options));
      meter.attempt('explain', () => [...library.explain(bytes, options)]);
    },
  };
}

function queryCase(random: Random): Case {
  const query = mutateText(random.pick(QUERY_TEXTS), random).slice(0, MAX_QUERY_LENGTH);
  const files = pisa(random);
  return textCase(query, (meter) => {
    const session = new Session(meter, files).load();
    const ref = { list: random.below(FOREST.lists.length), part: 'values' } as const;
    session.call('query', { ref, query });
    session.call('locate', { ref, query });
    session.call('find', { ref, query, from: 0, direction: 1 });
    session.call('countMatches', { ref, query });
    session.call('lists', { filter: query, from: 0, count: 10 });
  });
}

function debuggerCase(random: Random): Case {
  const text = mutateText(random.pick(DEBUGGER_TEXTS), random);
  return textCase(text, (meter) => {
    for (const [name, parse] of Object.entries(debuggerText)) meter.attempt(name, () => parse(text, text));
  });
}

/** Whatever the parser accepts must still be JavaScript once it is rewritten. It is compiled, and never run. */
function pluginCase(random: Random): Case {
  const name = random.pick(['template', 'bitpacking-4x', 'sucds-elias-fano', 'prometheus-xor']);
  const text = mutateText(readFileSync(`samples/plugins/${name}.mjs`, 'utf8'), random);
  return textCase(text, (meter) =>
    meter.attempt('compile', () => {
      try {
        compileFunction(compile(text));
      } catch (error) {
        if (!(error instanceof SyntaxError && 'loc' in error)) throw error;
      }
    }),
  );
}

export const TEXT_TARGETS: Record<string, Target> = {
  spec: specCase,
  numbers: numbersCase,
  bytes: bytesCase,
  query: queryCase,
  plugin: pluginCase,
  debugger: debuggerCase,
};
