// The lengths that LLDB misstates: those of GCC's variable-length arrays, and of long linked lists.
import assert from 'node:assert/strict';
import { Adapter } from '../../src/extension/debug/adapter';
import { Followed } from '../../src/extension/debug/followed';
import { type Paused, pauseDirectly } from './direct';
import { PROGRAMS, launchOf, varyingArrays } from './programs';

const COUNTING = Array.from({ length: 100 }, (_, at) => at);

async function read({ ask, stop }: Paused, expression: string, length?: number) {
  const [followed, source] = await Followed.start(new Adapter('lldb-dap', ask), stop, expression);
  const { bytes, caveat } = await followed.read(source, length, () => undefined);
  return { size: source.size, bytes: [...bytes], caveat };
}

for (const optimisation of ['-O0', '-O2']) {
  describe(`the variable-length arrays of gcc ${optimisation}, in a frame below the top`, () => {
    let paused: Paused;
    before(async () => {
      const launch = await launchOf(varyingArrays(optimisation));
      const inCallee = await pauseDirectly(launch);
      const [, caller] = await new Adapter('lldb-dap', inCallee.ask).stack(inCallee.stop.threadId);
      paused = { ...inCallee, stop: { ...inCallee.stop, frameId: caller.id } };
    });
    after(() => paused?.end());

    const holds = {
      out: COUNTING,
      'out[50]': COUNTING.slice(50),
      '&out': COUNTING,
      tiny: [99, 97, 98],
      words: COUNTING.flatMap((value) => [value, 0, 0, 0]),
      named: COUNTING,
      '&grid[0][0]': COUNTING,
      rows: COUNTING,
      '*rows': COUNTING,
    };
    for (const [expression, bytes] of Object.entries(holds))
      it(`takes the length of ${expression} from the user`, async () => {
        assert.deepEqual(await read(paused, expression, bytes.length), {
          size: undefined,
          bytes,
          caveat: undefined,
        });
      });

    it('refuses a row that the debugger misplaces', async () => {
      for (const expression of ['grid[1]', 'grid[1][2]', '&grid[1][0]'])
        await assert.rejects(read(paused, expression, 1), /misplaces. Inspect &grid\[0\]\[0\]/);
    });

    it('still knows the length of a fixed array', async () => {
      assert.deepEqual(await read(paused, 'fixed'), { size: 4, bytes: [1, 2, 3, 4], caveat: undefined });
    });
  });
}

describe('a linked list that LLDB cuts short', () => {
  let paused: Paused;
  before(async () => {
    paused = await pauseDirectly(await launchOf(PROGRAMS.find(({ file }) => file === 'buffers.cpp')!));
  });
  after(() => paused?.end());

  it('has a banner only if more is wanted than LLDB gives', async () => {
    assert.equal((await read(paused, 'long_list', 24)).caveat, undefined);
    assert.match((await read(paused, 'long_list', 25)).caveat!, /may be cut short/);
  });

  it('is read whole after doing what the banner says', async () => {
    const { ask, stop } = paused;
    const [, expression] = /"(.*)"/.exec((await read(paused, 'long_list')).caveat!)!;
    await ask('evaluate', { expression, frameId: stop.frameId, context: 'repl' });
    assert.deepEqual(await read(paused, 'long_list'), {
      size: 1000,
      bytes: Array(1000).fill(1),
      caveat: undefined,
    });
  });
});
