import * as vscode from 'vscode';

const texts = new Map<string, string>();
const changed = new vscode.EventEmitter<void>();

/** What the reader of a debugger's buffer must know about its bytes, by URI. Every view of it shows this as a banner. */
export const caveats = {
  onDidChange: changed.event,
  of: (uri: vscode.Uri): string | undefined => texts.get(uri.toString()),
  set(uri: vscode.Uri, ...sentences: (string | undefined)[]): void {
    const text = sentences.filter(Boolean).join(' ');
    if (text) texts.set(uri.toString(), text);
    else texts.delete(uri.toString());
    changed.fire();
  },
};
