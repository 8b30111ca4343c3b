// Adapters that misbehave, or that cannot be run here. test/debuggers has the real ones.
import assert from 'node:assert/strict';
import { Adapter, VARIABLE } from '../../../src/extension/debug/adapter';
import { CHUNK_BYTES, MAX_ELEMENTS, MAX_MEMORY_BYTES } from '../../../src/extension/debug/variable-data';
import { type Choice, Followed } from '../../../src/extension/debug/followed';
import { parse } from 'valibot';

const STOP = { threadId: 1, frameId: 1 };
const BASE = 0x1000;

type Fields = Record<string, unknown>;
type Page = { start?: number; count?: number };
type Range = { memoryReference: string; offset: number; count: number };

interface Pretence {
  type?: string;
  /** The local variable `x`. */
  x: Fields;
  children?: (page: Page) => Fields[];
  /** What lies at `BASE`. Everything else is unreadable. */
  memory?: Uint8Array;
  handlers?: Record<string, (args: never) => unknown>;
}

/** Changes to the pretence take effect at once, as if the program had made a step. */
function adapterFor(pretence: Pretence): Adapter {
  const x = () => ({ name: 'x', value: '', variablesReference: pretence.children ? 2 : 0, ...pretence.x });
  const handlers: Pretence['handlers'] = {
    stackTrace: () => ({ stackFrames: [{ id: 1, name: 'encode' }] }),
    scopes: () => ({ scopes: [{ name: 'Locals', variablesReference: 1 }] }),
    variables: ({ variablesReference, ...page }: Page & { variablesReference: number }) => ({
      variables: variablesReference === 1 ? [x()] : pretence.children!(page),
    }),
    evaluate({ expression }: { expression: string }) {
      if (expression !== 'x') throw new Error('unknown name');
      return { ...x(), result: x().value };
    },
    readMemory({ memoryReference, offset, count }: Range) {
      const start = Number(memoryReference) - BASE + offset;
      return {
        data: Buffer.from(start < 0 ? [] : pretence.memory!.subarray(start, start + count)).toString(
          'base64',
        ),
      };
    },
  };
  return new Adapter(pretence.type ?? 'other', async (request, args) =>
    (pretence.handlers?.[request] ?? handlers[request])(args as never),
  );
}

async function read(pretence: Pretence, length?: number, choice: Choice = 'x') {
  const [followed, source] = await Followed.start(adapterFor(pretence), STOP, choice);
  const { bytes, caveat } = await followed.read(source, length, () => undefined);
  return { bytes: [...bytes.subarray(0, 5000)], length: bytes.length, caveat, followed };
}

/** Elements that an adapter pages as asked. */
function paged(
  total: number,
  type: string,
  valueAt: (index: number) => unknown,
  more?: (index: number) => Fields,
) {
  return ({ start = 0, count = total }: Page) =>
    Array.from({ length: Math.max(0, Math.min(count, total - start)) }, (_, at) => ({
      name: `[${start + at}]`,
      type,
      value: String(valueAt(start + at)),
      ...more?.(start + at),
    }));
}

const series = (count: number) => Array.from({ length: count }, (_, at) => at % 100);
const bytesPaged = (total: number) => paged(total, 'byte', (at) => at % 100);
const pointer = { type: 'uint8_t *', value: '0x1000', memoryReference: '0x1000' };

