// Every kind of variable against its real adapter, by expression and as a row of the Variables view.
import assert from 'node:assert/strict';
import { Adapter, type Variable } from '../../src/extension/debug/adapter';
import { type Choice, Followed, type Stop } from '../../src/extension/debug/followed';
import { indexIn, pathOf } from '../../src/extension/debug/value-text';
import { type Paused, pauseDirectly } from './direct';
import { INSTALL_TIMEOUT_MS, digestOf, endDebugging, host, startDebugging } from './host';
import { type Expected, PROGRAMS, type Program, launchOf } from './programs';

/** js-debug comes as an extension, with no program of its own to start. */
async function pauseInWorkbench(program: Program): Promise<Paused> {
  await startDebugging(program);
  return {
    ask: (request, args) => host('ask', request, args),
    stop: await host<Stop>('stop'),
    end: endDebugging,
  };
}

/** What VS Code passes for a click on the row at a path. */
async function rowAt(adapter: Adapter, { frameId }: Stop, path: string[]): Promise<Choice> {
  let rows = await adapter.locals(frameId);
  let [parent, row]: (Variable | undefined)[] = [];
  for (const step of path) {
    if (row) rows = await adapter.children(row);
    // Delve lists what a pointer points to as one row without a name.
    if (rows[0]?.name === '') rows = await adapter.children((row = rows[0]));
    parent = row;
    row = rows.find(({ name }) => name === step || (indexIn(step) ?? -1) === indexIn(name));
    assert.ok(row, `there is no row ${step}`);
  }
  return { variable: { ...row!, indexedVariables: 0 }, parent: parent?.evaluateName ?? parent?.name };
}

/** Reads what a later stop would find, which also proves that the variable can be found again. */
async function check(adapter: Adapter, stop: Stop, choice: Choice, expected: Expected): Promise<void> {
  const flagged = typeof expected === 'object' && 'caveat' in expected ? expected : undefined;
  const [length, outcome] = Array.isArray(expected)
    ? expected
    : [undefined, flagged?.bytes ?? (expected as string | RegExp)];
  const read = async () => {
    const [followed, source] = await Followed.start(adapter, stop, choice);
    assert.equal(source.size === undefined, length !== undefined, 'whether a length must be asked for');
    const { bytes, caveat } = await followed.read(await followed.locate(stop), length, () => undefined);
    assert.match(caveat ?? '', flagged?.caveat ?? /^$/);
    assert.equal(bytes.length, length ?? source.size);
    return digestOf(Buffer.from(bytes).toString('hex'));
  };
  if (typeof outcome === 'string') assert.equal(await read(), digestOf(outcome));
  else await assert.rejects(read, outcome);
}

for (const program of PROGRAMS) {
  describe(`the variables of ${program.title}`, () => {
    let paused: Paused;
    let type: string;
    before(async function () {
      this.timeout(INSTALL_TIMEOUT_MS);
      const launch = await launchOf(program);
      ({ type } = launch.configuration);
      paused = await (launch.configuration.adapter ? pauseDirectly(launch) : pauseInWorkbench(program));
    });
    after(() => paused?.end());

    for (const [expression, expected] of Object.entries(program.holds)) {
      it(`${[expected].flat().at(-1) instanceof RegExp ? 'refuses' : 'reads'} ${expression}`, async () => {
        const connect = () => new Adapter(type, paused.ask);
        await check(connect(), paused.stop, expression, expected);
        const path = pathOf(expression);
        if (path && !/^(missing|global|large|array\[6\]|(pointer|aliased)\[\d\])$/.test(expression))
          await check(connect(), paused.stop, await rowAt(connect(), paused.stop, path), expected);
      });
    }
  });
}
