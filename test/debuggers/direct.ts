// A client for an adapter with no VS Code in between, where each request takes a detour through the browser.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { connect } from 'node:net';
import type { Ask } from '../../src/extension/debug/adapter';
import type { Stop } from '../../src/extension/debug/followed';
import type { Launch } from './programs';

export interface Paused {
  readonly ask: Ask;
  readonly stop: Stop;
  end(): Promise<void>;
}

/** What VS Code declares. */
const CLIENT = {
  clientID: 'vscode',
  pathFormat: 'path',
  linesStartAt1: true,
  columnsStartAt1: true,
  supportsVariableType: true,
  supportsVariablePaging: true,
  supportsMemoryReferences: true,
};

export async function pauseDirectly({ configuration, source, stops }: Launch): Promise<Paused> {
  const [program, ...args] = configuration.adapter!;
  const child = spawn(program, args, { stdio: ['pipe', 'pipe', 'ignore'] });
  const port = async () => Number(/:(\d+)\s/.exec((await once(child.stdout, 'data'))[0])![1]);
  const socket = configuration.type === 'go' ? connect(await port(), '127.0.0.1') : undefined;
  // An adapter may close the connection before it has answered `disconnect`.
  for (const stream of [socket, child.stdin]) stream?.on('error', () => undefined);

  const messages = new EventEmitter();
  let received = Buffer.alloc(0);
  (socket ?? child.stdout).on('data', (chunk: Buffer) => {
    received = Buffer.concat([received, chunk]);
    for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(received.toString('latin1', 0, 40)));) {
      const end = header[0].length + Number(header[1]);
      if (received.length < end) return;
      const message = JSON.parse(received.toString('utf8', header[0].length, end));
      received = received.subarray(end);
      messages.emit(message.event ?? `answer ${message.request_seq}`, message);
    }
  });

  let seq = 0;
  const ask = async (command: string, body: object) => {
    const text = JSON.stringify({ seq: ++seq, type: 'request', command, arguments: body });
    (socket ?? child.stdin).write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
    const [answer] = await once(messages, `answer ${seq}`);
    if (!answer.success) throw new Error(answer.body?.error?.format ?? answer.message);
    return answer.body;
  };

  const [initialized, stopped] = [once(messages, 'initialized'), once(messages, 'stopped')];
  await ask('initialize', { ...CLIENT, adapterID: configuration.type });
  const configured = initialized.then(async () => {
    await ask('setBreakpoints', {
      source: { path: source },
      breakpoints: stops.map((at) => ({ line: at + 1 })),
    });
    await ask('configurationDone', {});
  });
  await Promise.all([ask('launch', configuration), configured]);
  const [{ body }] = await stopped;
  const { stackFrames } = await ask('stackTrace', { threadId: body.threadId });
  return {
    ask,
    stop: { threadId: body.threadId, frameId: stackFrames[0].id },
    async end() {
      await Promise.race([ask('disconnect', { terminateDebuggee: true }), once(child, 'exit')]);
      socket?.destroy();
      child.kill();
    },
  };
}
