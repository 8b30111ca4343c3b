/** A page that is out of sight gets no frames, and must not wait for one for ever. */
const LONGEST_WAIT_MS = 100;

/** Calls back once, after the next frame has been drawn. */
export function afterPaint(callback: () => void): void {
  let timer = setTimeout(finish, LONGEST_WAIT_MS);
  const frame = requestAnimationFrame(() => {
    clearTimeout(timer);
    timer = setTimeout(finish);
  });

  function finish(): void {
    cancelAnimationFrame(frame);
    callback();
  }
}
