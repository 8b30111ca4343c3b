import * as vscode from 'vscode';
import { FIRST_LIST, FIRST_WINDOWS } from '../document/first-view';
import type { ViewAction, ViewState } from '../protocol';
import { caveats } from './debug/caveats';
import { showError } from './feedback';
import type { InspectorDocument } from './inspector-document';
import type { Services } from './services';
import { type Notification, ViewChannel } from './view-channel';

export type ViewEvent = Extract<Notification, { type: 'state' | 'hover' | 'svg' }>;

/** One editor tab on a document, and where its user is. */
export class InspectorView implements vscode.Disposable {
  state: ViewState = { ref: FIRST_LIST, markedLists: [] };
  private readonly events = new vscode.EventEmitter<ViewEvent>();
  readonly onEvent = this.events.event;
  private readonly channel: ViewChannel;
  private readonly subscriptions: vscode.Disposable[];
  /** Actions that wait for the page to load; undefined once it has. */
  private waiting: ViewAction[] | undefined = [];

  constructor(
    readonly document: InspectorDocument,
    readonly panel: vscode.WebviewPanel,
    services: Services,
  ) {
    this.channel = new ViewChannel(
      panel,
      [document],
      services,
      (message) => void this.handle(message).catch(showError),
    );
    void this.channel.answerEarly('summary', {});
    void this.channel.answerEarly('stream', { ref: FIRST_LIST });
    void this.channel.answerEarly('windows', FIRST_WINDOWS);
    this.subscriptions = [
      this.channel,
      this.events,
      document.onDidChange((change) => change === 'notice' && this.postNotice()),
      caveats.onDidChange(() => this.postNotice()),
      panel.onDidChangeViewState(() => panel.visible || (this.waiting ??= [])),
    ];
  }

  perform(action: ViewAction): void {
    if (this.waiting) this.waiting.push(action);
    else this.channel.post({ type: 'action', action });
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  private postNotice(): void {
    this.channel.post({ type: 'notice', text: this.document.notice ?? caveats.of(this.document.uri) });
  }

  private async handle(message: Notification): Promise<void> {
    if (message.type === 'ready') {
      const actions = this.waiting ?? [];
      this.waiting = undefined;
      this.postNotice();
      for (const action of actions) this.perform(action);
    } else if (message.type === 'command') {
      const { command, spec, scope } = message;

      await vscode.commands.executeCommand(
        `bitstream.${command}`,
        { spec, ...scope, isWholeFile: scope && !scope.lists },
        this,
      );
    } else if (message.type === 'chooseLayout') {
      await this.document.chooseLayout(message.choice);
    } else if (message.type === 'inspectAnyway') {
      await this.document.changePreference({ anyway: true });
    } else {
      if (message.type === 'state') this.state = message.state;
      this.events.fire(message);
    }
  }
}
