import * as vscode from 'vscode';
import { InputError } from '../core/errors';
import { parseBackupId } from './backup';
import { asPlainText, showError, withProgress } from './feedback';
import { InspectorDocument } from './inspector-document';
import { InspectorView, type ViewEvent } from './inspector-view';
import { type Services, VIEW_TYPE } from './services';
import { nameOf, suggestUri } from './uris';
import type { RemoteDocument } from './worker-client';

type EditEvent = vscode.CustomDocumentEditEvent<InspectorDocument>;

/** The open documents and their views, under either view type. */
export class InspectorProvider implements vscode.Disposable {
  readonly views = new Set<InspectorView>();
  private readonly emitters: vscode.Disposable[] = [];
  private readonly viewEvents = new vscode.EventEmitter<{ view: InspectorView; event: ViewEvent }>();
  readonly onViewEvent = this.viewEvents.event;
  private readonly documents = new Set<InspectorDocument>();
  /** Bytes that wait in the worker for their untitled editor to open. */
  private readonly arriving = new Map<string, RemoteDocument>();
  private readonly settingListener = vscode.workspace.onDidChangeConfiguration((change) => {
    if (change.affectsConfiguration('bitstream.layouts')) void this.applyLayoutSetting().catch(showError);
  });

  constructor(private readonly services: Services) {}

  get activeView(): InspectorView | undefined {
    return [...this.views].find(({ panel }) => panel.active);
  }

  /** What VS Code calls for one view type. It must hear only of edits to the documents that it opened under that type. */
  createEditor(): vscode.CustomEditorProvider<InspectorDocument> {
    const edits = new vscode.EventEmitter<EditEvent>();
    this.emitters.push(edits);
    return {
      onDidChangeCustomDocument: edits.event,
      openCustomDocument: async (uri, context) => {
        const document = await this.openDocument(uri, context);
        // VS Code takes either kind of event at any time, though its types ask for a choice.
        document.history.onEvent((event) => edits.fire({ ...event, document } as EditEvent));
        return document;
      },
      resolveCustomEditor: (document, panel) => this.openView(document, panel),
      saveCustomDocument: (document, token) =>
        withProgress(`Saving ${nameOf(document.uri)}`, (options) => document.save(options), { token }),
      saveCustomDocumentAs: (document, destination, token) =>
        withProgress(`Saving ${nameOf(destination)}`, (options) => document.saveAs(destination, options), {
          token,
        }),
      revertCustomDocument: (document) => document.revert(),
      backupCustomDocument: (document, { destination }, token) => document.backup(destination, token),
    };
  }

  /** Opens a file in the inspector, or brings it to the front. */
  async show(uri: vscode.Uri, column?: vscode.ViewColumn): Promise<InspectorView> {
    const viewsOn = (): InspectorView[] =>
      [...this.views].filter(({ document }) => document.uri.toString() === uri.toString());
    const viewColumn = column ?? viewsOn().at(0)?.panel.viewColumn;
    await vscode.commands.executeCommand(
      'vscode.openWith',
      uri,
      viewsOn().at(0)?.panel.viewType ?? VIEW_TYPE,
      { viewColumn, preview: false },
    );
    const view = viewsOn().find(({ panel }) => panel.active) ?? viewsOn().at(0);
    if (!view) throw new InputError(`${nameOf(uri)} did not open in the inspector.`);
    return view;
  }

  /** Opens bytes that the worker holds as an unsaved file beside the active editor, which takes them over. */
  async showUntitled(remote: RemoteDocument, name: string): Promise<InspectorView> {
    // The path is what the Save dialog will offer.
    const path = suggestUri(this.activeView?.document.uri, name)?.path ?? name;
    let uri = vscode.Uri.from({ scheme: 'untitled', path });
    for (let copy = 2; isOpenInATab(uri); copy++)
      uri = uri.with({ path: path.replace(/(\.\w+)?$/, `-${copy}$1`) });
    this.arriving.set(uri.toString(), remote);
    const view = await this.show(uri, vscode.ViewColumn.Beside);
    view.document.markNew();
    return view;
  }

  private async openDocument(
    uri: vscode.Uri,
    { backupId, untitledDocumentData }: vscode.CustomDocumentOpenContext,
  ): Promise<InspectorDocument> {
    const key = uri.toString();
    const arrived = this.arriving.get(key);
    this.arriving.delete(key);
    const document = new InspectorDocument(uri, this.services, arrived);
    try {
      if (backupId !== undefined) await document.restore(parseBackupId(backupId));
      else if (!document.isUntitled) document.open();
      else if (!arrived)
        await document.remote.call('load', {
          origin: { kind: 'bytes', bytes: untitledDocumentData ?? new Uint8Array() },
          revision: 0,
          preference: {},
        });
    } catch (error) {
      document.dispose();
      throw error;
    }
    this.documents.add(document);
    document.onDidChange((change) => {
      if (change === 'closed') this.documents.delete(document);
      if (change === 'bytes' || change === 'layout') void this.publishContext();
      if (change === 'conflict') void this.askToReload(document).catch(showError);
    });
    return document;
  }

  private async openView(document: InspectorDocument, panel: vscode.WebviewPanel): Promise<void> {
    const view = new InspectorView(document, panel, this.services);
    this.views.add(view);
    view.onEvent((event) => this.viewEvents.fire({ view, event }));
    panel.onDidChangeViewState(() => void this.publishContext());
    panel.onDidDispose(() => {
      this.views.delete(view);
      view.dispose();
    });
    await this.services.pages.show(panel.webview, 'editor');
    void this.publishContext(view);
  }

  dispose(): void {
    for (const part of [...this.emitters, this.viewEvents, this.settingListener]) part.dispose();
  }

  /** Lets the menus show a command only where it applies. */
  private async publishContext(view = this.activeView): Promise<void> {
    const document = view?.document;
    const summary = await document?.ready
      .then(() => document.remote.call('summary', {}))
      .catch(() => undefined);
    if (!view || !this.views.has(view) || (this.activeView ?? view) !== view) return;
    const keys = {
      hasLists: summary?.format !== undefined,
      isContainer: summary?.isNative,
      isEditable: summary?.isEditable,
      takesTerms: summary?.terms !== undefined,
    };
    for (const [key, value] of Object.entries(keys))
      void vscode.commands.executeCommand('setContext', `bitstream.${key}`, value);
  }

  private async askToReload({ uri }: InspectorDocument): Promise<void> {
    const reload = 'Reload and Discard My Edits';
    const question = asPlainText(`${nameOf(uri)} has changed on disk, and has unsaved edits here.`);
    if ((await vscode.window.showWarningMessage(question, reload, 'Keep My Edits')) !== reload) return;
    await this.show(uri);
    await vscode.commands.executeCommand('workbench.action.files.revert');
  }

  private async applyLayoutSetting(): Promise<void> {
    for (const document of this.documents.values()) {
      const preference = this.services.layouts.preferenceFor(document.uri);
      if (preference.origin !== 'chosen' && !document.history.isDirty)
        await document.changePreference({ choice: undefined, ...preference });
    }
  }
}

/** A restored tab has no document until it is first shown, but its name is taken all the same. */
function isOpenInATab(uri: vscode.Uri): boolean {
  const inputs = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.map(({ input }) => input));
  return inputs.some(
    (input) => input instanceof vscode.TabInputCustom && input.uri.toString() === uri.toString(),
  );
}
