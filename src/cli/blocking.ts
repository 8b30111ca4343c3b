const PAUSE_MILLISECONDS = 2;
const neverSignalled = new Int32Array(new SharedArrayBuffer(4));

/** Repeats a read or write until it goes through, since a parent process may leave a pipe non-blocking. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(neverSignalled, 0, 0, PAUSE_MILLISECONDS);
    }
  }
}
