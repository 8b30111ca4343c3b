import { writeSync } from 'node:fs';
import { codeOf } from './file-errors';

const PAUSE_MILLISECONDS = 2;

export function pauseBriefly(): void {
  const neverSignalled = new Int32Array(new SharedArrayBuffer(4));
  Atomics.wait(neverSignalled, 0, 0, PAUSE_MILLISECONDS);
}

/** Repeats a read or write until it goes through, since a parent process may leave a pipe non-blocking. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      pauseBriefly();
    }
  }
}

/** Blocking writes let a slow reader hold the program back, so output is neither queued nor cut off. */
export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) {
    written += whenReady(() => writeSync(descriptor, bytes, written));
  }
}
