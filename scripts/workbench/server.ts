import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { run } from '../run';
import { type Installation, type Release, installRelease } from './releases';

const STARTUP_TIMEOUT_MS = 120_000;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export type Settings = Record<string, unknown>;

export interface ServerOptions {
  /** The current release by default. */
  release?: Release;
  /** Packaged extensions to install into the server's own, empty extensions folder. */
  vsixFiles?: string[];
  /** Unpacked extensions to copy there. */
  extensionFolders?: string[];
  /** More environment variables for the extension host. */
  env?: Record<string, string>;
  /** More arguments for the server. */
  args?: string[];
}

const QUIET_SETTINGS: Settings = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.colorTheme': 'Default Dark Modern',
  'security.workspace.trust.enabled': false,
  'extensions.ignoreRecommendations': true,
  'chat.commandCenter.enabled': false,
  'chat.disableAIFeatures': true,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'git.enabled': false,
  // The web workbench saves automatically by default; desktop VS Code does not.
  'files.autoSave': 'off',
};

function waitForPort(server: ChildProcess): Promise<number> {
  return new Promise((succeed, fail) => {
    let output = '';
    const giveUp = (reason: string): void => fail(new Error(`The VS Code server ${reason}:\n${output}`));
    const read = (chunk: Buffer): void => {
      output = (output + chunk.toString()).slice(-10_000);
      const port = /listening on (\d+)\s/.exec(output)?.[1];
      if (port) succeed(Number(port));
    };
    server.stdout?.on('data', read);
    server.stderr?.on('data', read);
    server.on('error', fail);
    server.on('close', () => giveUp('stopped'));
    setTimeout(() => giveUp('did not start in time'), STARTUP_TIMEOUT_MS).unref();
  });
}

function killWithChildren(pid: number): void {
  if (process.platform === 'win32') {
    spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
    return;
  }
  try {
    process.kill(-pid, 'SIGKILL');
  } catch (error) {
    const wasGoneAlready = (error as NodeJS.ErrnoException).code === 'ESRCH';
    if (!wasGoneAlready) throw error;
  }
}

/** Node.js skips its `exit` listeners when a signal ends it, unless the signal is handled. */
function exitOnSignal(signal: NodeJS.Signals): void {
  process.exit(128 + constants.signals[signal]);
}

/** A real VS Code server on a free loopback port, behind a connection token, with data of its own. */
export class WorkbenchServer {
  /** Holds everything that the server writes. It is deleted by `stop`. */
  readonly tempFolder = realpathSync(mkdtempSync(join(tmpdir(), 'bitstream-workbench-')));
  private readonly token = randomUUID();
  private readonly dataFolder = join(this.tempFolder, 'server');
  private child: ChildProcess | undefined;
  private port = 0;

  static async start(options: ServerOptions = {}): Promise<WorkbenchServer> {
    const installation = await installRelease(options.release ?? 'current');
    const server = new WorkbenchServer();
    try {
      await server.launch(installation, options);
    } catch (error) {
      server.stop();
      throw error;
    }
    return server;
  }

  private constructor() {
    process.on('exit', this.stop);
    for (const signal of STOP_SIGNALS) process.on(signal, exitOnSignal);
  }

  get authority(): string {
    return `127.0.0.1:${this.port}`;
  }

  /** The address of the workbench, with the connection token. */
  url(query: Record<string, string> = {}): string {
    return `http://${this.authority}/?${new URLSearchParams({ tkn: this.token, ...query })}`;
  }

  /** Replaces the user settings. Every window of this server shares them, and follows a change. */
  writeSettings(settings: Settings): void {
    const path = join(this.dataFolder, 'data', 'User', 'settings.json');
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, JSON.stringify({ ...QUIET_SETTINGS, ...settings }, undefined, 2));
  }

  /** Ends the server and its extension hosts. Synchronous, so that it also works while Node.js exits. */
  readonly stop = (): void => {
    process.off('exit', this.stop);
    for (const signal of STOP_SIGNALS) process.off(signal, exitOnSignal);
    if (this.child?.pid) killWithChildren(this.child.pid);
    this.child = undefined;
    rmSync(this.tempFolder, { recursive: true, force: true, maxRetries: 5 });
  };

  private async launch({ node, entry }: Installation, options: ServerOptions): Promise<void> {
    const extensions = join(this.tempFolder, 'extensions');
    const commonArgs = [entry, '--server-data-dir', this.dataFolder, '--extensions-dir', extensions];
    // With an empty gallery the server looks nothing up on the network.
    const env = { ...process.env, ...options.env, EXTENSIONS_GALLERY: '{}' };

    for (const folder of options.extensionFolders ?? []) {
      cpSync(folder, join(extensions, basename(folder)), { recursive: true });
    }
    const installArgs = (options.vsixFiles ?? []).flatMap((file) => ['--install-extension', file]);
    if (installArgs.length > 0) await run(node, [...commonArgs, ...installArgs], { env });
    this.writeSettings({});

    // In a file, because other users of a machine can read a command line.
    const tokenFile = join(this.tempFolder, 'token');
    writeFileSync(tokenFile, this.token, { mode: 0o600 });
    const serveArgs = [
      ...['--host', '127.0.0.1', '--port', '0', '--connection-token-file', tokenFile],
      ...['--accept-server-license-terms', '--disable-telemetry', '--force-disable-user-env'],
      ...(options.args ?? []),
    ];
    // Detached, it leads a process group, which lets `stop` reach the extension hosts too.
    this.child = spawn(node, [...commonArgs, ...serveArgs], {
      env,
      detached: true,
      windowsHide: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    this.port = await waitForPort(this.child);
  }
}
