// `npm run test:oldest` runs this file on the oldest VS Code that the manifest allows.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { Inspector, SAMPLES, cli, decodeWithCli, expectText, pickCodec } from '../support/inspector';
import { useWindow } from '../support/workbench-hooks';

describe('the installed extension', () => {
  const window = useWindow();

  it('opens a file, explains a value, re-encodes it and saves', async () => {
    const path = window().copyFile(join(SAMPLES, 'codecs/simple9.idx'));
    const values = decodeWithCli(path);
    const inspector = await Inspector.open(window(), path);
    await inspector.field(3).hover();
    await expectText(inspector.card, `Value 3 = ${values[3]}`);
    await window().runCommand('Bitstream: Re-encode Selection in Place…');
    await pickCodec(window(), 'simple16');
    await inspector.expectDirty(true);
    await window().runCommand('File: Save');
    await inspector.expectDirty(false);
    assert.match(cli('lists', path), /simple16/);
    assert.deepEqual(decodeWithCli(path), values);
  });
});
