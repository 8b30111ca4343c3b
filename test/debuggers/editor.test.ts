// The whole way for each adapter: the command or the menu, the inspector, a step and the end.
import assert from 'node:assert/strict';
import { Inspector, expectText } from '../support/inspector';
import { closeInspectors, expectBytes, host, inspect, inspectRow, useProgram, window } from './host';
import { PROGRAMS } from './programs';

for (const program of PROGRAMS) {
  if (!program.growing) continue;
  const [name, before, after] = program.growing;

  describe(`the inspector on ${program.title}`, () => {
    useProgram(program);
    let uri: string;

    it('opens 64-bit words by command', async () => {
      assert.equal(await host('read', await inspect({ expression: 'longs' })), program.holds.longs);
    });

    it('opens a buffer by command, and asks for no length', async () => {
      await closeInspectors();
      uri = await inspect({ expression: name, spec: 'leb128' });
      assert.equal(await host('read', uri), before);
      await (await Inspector.at(window)).expectValue(0, 824);
    });

    it('opens it from the Variables view', async () => {
      await closeInspectors();
      await inspectRow(name);
      await (await Inspector.at(window)).expectValue(1, 5);
    });

    it('follows it when a step makes it grow and move', async () => {
      await host('resume', 'stepOver');
      await expectBytes(uri, after);
      await (await Inspector.at(window)).expectValue(2, Number(after.slice(6, 8)));
    });

    it('says that debugging has ended, and keeps the bytes', async () => {
      await host('end');
      await expectText((await Inspector.at(window)).banners, 'Debugging has ended.');
      assert.equal(await host('read', uri), after);
    });
  });
}
