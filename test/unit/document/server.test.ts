import * as v from 'valibot';
import assert from 'node:assert/strict';
import { postingList } from '../../../scripts/samples/invented-lists';
import { type BitAddress, offsetWithin } from '../../../src/core/bits/span';
import { MemorySpool } from '../../../src/core/bits/spool';
import { CODECS } from '../../../src/core/codecs/registry';
import type { Window } from '../../../src/core/decode/window';
import type { FromWorker } from '../../../src/document/messages';
import { DocumentServer } from '../../../src/document/server';
import { VIEW_MESSAGE } from '../../../src/protocol';
import { encode, fieldsOf } from '../../support/codec-checks';
import { containerBytes } from '../analysis/files';

const ref = { list: 0, part: 'values' };
const IDS = [...postingList(3000, 6, 5)].map(Number);

/** A worker's server in this thread, with one file open. */
async function serve(bytes: Uint8Array, choice?: object) {
  const waiting = new Map<number, (message: FromWorker) => void>();
  let slices = 0;
  let nextId = 0;
  const defer = (callback: () => void) => setImmediate(() => (slices++, callback()));
  const server = new DocumentServer({ createSpool: () => new MemorySpool(), defer }, (message) =>
    waiting.get(message.id)?.(message),
  );
  const call = <Result>(method: string, params: object) =>
    new Promise<Result>((resolve, reject) => {
      waiting.set(nextId, (message) =>
        message.type === 'result'
          ? resolve(message.result as Result)
          : message.type === 'error' && reject(new Error(message.message)),
      );
      server.receive({ type: 'call', id: nextId++, document: 0, method, params });
    });
  server.receive({ type: 'create', document: 0, name: 'a.bin' });
  await call('load', { origin: { kind: 'bytes', bytes }, revision: 0, preference: { choice } });
  const windows = async (index: number): Promise<Window[]> =>
    JSON.parse(new TextDecoder().decode(await call<Uint8Array>('windows', { ref, index, direction: 1 })));
  return { server, call, windows, slices: () => slices };
}

describe('the document server', () => {
  it('finds the field under any byte, under every codec', async () => {
    for (const { id, domain, options } of CODECS) {
      const isSorted =
        domain(Object.fromEntries(Object.entries(options).map(([name, option]) => [name, option.default])))
          .order !== 'any';
      const spec = isSorted || id.startsWith('course') ? id : `${id}:gaps=diff`;
      const bytes = encode(spec, IDS);
      const { call, windows } = await serve(bytes, { spec, count: IDS.length });
      for (const share of [0, 0.13, 0.5, 0.77, 0.9999]) {
        const byte = Math.floor(bytes.length * share);
        const { index, bit } = await call<{ index: number; bit: BitAddress }>('locate', {
          ref,
          query: `@${byte}`,
        });
        assert.equal(bit.byte, byte, id);
        const fields = fieldsOf(await windows(index));
        assert.ok(
          fields.some(({ spans }) => spans.some((span) => offsetWithin(span, bit) !== undefined)),
          id,
        );
      }
    }
  });

  it('goes to a value, or says which comes next', async () => {
    const { call } = await serve(encode('vbyte:gaps=diff', [5, 10, 2000]), { spec: 'vbyte:gaps=diff' });
    assert.deepEqual(await call('locate', { ref, query: '=2,000' }), { ref, index: 2 });
    assert.deepEqual(await call('locate', { ref, query: '=6' }), {
      ref,
      index: 1,
      remark: '6 is not in the list. The next value is 10.',
    });
    await assert.rejects(call('locate', { ref, query: '=2001' }), /not in the list/);
    await assert.rejects(call('locate', { ref, query: '#3' }), /no index 3: the list has 3 values/);
    await assert.rejects(call('locate', { ref, query: 'soon' }), /Type #index/);
  });

  it('finds a value in a list that is not sorted', async () => {
    const { call } = await serve(encode('vbyte', [50, 7, 90, 8]), { spec: 'vbyte' });
    assert.deepEqual(await call('locate', { ref, query: '=8' }), { ref, index: 3 });
  });

  it('goes to a bit offset, which counts in the order of the stream', async () => {
    const bitAt = async (spec: string) => {
      const { call } = await serve(encode(spec, [300, 70]), { spec, count: 2 });
      return (await call<{ bit: BitAddress }>('locate', { ref, query: 'b10' })).bit;
    };
    assert.deepEqual(await bitAt('gamma'), { byte: 1, bit: 5 });
    assert.deepEqual(await bitAt('gamma:order=lsb'), { byte: 1, bit: 2 });
  });

  it('copies the values, bits or bytes of a range, and nothing beside it', async () => {
    const copied = async (spec: string) => {
      const { call } = await serve(encode(spec, [3, 4, 13, 21, 150]), { spec, count: 5 });
      const range = { from: 1, to: 3 };
      return Promise.all(['values', 'bits', 'hex'].map((kind) => call<string>('copy', { ref, range, kind })));
    };
    assert.deepEqual(await copied('vbyte'), ['4\n13', '0 0000100 0 0001101', '04 0d']);
    assert.deepEqual(await copied('simple9'), ['4\n13', '0101 0000100 0001101', '95 06 61 50']);
  });

  it('filters lists by name or number: exact matches, then those that start so, then the rest', async () => {
    const names = ['undersea', 'seal', 'ice', 'Sea', 'season'];
    const { call } = await serve(
      containerBytes(
        'vbyte',
        names.map((name) => ({ name, values: [1] })),
      ),
    );
    const namesFor = async (filter: string) => {
      const { rows } = await call<{ rows: { name: string }[] }>('lists', { filter, from: 0, count: 10 });
      return rows.map(({ name }) => name);
    };
    assert.deepEqual(await namesFor('SEA '), ['Sea', 'seal', 'season', 'undersea']);
    assert.deepEqual(await namesFor('#2'), ['ice']);
  });

  it('answers for a window while long work runs, and stops that work when the document closes', async () => {
    const { server, call, windows, slices } = await serve(new Uint8Array(200_000_000).fill(1), {
      spec: 'gamma',
    });
    const checking = call('check', {});
    assert.equal((await windows(0))[0].values[0].value, '128');
    server.receive({ type: 'close', document: 0 });
    await assert.rejects(checking, /Cancelled/);
    const before = slices();
    await new Promise((wake) => setTimeout(wake, 50));
    assert.ok(slices() <= before + 1);
  });
});

describe('messages from a webview', () => {
  const request = {
    type: 'request',
    id: 1,
    side: 0,
    method: 'windows',
    params: { ref, index: 0, direction: 1 },
  };

  it('are taken only in the shapes of the protocol', () => {
    assert.ok(v.is(VIEW_MESSAGE, request));
    const refused = [
      { ...request, method: 'writeToDisk', params: { path: 'a' } },
      { ...request, params: { ...request.params, index: -1 } },
      { ...request, side: 2 },
      { type: 'command', command: 'workbench.action.quit' },
      null,
    ];
    assert.deepEqual(
      refused.filter((message) => v.is(VIEW_MESSAGE, message)),
      [],
    );
  });
});
