import assert from 'node:assert/strict';
import { join } from 'node:path';
import { Inspector, cli } from '../../support/inspector';
import { median, printTable, quantile } from '../report';
import { type EditorBench, FILES, dragToEnd, waitForIndex } from './bench';
import { valueAt } from './large-files';
import { type Frames, countPromptCards, recordFrames, spinWheel, timeTyping } from './probes';

export async function benchMoving(bench: EditorBench): Promise<void> {
  bench.write(...Object.values(FILES));
  const frameRows: string[][] = [];
  const timeRows: string[][] = [];
  const addFrames = (title: string, { intervals, longestBlank }: Frames) => {
    const share = intervals.filter((interval) => interval <= 17).length / intervals.length;
    frameRows.push([
      title,
      `${(100 * share).toFixed(1)}%`,
      quantile(intervals, 0.95).toFixed(1),
      longestBlank.toFixed(0),
    ]);
  };
  const addTimes = (title: string, times: number[]) =>
    timeRows.push([title, median(times).toFixed(0), Math.max(...times).toFixed(0)]);

  await bench.inWindow(async (window) => {
    const gcide = await Inspector.open(window, 'gcide.idx');
    await gcide.frame.getByText('216,928 lists').waitFor();
    await window.page.waitForTimeout(1000);
    const filter = { box: '.list-pane input', pressesEnter: false };
    const words = ['water', 'fire', 'the', 'zoo', 'of', 'stone', 'king', 'bread', 'and'];
    addTimes(
      'filter 216,928 names',
      await inTurn(words, (text) =>
        timeTyping(gcide.frame, { ...filter, text, result: '.list-row:nth-child(2) .name', shows: text }),
      ),
    );
    const firstIds = words.map(
      (name) =>
        cli('decode', join(bench.folder, 'gcide.idx'), '--name', name, '--limit', '3').trim().split('\n')[2],
    );
    addTimes(
      'filter, then show that list',
      await inTurn(words, (text, at) =>
        timeTyping(gcide.frame, {
          ...filter,
          text,
          pressesEnter: true,
          result: '.value[data-index="2"]',
          shows: firstIds[at],
        }),
      ),
    );
    await window.page.waitForTimeout(500);
    console.log(`\nHover cards ready in the next frame: ${await countPromptCards(gcide.frame)} of 100.`);
    addFrames(
      'wheel, Simple-9, "and" of gcide',
      await recordFrames(gcide.frame, () => spinWheel(gcide.frame, 400, 40)),
    );

    for (const title of ['1 GB container', '1 GB raw VByte'] as const) {
      const inspector = await Inspector.open(window, FILES[title]);
      await waitForIndex(inspector);
      assert.match(await inspector.layout.innerText(), /^(vbyte|leb128)/);
      assert.match(
        await inspector.frame.locator('.figures').innerText(),
        /^(9[89]\d|1,00\d),\d{3},\d{3} values/,
      );
      addFrames(
        `wheel, ${title}`,
        await recordFrames(inspector.frame, () => spinWheel(inspector.frame, 400, 40)),
      );
      addFrames(`drag to the end, ${title}`, await recordFrames(inspector.frame, () => dragToEnd(inspector)));
      if (title !== '1 GB container') continue;
      const indexes = Array.from({ length: 9 }, (_, at) => 99_999_989 * (at + 1));
      const goTo = (text: string, index: number) =>
        timeTyping(inspector.frame, {
          box: '.go-to',
          text,
          pressesEnter: true,
          result: `.value[data-index="${index}"]`,
          shows: String(valueAt(index)),
        });
      addTimes('go to an index, of 10^9', await inTurn(indexes, (index) => goTo(`#${index}`, index)));
      addTimes(
        'go to a value, of 10^9',
        await inTurn(indexes, (index) => goTo(`=${valueAt(index - 5_000_000)}`, index - 5_000_000)),
      );
    }
  });
  printTable(
    'Scrolling',
    ['work', 'frames within 17 ms', '95th percentile, ms', 'longest blank, ms'],
    frameRows,
  );
  printTable('Going somewhere', ['work', 'median ms', 'slowest ms'], timeRows);
}

async function inTurn<Item>(
  items: Item[],
  time: (item: Item, at: number) => Promise<number>,
): Promise<number[]> {
  const times: number[] = [];
  for (const [at, item] of items.entries()) {
    times.push(await time(item, at));
    await new Promise((wake) => setTimeout(wake, 300));
  }
  return times;
}
