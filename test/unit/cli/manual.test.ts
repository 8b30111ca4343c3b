import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Sandbox } from './program';

describe('the manual of the command line', () => {
  it('shows only commands that work, in order', function () {
    if (process.platform === 'win32') this.skip();
    const page = readFileSync(join(__dirname, '../../../docs/cli.md'), 'utf8');
    const commands = [...page.matchAll(/```sh\n([^`]*)\n```/g)].flatMap(([, block]) => block.split('\n'));
    assert.ok(commands.length > 10);
    const box = new Sandbox();
    for (const command of commands) {
      const { status, stderr } = box.shell(command);
      // The example of check shows a wrong byte order.
      assert.equal(status, command.startsWith('bitstream check') ? 1 : 0, `${command}\n${stderr}`);
    }
  });
});
