import * as v from 'valibot';
import * as vscode from 'vscode';
import type { SourceLine } from '../core/bits/damage';
import { InputError } from '../core/errors';
import type { PluginStatus } from '../document/plugins';
import { asPlainText, showError } from './feedback';
import type { WorkerClient } from './worker-client';

const SETTING = 'plugins';
/** Looking is a `stat` of each file, and unlike VS Code's watchers it misses nothing. */
const POLL_MS = 400;

const HOW_TO_LOAD = 'A codec of your own is loaded with "Bitstream: Load Codec…".';
const UNTRUSTED = 'A codec of your own runs only in a trusted workspace.';
const NO_NODE =
  'A codec of your own cannot be loaded here, where the extension runs in a browser without Node.js.';

/** The user's own codecs: the modules that the settings name, and no others, kept as they are on disk. */
export class Plugins implements vscode.Disposable {
  private statuses: readonly PluginStatus[] = [];
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private diagnostics: vscode.DiagnosticCollection | undefined = undefined;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private readonly subscriptions: vscode.Disposable[];
  private isDisposed = false;

  constructor(
    private readonly worker: WorkerClient,
    private readonly hasNode: boolean,
  ) {
    const update = (): void => void this.update().catch(showError);
    this.subscriptions = [
      this.changed,
      vscode.workspace.onDidChangeConfiguration(
        (change) => change.affectsConfiguration(`bitstream.${SETTING}`) && update(),
      ),
      vscode.workspace.onDidChangeWorkspaceFolders(update),
      vscode.workspace.onDidGrantWorkspaceTrust(update),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => this.uses(uri.fsPath) && update()),
    ];
    update();
  }

  /** Throws where no plugin may run. `uri` is where one is, or is to be. */
  requireLoadable(uri?: vscode.Uri): void {
    if (this.obstacle) throw new InputError(this.obstacle);
    if (uri && uri.scheme !== 'file')
      throw new InputError(
        'A codec of your own cannot be loaded from a virtual file system. Put it on a disk.',
      );
  }

  /** Names a module in the settings of its folder, or else in the user's, and loads it. Returns its codec's id. */
  async add(uri: vscode.Uri): Promise<string> {
    this.requireLoadable(uri);
    if (!namedModules().includes(uri.fsPath)) {
      const isInFolder = vscode.workspace.getWorkspaceFolder(uri) !== undefined;
      const settings = vscode.workspace.getConfiguration('bitstream', uri);
      const levels = settings.inspect(SETTING);
      const { WorkspaceFolder, Global } = vscode.ConfigurationTarget;
      const [earlier, path, target] = isInFolder
        ? [levels?.workspaceFolderValue, vscode.workspace.asRelativePath(uri, false), WorkspaceFolder]
        : [levels?.globalValue, uri.fsPath, Global];
      await settings.update(SETTING, [...pathsIn(earlier), path], target);
    }
    await this.update();
    const status = this.statuses.find(({ path }) => path === uri.fsPath);
    // A failure has been shown already.
    if (status?.id === undefined) throw new vscode.CancellationError();
    return status.id;
  }

  /** Opens a plugin at a line. A view may ask for no other file. */
  async show({ path, line }: SourceLine): Promise<void> {
    if (!this.uses(path)) return;
    const uri = vscode.Uri.file(path);
    const shown = vscode.window.visibleTextEditors.find(({ document }) => document.uri.fsPath === uri.fsPath);
    const selection = new vscode.Range(line - 1, 0, line - 1, 0);
    await vscode.window.showTextDocument(uri, {
      selection,
      viewColumn: shown?.viewColumn ?? vscode.ViewColumn.Beside,
    });
  }

  dispose(): void {
    this.isDisposed = true;
    clearTimeout(this.timer);
    for (const part of [...this.subscriptions, this.diagnostics]) part?.dispose();
  }

  private get obstacle(): string | undefined {
    return !this.hasNode ? NO_NODE : vscode.workspace.isTrusted ? undefined : UNTRUSTED;
  }

  private uses(path: string): boolean {
    return this.statuses.some((status) => status.path === path || status.files.includes(path));
  }

  private async update(): Promise<void> {
    const { obstacle } = this;
    const paths = obstacle ? [] : namedModules();
    const statuses = await this.worker.updatePlugins({ paths, advice: obstacle ?? HOW_TO_LOAD });
    clearTimeout(this.timer);
    if (this.isDisposed) return;
    if (paths.length > 0) this.timer = setTimeout(() => void this.update().catch(showError), POLL_MS);
    if (!statuses || statuses.length + this.statuses.length === 0) return;
    const earlier = this.statuses;
    this.statuses = statuses;
    this.showFailures(earlier);
    this.changed.fire();
  }

  private showFailures(earlier: readonly PluginStatus[]): void {
    this.diagnostics?.clear();
    for (const { path, id, failure } of this.statuses) {
      if (!failure) continue;
      const { message, source } = failure;
      const range = new vscode.Range(source.line - 1, 0, source.line - 1, Number.MAX_SAFE_INTEGER);
      this.diagnostics ??= vscode.languages.createDiagnosticCollection('bitstream');
      this.diagnostics.set(vscode.Uri.file(source.path), [new vscode.Diagnostic(range, message)]);
      // The files that use a codec show its failure. One that never loaded has no such place.
      const isTold = earlier.some((status) => status.path === path && status.failure?.message === message);
      if (id !== undefined || isTold) continue;
      vscode.window
        .showErrorMessage(asPlainText(message), 'Open It')
        .then((answer) => answer && this.show(source))
        .then(undefined, showError);
    }
  }
}

function pathsIn(setting: unknown): string[] {
  const parsed = v.safeParse(v.array(v.string()), setting);
  return parsed.success ? parsed.output : [];
}

/** The full paths that the setting names at any level. A relative one starts at its folder, or else at the first. */
function namedModules(): string[] {
  const folders = vscode.workspace.workspaceFolders?.map(({ uri }) => uri) ?? [];
  const resolve = (setting: unknown, folder: vscode.Uri | undefined): vscode.Uri[] =>
    pathsIn(setting).flatMap((path) => {
      if (/^([a-z]:)?[\\/]/i.test(path)) return vscode.Uri.file(path);
      return folder ? vscode.Uri.joinPath(folder, path.replaceAll('\\', '/')) : [];
    });
  const levelsAt = (scope?: vscode.Uri): ReturnType<vscode.WorkspaceConfiguration['inspect']> =>
    vscode.workspace.getConfiguration('bitstream', scope).inspect(SETTING);
  const { globalValue, workspaceValue } = levelsAt() ?? {};
  const uris = [
    ...[globalValue, workspaceValue].flatMap((setting) => resolve(setting, folders.at(0))),
    ...folders.flatMap((folder) => resolve(levelsAt(folder)?.workspaceFolderValue, folder)),
  ];
  return [...new Set(uris.filter(({ scheme }) => scheme === 'file').map(({ fsPath }) => fsPath))];
}
