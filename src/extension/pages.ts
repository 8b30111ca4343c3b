import * as vscode from 'vscode';

/** Makes the HTML of a webview. Nothing from a file is ever part of it. */
export class Pages {
  private readonly folder: vscode.Uri;
  private bundle: Promise<string[]> | undefined = undefined;

  constructor(extensionUri: vscode.Uri) {
    this.folder = vscode.Uri.joinPath(extensionUri, 'dist', 'webview');
  }

  /** The script and the styles are inlined: fetching them would cost the first paint two round trips. */
  async show(webview: vscode.Webview, page: 'editor' | 'diff'): Promise<void> {
    webview.options = { enableScripts: true, localResourceRoots: [this.folder] };
    const [script, styles] = await (this.bundle ??= Promise.all([
      this.read('main.js'),
      this.read('main.css'),
    ]));
    const nonce = crypto.randomUUID().replaceAll('-', '');
    const font = webview.asWebviewUri(vscode.Uri.joinPath(this.folder, 'codicon.ttf')).toString();
    const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; font-src ${webview.cspSource}; base-uri 'none'; form-action 'none'`;
    webview.html = `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="UTF-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Bitstream Inspector</title>
    <style nonce="${nonce}">${styles.replace(/\.\/codicon\.ttf[^")]*/, () => font)}</style>
  </head>
  <body>
    <div id="root" data-page="${page}"></div>
    <script nonce="${nonce}">${script}</script>
  </body>
</html>`;
  }

  private async read(name: string): Promise<string> {
    return new TextDecoder().decode(
      await vscode.workspace.fs.readFile(vscode.Uri.joinPath(this.folder, name)),
    );
  }
}
