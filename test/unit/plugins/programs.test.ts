import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CheckReport } from '../../../src/core/analysis/check';
import type { Window } from '../../../src/core/decode/window';
import { encode } from '../../support/codec-checks';
import { LONG_STEPS, STEPS, stepsList } from '../../support/plugins';
import { TestWorker } from '../../support/worker';
import { Sandbox, lines } from '../cli/program';

const { bytes, values } = stepsList(1000);
const TEMPLATE = readFileSync(join(__dirname, '../../../samples/plugins/template.mjs'), 'utf8');
/** The module of the manual, with a statement on line 10 that runs at index 600. */
const stepsWith = (statement: string) =>
  STEPS.replace('r.emit(', `if (r.index === 600) { ${statement} }\nr.emit(`);
const ENDLESS = stepsWith('for (;;) try { while (true); } catch {}');
const GREEDY = stepsWith('for (const all = []; ; ) all.push(new Array(1e6).fill(1));');

function boxWith(module: string): Sandbox {
  const box = new Sandbox();
  box.write('steps.js', module);
  box.write('ids.bin', bytes);
  box.write('ids.txt', lines(values));
  return box;
}

describe('--plugin', () => {
  const steps = '--plugin steps.js --codec steps';

  it('works on the commands that read', () => {
    const box = boxWith(`console.log('loading');${STEPS}`);
    const { stdout, stderr } = box.run(`decode - ${steps}`, bytes);
    assert.deepEqual([stdout, stderr], [lines(values), 'loading\n']);
    assert.match(
      box.output(`explain ids.bin ${steps} --from 900 --limit 1`),
      /selector +class[^]*payload +gap/,
    );
    assert.match(box.output(`lists ids.bin ${steps}`), /1000 .*steps/);
    assert.match(box.output('codecs --plugin=steps.js'), /^steps: /m);
    assert.match(box.output('detect ids.bin --plugin steps.js --expect ids.txt'), /^\S+ +--codec steps/);
    assert.match(box.output(`query ids.bin succ ${values[800]} ${steps}`), new RegExp(`${values[800]}`));
  });

  it('converts and diffs', () => {
    const box = boxWith(STEPS);
    box.output('encode ids.bin --plugin steps.js --input-codec steps --codec elias-fano -o ids.idx');
    assert.equal(box.output('decode ids.idx'), lines(values));
    box.write('other.bin', bytes.with(900, bytes[900] ^ 1));
    assert.equal(box.run(`diff ids.bin other.bin ${steps}`).status, 1);
  });

  it('gives the pattern of wrong values', () => {
    const box = boxWith(STEPS);
    box.write('ids.txt', lines(values.map((value, index) => (index < 500 ? value : value + 8))));
    const { status, stdout } = box.run(`check ids.bin ${steps} --expect ids.txt --json`);
    assert.equal(status, 1);
    assert.match(stdout, /"pattern": {\s+"text": "1 of 1,000 gaps differs[^"]*index 500/);
    assert.doesNotMatch(stdout, /cannot hold/);
  });

  it('puts a codec with an encoder in the comparison and in containers, which never load it', () => {
    const box = boxWith(`${TEMPLATE}\nimport { writeFileSync } from 'node:fs'; writeFileSync('ran', '');`);
    box.write('reader.js', STEPS);
    const table = box.output('compare - --plugin steps.js --plugin reader.js', '3 7 11');
    assert.match(table, /my-codec +\d/);
    assert.doesNotMatch(table, /steps/);
    box.output('encode ids.txt --plugin steps.js --codec my-codec -o ids.idx');
    assert.equal(box.output('decode ids.idx --plugin steps.js'), lines(values));

    const elsewhere = new Sandbox();
    elsewhere.write('ids.idx', box.read('ids.idx'));
    for (const name of ['my-codec', 'my-codec.js', 'my-codec.mjs'])
      elsewhere.write(name, box.read('steps.js'));
    const { status, stderr } = elsewhere.run('decode ids.idx');
    assert.match(stderr, /There is no codec "my-codec". A codec of your own is loaded with --plugin FILE/);
    assert.deepEqual(
      [status, existsSync(box.path('ran')), existsSync(elsewhere.path('ran'))],
      [1, true, false],
    );
  });

  for (const [what, module, status, message] of [
    ['an exception', stepsWith('throw new Error("boom");'), 1, /threw at steps.js:10: Error: boom/],
    ['an endless loop', ENDLESS, 2, /stopped at steps.js:10: it ran for 2 seconds/],
    ['runaway memory', GREEDY, 2, /stopped at steps.js:10: it took more than 500.* MB/],
  ] as const) {
    it(`names the line of ${what}, after the values so far`, () => {
      const outcome = boxWith(module).run(`decode ids.bin ${steps}`);
      assert.match(outcome.stderr, message);
      assert.deepEqual([outcome.status, outcome.stdout], [status, lines(values.slice(0, 600))]);
    });
  }

  it('refuses a module that is not there, and one that ends the program', () => {
    const box = boxWith('process.exit(0);');
    box.refuses('codecs --plugin gone.js', /gone.js cannot be loaded. Cannot read .*no such file/);
    box.refuses('codecs --plugin steps.js', /The plugin ended the program/);
  });

  it('ends a wait that no watch can see', () => {
    const box = boxWith(stepsWith('Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);'));
    box.refuses(`check ids.bin ${steps}`, /stopped: it ran for 15 seconds/);
  });
});

