import { MemorySpool } from '../core/bits/spool';
import type { ToWorker } from './messages';
import type { Platform } from './platform';
import { DocumentServer } from './server';

export function serveWebWorker(): void {
  // A message to ourselves yields without the 4 ms that browsers add to nested timers.
  const deferred: (() => void)[] = [];
  const channel = new MessageChannel();
  channel.port1.onmessage = (): void => deferred.shift()?.();

  const platform: Platform = {
    createSpool: () => new MemorySpool(),
    defer(callback) {
      deferred.push(callback);
      channel.port2.postMessage(undefined);
    },
  };

  const server = new DocumentServer(platform, (message) => self.postMessage(message));
  self.onmessage = (event: MessageEvent<ToWorker>): void => server.receive(event.data);
}
