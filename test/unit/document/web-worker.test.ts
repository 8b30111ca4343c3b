import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { withoutNode } from '../../../src/document/without-node';
import { bundled } from '../../support/programs';

describe("the worker's bundle", () => {
  it('reads a file with nothing but what a browser has', async () => {
    const channel = new MessageChannel();
    const self: Record<string, (message: object) => void> = {};
    runInNewContext(withoutNode(readFileSync(bundled('worker'), 'utf8')), {
      ...{ self, performance, TextDecoder, TextEncoder, SharedArrayBuffer: undefined },
      MessageChannel: function () {
        return channel;
      },
    });
    const call = (method: string, params: object) =>
      new Promise<{ result?: string }>((answer) => {
        self.postMessage = answer;
        self.onmessage({ data: { type: 'call', id: 0, document: 0, method, params } });
      });
    try {
      self.onmessage({ data: { type: 'create', document: 0, name: 'ids.bin' } });
      const origin = { kind: 'bytes', bytes: Uint8Array.of(0xac, 0x02, 0x07) };
      await call('load', { origin, revision: 0, preference: { choice: { spec: 'leb128' } } });
      const ref = { list: 0, part: 'values' };
      const { result } = await call('copy', { ref, range: { from: 0, to: 2 }, kind: 'values' });
      assert.deepEqual(result?.match(/\d+/g), ['300', '7']);
    } finally {
      channel.port1.close();
    }
  });
});