describe('a plugin in the worker', () => {
  const ref = { list: 0, part: 'values' };
  let worker: TestWorker;
  beforeEach(() => (worker = new TestWorker()));
  afterEach(() => worker.stop());

  async function open(module: string) {
    const box = boxWith(module);
    box.write('other.bin', encode('vbyte', [5, 6, 7]));
    const other = await worker.open(box.path('other.bin'), { choice: { spec: 'vbyte' } });
    const file = await worker.open(box.path('ids.bin'), { choice: { spec: 'steps' } });
    const update = () => worker.plugins(box.path('steps.js'));
    const problem = async () => (await file.call<CheckReport>('check')).diagnostics.at(0);
    const save = (text: string) => (box.write('steps.js', text), update());
    await update();
    return { file, other, update, problem, save };
  }

  it('is found in, and is loaded anew only when its file changes', async () => {
    const { file, update, save } = await open(STEPS);
    const match = await file.call<{ index: number }>('find', {
      ref,
      query: `${values[900]}`,
      from: 0,
      direction: 1,
    });
    assert.equal(match.index, 900);
    assert.equal(await update(), undefined);
    await save(STEPS.replace('last: 0', 'last: 1000'));
    assert.equal((await file.values(0, 1)).trim(), `${values[0] + 1000}`);
    await worker.plugins();
    assert.match(
      (await file.call<{ raw: { problem: string } }>('summary')).raw.problem,
      /no codec "steps".* Load it\.$/,
    );
  });

  it('shows a module that no longer loads as a problem with its line, until it is mended', async () => {
    const { problem, save } = await open(STEPS);
    const [{ id, failure }] = (await save(stepsWith('(')))!;
    assert.deepEqual([id, failure?.source.line, (await problem())?.source?.line], ['steps', 10, 10]);
    await save(STEPS);
    assert.equal(await problem(), undefined);
  });

  for (const [what, module] of Object.entries({ 'an endless loop': ENDLESS, 'runaway memory': GREEDY })) {
    it(`survives ${what}, with another file's unsaved edit`, async () => {
      const { file, other, problem, save } = await open(module);
      await other.call('flipBit', { byte: 0, bit: 1 });
      const found = await problem();
      assert.deepEqual([found?.index, found?.source?.line], [600, 10]);
      const json = await file.call<Uint8Array>('windows', { ref, index: 600, direction: 1 });
      const windows = JSON.parse(new TextDecoder().decode(json)) as Window[];
      assert.deepEqual([windows.at(-1)?.end, windows.at(-1)?.diagnostics[0].message], [600, found?.message]);
      assert.match(await other.values(0, 3), /^7\D+6\D+7/);
      await save(STEPS);
      assert.equal(await problem(), undefined);
    });
  }

  it('survives one that ends the program, or leaves a promise to fail', async () => {
    const { other, problem } = await open(stepsWith('Promise.reject("late"); process.exit(1);'));
    assert.match((await problem())!.message, /steps.js:10: Error: A plugin may not end the program/);
    assert.match(await other.values(0, 3), /^5\D+6\D+7/);
  });

  it('finds the value under a byte of one long loop', async () => {
    const found = [];
    for (const module of [STEPS, LONG_STEPS]) {
      const { file } = await open(module);
      found.push(await file.call<{ index: number }>('locate', { ref, query: '@900' }));
    }
    assert.ok(found[0].index > 700);
    assert.deepEqual(found[1], found[0]);
  });

  it('survives a wait that no watch can see', async () => {
    const { other, problem } = await open(
      stepsWith('Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);'),
    );
    await assert.rejects(problem(), /A plugin was stopped: it ran for 15 seconds/);
    assert.match((await problem())!.message, /The codec steps was stopped/);
    assert.match(await other.values(0, 3), /^5\D+6\D+7/);
  });
});
