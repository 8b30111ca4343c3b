// What the editor benchmark runs inside the page, where the clock is not blurred by the driver's round trips.
import type { Frame } from 'playwright-core';
import { type WorkbenchWindow, waitFor } from '../../support/workbench-window';

/** For every frame: notes the time of the latest press, and of the first paint of a field or a Hex Editor's byte. */
export const FIRST_CONTENT_PROBE = `
  const now = () => performance.timeOrigin + performance.now();
  addEventListener('mousedown', () => (globalThis.pressedAt = now()), true);
  // A webview's outer frame loads the content out of sight, and then shows it under this id.
  const poll = /webview.*index[^/]*html$/.test(location.pathname) && setInterval(() => {
    const content = document.getElementById('active-frame')?.contentWindow;
    if (!content?.document.querySelector('[data-role], [data-key]')) return;
    clearInterval(poll);
    requestAnimationFrame(() => (content.shownAt = now()));
  }, 2);
`;

/** Milliseconds from a click in the Explorer to the first content. */
export async function timeOpening(window: WorkbenchWindow, name: string): Promise<number> {
  await window.page.locator('.explorer-folders-view').getByRole('treeitem', { name, exact: true }).click();
  // Looking for the frame meanwhile would take processor time from what is being measured.
  await window.page.waitForTimeout(1500);
  const frame = await window.webview();
  const shownAt = await waitFor(`the content of ${name}`, () => frame.evaluate('globalThis.shownAt'));
  return Number(shownAt) - Number(await window.page.evaluate('globalThis.pressedAt'));
}

/** Of 100 moves of the pointer onto another field, how many had their card in the next frame. */
export function countPromptCards(frame: Frame): Promise<number> {
  return frame.evaluate(async () => {
    const fields = [...document.querySelectorAll<HTMLElement>('.field[data-index]')].slice(0, 20);
    let prompt = 0;
    for (let move = 0; move < 100; move++) {
      const field = fields[(move * 7) % fields.length];
      const { left, top } = field.getBoundingClientRect();
      field.dispatchEvent(
        new PointerEvent('pointermove', { clientX: left + 2, clientY: top + 5, bubbles: true }),
      );
      await new Promise(requestAnimationFrame);
      if (
        document
          .querySelector('[role=tooltip]')
          ?.textContent?.replaceAll(',', '')
          .startsWith(`Value ${field.dataset.index} `)
      )
        prompt++;
      await new Promise((next) => setTimeout(next));
    }
    return prompt;
  });
}

export interface Frames {
  intervals: number[];
  longestBlank: number;
}

/** Records every frame while `action` runs. */
export async function recordFrames(frame: Frame, action: () => Promise<void>): Promise<Frames> {
  const recorder = await frame.evaluateHandle(() => {
    const state = { intervals: [] as number[], longestBlank: 0, isStopped: false };
    let previous: number | undefined;
    let lastDrawn = performance.now();
    const onFrame = (time: number) => {
      if (previous !== undefined) state.intervals.push(time - previous);
      previous = time;
      if (document.querySelector('.row')) lastDrawn = time;
      state.longestBlank = Math.max(state.longestBlank, time - lastDrawn);
      if (!state.isStopped) requestAnimationFrame(onFrame);
    };
    requestAnimationFrame(onFrame);
    return state;
  });
  await action();
  return recorder.evaluate((state) => Object.assign(state, { isStopped: true }));
}

/** One turn of the wheel in each of so many frames. */
export function spinWheel(frame: Frame, frames: number, pixels: number): Promise<void> {
  return frame.evaluate(
    async ([count, deltaY]) => {
      for (let turn = 0; turn < count; turn++) {
        document
          .querySelector('.rows')!
          .dispatchEvent(new WheelEvent('wheel', { deltaY, bubbles: true, cancelable: true }));
        await new Promise(requestAnimationFrame);
      }
    },
    [frames, pixels],
  );
}

export interface Typing {
  box: string;
  text: string;
  pressesEnter: boolean;
  /** Done once an element of this selector has exactly the text `shows`. */
  result: string;
  shows: string;
}

/** Milliseconds from typing to the frame that shows the result. */
export function timeTyping(frame: Frame, typing: Typing): Promise<number> {
  return frame.evaluate(async ({ box, text, pressesEnter, result, shows }) => {
    const input = document.querySelector<HTMLInputElement>(box)!;
    const started = performance.now();
    input.value = text;
    input.dispatchEvent(new Event('input', { bubbles: true }));
    if (pressesEnter) input.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', bubbles: true }));
    while (![...document.querySelectorAll(result)].some(({ textContent }) => textContent === shows)) {
      if (performance.now() - started > 30_000) throw new Error(`${text} never showed ${shows}`);
      await new Promise(requestAnimationFrame);
    }
    return performance.now() - started;
  }, typing);
}
