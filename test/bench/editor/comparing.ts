import type { Frame } from 'playwright-core';
import { Inspector } from '../../support/inspector';
import { ROUNDS, median, printTable } from '../report';
import type { EditorBench } from './bench';

const STAGES = ['first row', 'all rows', 'with times and breakdowns', 'final figures'];

/** Milliseconds from a click on Compare to the frame of each stage. */
function timeComparing(frame: Frame): Promise<number[]> {
  return frame.evaluate(async () => {
    const buttons = [...document.querySelectorAll<HTMLElement>('.toolbar button')];
    const started = performance.now();
    buttons.find(({ textContent }) => textContent === 'Compare')!.click();
    let [firstRow, allRows, detailed, rows] = [0, 0, 0, 0];
    for (;;) {
      await new Promise(requestAnimationFrame);
      const now = performance.now() - started;
      const shown = document.querySelectorAll('.comparison tbody tr').length;
      const status = document.querySelector('.compare-head .job')?.textContent;
      if (shown > rows) [firstRow, allRows, rows] = [firstRow || now, now, shown];
      if (rows > 0 && !status?.startsWith('Measuring')) detailed ||= now;
      if (rows > 0 && !status) return [firstRow, allRows, detailed, now];
      if (now > 60_000) throw new Error('The comparison never finished.');
    }
  });
}

export async function benchComparing(bench: EditorBench): Promise<void> {
  bench.write('compared.idx');
  const runs: number[][][] = [];
  for (let run = 0; run < ROUNDS; run++) {
    await bench.inWindow(async (window) => {
      const { frame } = await Inspector.open(window, 'compared.idx');
      await window.page.waitForTimeout(1000);
      const first = await timeComparing(frame);
      await frame.getByRole('button', { name: 'Close the pane' }).click();
      await window.page.waitForTimeout(500);
      runs.push([first, await timeComparing(frame)]);
    });
  }
  printTable(
    `Comparing all codecs on 100,000 values in the editor, in ms; medians of ${ROUNDS}`,
    ['comparison', ...STAGES],
    ['the first of a window', 'the second'].map((title, at) => {
      const times = STAGES.map((_, stage) => median(runs.map((run) => run[at][stage])));
      return [title, ...times.map((time) => time.toFixed(0))];
    }),
  );
}
