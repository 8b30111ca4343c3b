// Registers real debug adapters, and lets the tests call into the extension host through a socket file.
const { spawn } = require('node:child_process');
const { createHash } = require('node:crypto');
const { once } = require('node:events');
const { createServer } = require('node:http');
const { json } = require('node:stream/consumers');
const vscode = require('vscode');

const { debug, commands } = vscode;

/** A launch configuration names its adapter's command line in `adapter`. */
async function createDebugAdapterDescriptor({ type, configuration }) {
  const [program, ...args] = configuration.adapter;
  if (type !== 'go') return new vscode.DebugAdapterExecutable(program, args);
  // Delve speaks only over a socket, and ends with its one session.
  const [greeting] = await once(spawn(program, args).stdout, 'data');
  return new vscode.DebugAdapterServer(Number(/:(\d+)\s/.exec(greeting)[1]), '127.0.0.1');
}

function next(event, isWanted) {
  return new Promise((resolve) => {
    const listener = event((item) => {
      if (!isWanted(item)) return;
      listener.dispose();
      resolve();
    });
  });
}

async function untilStop(action) {
  const stopped = next(debug.onDidChangeActiveStackItem, (item) => item instanceof vscode.DebugStackFrame);
  await action();
  await stopped;
}

let meter;

const CALLS = {
  async start(configuration, path, lines) {
    debug.removeBreakpoints(debug.breakpoints);
    const places = lines.map(
      (line) => new vscode.Location(vscode.Uri.file(path), new vscode.Position(line, 0)),
    );
    debug.addBreakpoints(places.map((place) => new vscode.SourceBreakpoint(place)));
    await untilStop(async () => {
      if (!(await debug.startDebugging(undefined, configuration)))
        throw new Error('Debugging did not start.');
    });
  },
  resume: (how) => untilStop(() => commands.executeCommand(`workbench.action.debug.${how}`)),
  async end() {
    if (!debug.activeDebugSession) return;
    const ended = next(debug.onDidChangeActiveDebugSession, (session) => !session);
    await debug.stopDebugging();
    await ended;
  },
  stop() {
    const { threadId, frameId } = debug.activeStackItem;
    return { threadId, frameId };
  },
  ask: (request, args) => debug.activeStackItem.session.customRequest(request, args),
  command: async (id, ...args) => String(await commands.executeCommand(id, ...args)),
  closeInspectors() {
    const { tabGroups } = vscode.window;
    const tabs = tabGroups.all.flatMap((group) => group.tabs);
    return tabGroups.close(tabs.filter(({ input }) => input instanceof vscode.TabInputCustom));
  },
  async read(uri) {
    const bytes = Buffer.from(await vscode.workspace.fs.readFile(vscode.Uri.parse(uri)));
    return bytes.length > 1024 ? createHash('sha256').update(bytes).digest('hex') : bytes.toString('hex');
  },
  version: async (uri) => (await vscode.workspace.fs.stat(vscode.Uri.parse(uri))).mtime,
  /** Notes the longest gap between the ticks of a timer. Processor time leaves out what other programs cause. */
  startMeter() {
    const now = () => {
      const { user, system } = process.cpuUsage();
      return { wall: performance.now(), processor: (user + system) / 1000 };
    };
    let last = now();
    const tick = () => {
      const [before, after] = [last, (last = now())];
      const gap = after.wall - before.wall;
      meter.wall = Math.max(meter.wall, gap);
      meter.busy = Math.max(meter.busy, Math.min(gap, after.processor - before.processor));
    };
    meter = { wall: 0, busy: 0, timer: setInterval(tick, 2) };
  },
  stopMeter() {
    clearInterval(meter.timer);
    return { wall: Math.round(meter.wall), busy: Math.round(meter.busy) };
  },
};

exports.activate = ({ subscriptions, extension }) => {
  for (const { type } of extension.packageJSON.contributes.debuggers)
    subscriptions.push(debug.registerDebugAdapterDescriptorFactory(type, { createDebugAdapterDescriptor }));
  const server = createServer(async (request, response) => {
    const [name, ...args] = await json(request);
    try {
      response.end(JSON.stringify({ result: await CALLS[name](...args) }));
    } catch (error) {
      response.end(JSON.stringify({ error: error.message }));
    }
  }).listen(process.env.BITSTREAM_TEST_SOCKET);
  subscriptions.push({ dispose: () => server.close() });
};
