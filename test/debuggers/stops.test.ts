import assert from 'node:assert/strict';
import { Inspector, expectText } from '../support/inspector';
import { waitFor } from '../support/workbench-window';
import { closeInspectors, expectBytes, host, inspect, inspectRow, useProgram, window } from './host';
import { C, GO } from './programs';

/** Generous, for a busy machine: the stall is some tens of milliseconds, and one read in a single piece takes seconds. */
const MAX_STALL_MS = 500;

async function expectBanner(text: string | RegExp): Promise<void> {
  await expectText((await Inspector.at(window)).banners, text);
}

describe('asking and answering', () => {
  useProgram(C);
  afterEach(closeInspectors);

  it('asks in the palette for an expression, and for the length of a pointer', async () => {
    await window.runCommand('Bitstream: Inspect Memory…');
    await expectText(window.page.locator('.quick-input-message'), 'A pointer, an array or a container');
    await window.answer('writer.data');
    await expectText(window.page.locator('.quick-input-message'), 'How many bytes of writer.data?');
    await window.answer('3');
    await Inspector.at(window);
    await expectBytes('bitstream-memory:/writer.data/writer.data.bin', 'b80605');
  });

  it('reads what a clicked pointer points to', async () => {
    await inspectRow('pointer');
    await expectText(window.page.locator('.quick-input-message'), 'How many bytes of pointer?');
    await window.answer('4');
    await Inspector.at(window);
    await expectBytes('bitstream-memory:/pointer/pointer.bin', 'b80605b1');
  });

  it('tells a person why a variable is refused, and rejects for a caller', async () => {
    await inspectRow('indirect');
    await expectText(window.notifications, 'indirect points to another pointer.');
    await host('command', 'notifications.clearAll');
    await assert.rejects(inspect({ expression: 'null', length: 4 }), /null is null/);
    await assert.rejects(inspect({ expression: 'pointer', length: 16_000_001 }), /from 1 to 16.0 MB/);
  });

  it('takes a length, a spec, a count and an offset', async () => {
    const uri = await inspect({ expression: 'array', length: 5, spec: 'leb128', count: 1, offset: 2 });
    assert.equal(await host('read', uri), 'b80605b18c');
    const inspector = await Inspector.at(window);
    await inspector.expectValue(0, 5);
    assert.equal(await inspector.value(1).count(), 0);
  });

  it('stops at the end of an array, and says so', async () => {
    assert.equal(await host('read', await inspect({ expression: 'array', length: 256 })), 'b80605b18c0d');
    await expectBanner('array holds only 6 bytes, of the 256 asked for.');
  });

  it('says that a read was short, also once debugging has ended', async () => {
    assert.equal(await host('read', await inspect({ expression: 'edge', length: 100 })), 'b80605b1');
    await expectBanner('The read was short: the debugger gave only the first 4 of 100 bytes of edge.');
    await host('end');
    await expectBanner(/Debugging has ended.*The read was short/);
    await assert.rejects(inspect({ expression: 'edge', length: 1 }), /Pause a debugger first/);
  });
});

describe('the names of C from stop to stop', () => {
  useProgram(C);
  const uris: Record<string, string> = {};

  it('follows a change, and a pointer that moves', async () => {
    uris.pointer = await inspect({ expression: 'pointer', length: 2 });
    uris.array = await inspect({ expression: 'array' });
    uris.words = await inspect({ expression: 'words' });
    await host('resume', 'continue');
    await expectBytes(uris.array, 'b8067fb18c0d');
    await expectBytes(uris.pointer, 'b18c');
  });

  it('does not take an inner variable for the one that it hides', async () => {
    await expectBanner(
      'words is hidden by another variable of the same name. These are the bytes last read.',
    );
    assert.equal(await host('read', uris.words), '0100000004030201ffffffff');
  });

  it("does not take a callee's variable for the caller's", async () => {
    await host('resume', 'continue');
    await expectBanner(/^(?!.*hidden)/);
    assert.equal(await host('read', uris.array), 'b8067fb18c0d');
  });

  it('says that a variable is out of scope after a return, and follows a global', async () => {
    await closeInspectors();
    uris.global = await inspect({ expression: 'global' });
    assert.equal(await host('read', await inspect({ expression: 'array' })), 'eeee');
    await host('resume', 'continue');
    await expectBanner('array is out of scope: it belongs to elsewhere');
    assert.equal(await host('read', uris.array), 'eeee');
    await expectBytes(uris.global, '0108');
  });
});

describe('a step during the question', () => {
  useProgram(C);

  it('reads where the pointer points by then', async () => {
    const opened = inspect({ expression: 'pointer' });
    await expectText(window.page.locator('.quick-input-message'), 'How many bytes of pointer?');
    await host('resume', 'continue');
    await window.answer('2');
    assert.equal(await host('read', await opened), 'b18c');
  });
});

describe('the names of Go from stop to stop', () => {
  useProgram(GO);

  it("follows the caller's slice from within a callee that has one of the same name", async () => {
    const uri = await inspect({ expression: 'slice' });
    await host('resume', 'continue');
    await expectBytes(uri, `b80605${'01'.repeat(100)}`);
  });

  it('reads the frame that is selected', async () => {
    assert.equal(await host('read', await inspect({ expression: 'slice' })), 'ee');
    await host('resume', 'callStackDown');
    const uri = await inspect({ expression: 'slice', length: 2 });
    await host('resume', 'continue');
    await expectBytes(uri, '0106');
  });
});

describe('a buffer of 16 MB', () => {
  useProgram(C);

  async function measure(what: string, work: () => Promise<unknown>): Promise<void> {
    const start = Date.now();
    await host('startMeter');
    await work();
    const seconds = ((Date.now() - start) / 1000).toFixed(1);
    // The inspector reloads after the bytes have arrived.
    await window.page.waitForTimeout(1500);
    const { wall, busy } = await host<{ wall: number; busy: number }>('stopMeter');
    console.log(`      ${what}: ${seconds} s, longest stall ${wall} ms (${busy} ms of processor time)`);
    assert.ok(busy < MAX_STALL_MS, `the host stalled for ${busy} ms`);
  }

  const bytes = Buffer.alloc(16_000_000).map((_, at) => at % 251);
  let uri: string;

  it('is read without blocking the host', async () => {
    await measure('first read', async () => {
      uri = await inspect({ expression: '*large', length: bytes.length, spec: 'leb128' });
    });
    await expectBytes(uri, Buffer.from(bytes).toString('hex'));
  });

  it('is read again after a step without blocking it', async () => {
    const version = await host('version', uri);
    await measure('after a step', async () => {
      await host('resume', 'stepOver');
      await waitFor('new bytes', async () => (await host('version', uri)) !== version);
    });
    bytes[bytes.length - 1] = 0x7f;
    await expectBytes(uri, Buffer.from(bytes).toString('hex'));
  });
});