describe("a debugger's elements", () => {
  it('are read as signed or unsigned words, lowest byte first', async () => {
    const of = async (type: string, ...values: string[]) =>
      (
        await read({
          x: { indexedVariables: values.length },
          children: paged(values.length, type, (at) => values[at]),
        })
      ).bytes;
    assert.deepEqual(await of('byte', '-72', '6', '0xff'), [0xb8, 6, 0xff]);
    assert.deepEqual(await of('int', '-2'), [0xfe, 0xff, 0xff, 0xff]);
    assert.deepEqual(await of('long', '9007199254740993'), [1, 0, 0, 0, 0, 0, 0x20, 0]);
    await assert.rejects(of('byte', '1', '256'), /x has 256 at index 1, which is not an integer of 1 byte/);
    await assert.rejects(of('byte', '1', '<error>'), /at index 1/);
    await assert.rejects(of('double', '1'), /x holds double/);
    await assert.rejects(of('char', '5'), /x holds char/);
  });

  it('are all read when the adapter ignores pages, or shortens them', async () => {
    const x = { indexedVariables: 5000 };
    const all = bytesPaged(5000);
    for (const children of [() => all({}), ({ start }: Page) => all({ start, count: 100 })]) {
      const { bytes, caveat } = await read({ x, children });
      assert.deepEqual([bytes, caveat], [series(5000), undefined]);
    }
  });

  it('make a short read when the adapter gives only the first, or numbers each page from 0', async () => {
    const x = { indexedVariables: 5000 };
    const children = () => [...bytesPaged(1000)({}), { name: '[More...]', value: '' }];
    const { bytes, caveat } = await read({ x, children });
    assert.deepEqual(bytes, series(1000));
    assert.equal(caveat, 'The read was short: the debugger gave only the first 1,000 of 5,000 bytes of x.');
    const renumbered = await read({ x, children: ({ count }) => bytesPaged(5000)({ count }) });
    assert.match(renumbered.caveat!, /only the first 2,048 of 5,000/);
  });

  it('are counted when the adapter does not, unless it has cut them short', async () => {
    for (const total of [1, 63, 64, 65, 128, 1000])
      assert.deepEqual((await read({ x: {}, children: bytesPaged(total) })).bytes, series(total));
    const children = () => [...bytesPaged(10)({}), { name: '...', value: '' }];
    await assert.rejects(read({ x: {}, children }), /cut short by the debugger/);
  });

  it('are read up to a limit, which is stated', async () => {
    const { length, caveat } = await read({ x: { indexedVariables: 1e9 }, children: bytesPaged(1e9) });
    assert.equal(length, MAX_ELEMENTS);
    assert.match(caveat!, /Only the first 250.0 kB of the 1.0 GB of x .* element by element/);
  });

  it('are found without `evaluate`', async () => {
    const handlers = { evaluate: () => Promise.reject(new Error('no project')) };
    assert.deepEqual(
      (await read({ x: { indexedVariables: 3 }, children: bytesPaged(3), handlers })).bytes,
      [0, 1, 2],
    );
  });

  it('are preferred to memory that is scattered, holds other values or cannot be read', async () => {
    const at = (stride: number) => (index: number) => ({
      memoryReference: `0x${(BASE + index * stride).toString(16)}`,
    });
    const x = { indexedVariables: 3, memoryReference: '0x10' };
    const memory = Uint8Array.of(7, 0xee, 0xee, 0xee, 0xee);
    const handlers = { readMemory: () => Promise.reject(new Error('not supported')) };
    const children = (first: number, stride: number) =>
      paged(3, 'uint8_t', (index) => first + index, at(stride));
    assert.deepEqual((await read({ x, memory, children: children(7, 2) })).bytes, [7, 8, 9]);
    assert.deepEqual((await read({ x, memory, children: children(1, 1) })).bytes, [1, 2, 3]);
    assert.deepEqual((await read({ x, handlers, children: children(7, 1) })).bytes, [7, 8, 9]);
  });
});

