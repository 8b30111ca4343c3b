// Work over a whole index, timed inside the page.
import type { Inspector } from '../../support/inspector';

/** Seconds from a click on Overview until the figures are whole and the tree has been sorted by them. */
export function timeOverview(inspector: Inspector): Promise<number> {
  return inspector.button('Overview').evaluate(async (button: HTMLElement) => {
    const started = performance.now();
    button.click();
    do await new Promise((wake) => setTimeout(wake, 10));
    while (!document.querySelector('.totals') || document.querySelector('.partial, [aria-busy=true]'));
    return (performance.now() - started) / 1000;
  });
}

/** Compares the codecs on the whole file. Meanwhile it goes from list to list, and notes the longest wait for rows. */
export async function compareWholeFile({
  frame,
}: Inspector): Promise<{ seconds: number; longestWait: number }> {
  await frame.locator('.toolbar').getByRole('button', { name: 'Compare', exact: true }).click();
  await frame.getByLabel('What to compare').selectOption('file');
  return frame.evaluate(async () => {
    const pause = (milliseconds: number) => new Promise((wake) => setTimeout(wake, milliseconds));
    const shownRows = () => document.querySelector('.rows')?.textContent;
    const started = performance.now();
    let longestWait = 0;
    await pause(250);
    for (let turn = 1; document.querySelector('.compare-head .job'); turn++) {
      const [before, clicked] = [shownRows(), performance.now()];
      document.querySelectorAll<HTMLElement>('.list-row')[turn % 10].click();
      while (shownRows() === before) {
        if (performance.now() - clicked > 30_000) throw new Error('Another list never showed.');
        await pause(4);
      }
      longestWait = Math.max(longestWait, performance.now() - clicked);
      await pause(250);
    }
    if (!document.querySelector('.comparison tbody tr')) throw new Error('The comparison has no rows.');
    return { seconds: (performance.now() - started) / 1000, longestWait };
  });
}
