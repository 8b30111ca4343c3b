import * as vscode from 'vscode';

/** Makes the HTML of a webview. Nothing from a file is ever part of it. */
export class Pages {
  private readonly bundle: Promise<string[]>;

  constructor(
    extensionUri: vscode.Uri,
    private readonly state: vscode.Memento,
  ) {
    const folder = vscode.Uri.joinPath(extensionUri, 'dist', 'webview');
    this.bundle = Promise.all(
      ['main.js', 'main.css'].map((name) => readText(vscode.Uri.joinPath(folder, name))),
    );
    // `show` reports the failure.
    this.bundle.catch(() => undefined);
  }

  /** New pages open at the scale that was last chosen in any. */
  async rememberZoom(zoom: number): Promise<void> {
    await this.state.update('zoom', zoom);
  }

  /** The script and the styles are inlined: fetching them would cost the first paint two round trips. */
  async show(webview: vscode.Webview, page: 'editor' | 'diff'): Promise<void> {
    webview.options = { enableScripts: true, localResourceRoots: [] };
    const [script, styles] = await this.bundle;
    const nonce = crypto.randomUUID().replaceAll('-', '');
    const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'`;
    webview.html = `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="UTF-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Bitstream Inspector</title>
    <style nonce="${nonce}">${styles}</style>
  </head>
  <body>
    <div id="root" data-page="${page}" data-zoom="${Number(this.state.get('zoom'))}"></div>
    <script nonce="${nonce}">${script}</script>
  </body>
</html>`;
  }
}

export async function readText(uri: vscode.Uri): Promise<string> {
  return new TextDecoder().decode(await vscode.workspace.fs.readFile(uri));
}