describe("a debugger's memory", () => {
  const memory = Uint8Array.from(series(100));

  it("is that of a pointer's target, whichever address the adapter refers to", async () => {
    for (const memoryReference of ['0x1000', '0x1010'])
      assert.deepEqual((await read({ x: { ...pointer, memoryReference }, memory }, 3)).bytes, [0, 1, 2]);
  });

  it('is refused when nothing ties the reference to data', async () => {
    for (const x of [
      { value: '{...}' },
      { type: 'Encoder', value: '{...}' },
      { type: 'int', value: '0x00001010' },
    ])
      await assert.rejects(read({ x: { ...x, memoryReference: '0x1000' }, memory }, 3), /is not a buffer/);
    await assert.rejects(
      read({ x: { ...pointer, value: '<optimized out>' }, memory }, 3),
      /has no value here/,
    );
  });

  it('is not asked of an adapter that has given no reference', async () => {
    const handlers = {
      readMemory: () => assert.fail('asked'),
      evaluate: ({ expression }: { expression: string }) =>
        ({
          x: { type: 'void *', result: '0x1000' },
          '*(unsigned char(*)[2])0x1000': { variablesReference: 2 },
        })[expression],
    };
    assert.deepEqual((await read({ x: {}, children: bytesPaged(2), handlers }, 2)).bytes, [0, 1]);
  });

  it('is read up to an unreadable byte, even if the adapter refuses the whole range', async () => {
    const readMemory = ({ offset, count }: Range) => {
      if (offset + count > 37) throw new Error('cannot access memory');
      return { data: Buffer.from(memory.subarray(offset, offset + count)).toString('base64') };
    };
    const { bytes, caveat } = await read({ x: pointer, handlers: { readMemory } }, 256);
    assert.deepEqual(bytes, series(37));
    assert.match(caveat!, /only the first 37 of 256 bytes/);
  });

  it('is refused when the answer is from a later address, or is not valid', async () => {
    const answering = (answer: unknown) => read({ x: pointer, handlers: { readMemory: () => answer } }, 3);
    await assert.rejects(answering({ address: '0x1002', data: 'AQID' }), /not readable/);
    await assert.rejects(answering({ data: '*' }), /not valid base64/);
    await assert.rejects(answering({ data: 7 }), /no valid answer to "readMemory"/);
  });

  it('is read in chunks, up to a limit that is stated', async () => {
    let largest = 0;
    const readMemory = ({ count }: Range) => {
      largest = Math.max(largest, count);
      return { data: Buffer.alloc(count).toString('base64') };
    };
    const x = { type: 'uint8_t [20000000]', memoryReference: '0x1000' };
    const { length, caveat } = await read({
      x,
      children: paged(2e7, 'uint8_t', () => 0),
      handlers: { readMemory },
    });
    assert.deepEqual([length, largest], [MAX_MEMORY_BYTES, CHUNK_BYTES]);
    assert.match(caveat!, /Only the first 16.0 MB of the 20.0 MB of x/);
  });
});

describe('a followed variable', () => {
  const memory = Uint8Array.from(series(100));
  const stackOf = (...names: string[]) => ({
    stackTrace: () => ({ stackFrames: names.map((name, at) => ({ id: at + 1, name })) }),
  });

  it('is looked up in the same call of a recursive function, and in no other function', async () => {
    const pretence: Pretence = { x: pointer, memory, handlers: stackOf('encode', 'main') };
    const { followed } = await read(pretence, 1);
    const evaluate = ({ frameId }: { frameId: number }) => ({ ...pointer, result: `0x100${frameId}` });
    pretence.handlers = { ...stackOf('put', 'encode', 'encode', 'main'), evaluate };
    assert.deepEqual([...(await (await followed.locate(STOP)).read(0, 1))], [3]);
    pretence.handlers = { ...stackOf('main'), evaluate };
    await assert.rejects(followed.locate(STOP), /x is out of scope: it belongs to encode/);
  });

  it('is out of scope once its block has ended, though the name still has a value', async () => {
    const pretence: Pretence = { x: pointer, memory };
    const { followed } = await read(pretence, 1);
    pretence.handlers = { variables: () => ({ variables: [] }) };
    await assert.rejects(followed.locate(STOP), /x is out of scope/);
  });

  it('is the clicked one, and is not followed if its name means another', async () => {
    const variable = parse(VARIABLE, {
      name: 'x',
      evaluateName: 'x',
      value: '0x1005',
      memoryReference: '0x1005',
    });
    const { bytes, followed } = await read({ x: pointer, memory }, 2, { variable });
    assert.deepEqual(bytes, [5, 6]);
    await assert.rejects(followed.locate(STOP), /x cannot be found again/);
  });

  it('is not followed by an expression that holds an address', async () => {
    const variable = parse(VARIABLE, {
      ...pointer,
      name: 'data',
      evaluateName: '(*(Out *)0x55555557feb1).data',
    });
    const handlers = { evaluate: () => ({ ...pointer, result: pointer.value }) };
    const { followed } = await read({ x: pointer, memory, handlers }, 2, { variable });
    await assert.rejects(followed.locate(STOP), /data cannot be found again/);
  });
});
