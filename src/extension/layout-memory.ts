import picomatch from 'picomatch/posix';
import * as v from 'valibot';
import * as vscode from 'vscode';
import type { RawChoice } from '../core/formats/raw';
import type { Preference } from '../document/reading';
import { RAW_CHOICE } from '../document/requests';
import { asPlainText } from './feedback';

const MAX_REMEMBERED = 500;

const SETTING_VALUE = v.union([
  v.pipe(
    v.string(),
    v.transform((spec) => ({ spec })),
  ),
  RAW_CHOICE,
]);

/** One choice for each of the files that a choice was last made for. */
class ChoicesByFile<Choice> {
  constructor(
    private readonly state: vscode.Memento,
    private readonly key: string,
    private readonly schema: v.GenericSchema<Choice>,
  ) {}

  get(uri: vscode.Uri): Choice | undefined {
    return this.entries().get(keyOf(uri));
  }

  async set(uri: vscode.Uri, choice: Choice | undefined): Promise<void> {
    if (uri.scheme === 'untitled') return;
    const entries = this.entries();
    entries.delete(keyOf(uri));
    if (choice) entries.set(keyOf(uri), choice);
    await this.state.update(this.key, [...entries].slice(-MAX_REMEMBERED));
  }

  private entries(): Map<string, Choice> {
    const stored = v.safeParse(v.array(v.tuple([v.string(), this.schema])), this.state.get(this.key));
    return new Map(stored.success ? stored.output : []);
  }
}

/** How to read each file: as the user last chose, else as the setting `bitstream.layouts` says. */
export class LayoutMemory {
  /** The URI of the file that names an index's lists. */
  readonly terms: ChoicesByFile<string>;
  private readonly layouts: ChoicesByFile<RawChoice>;

  constructor(state: vscode.Memento) {
    this.terms = new ChoicesByFile(state, 'terms', v.string());
    this.layouts = new ChoicesByFile<RawChoice>(state, 'layouts', RAW_CHOICE);
  }

  preferenceFor(uri: vscode.Uri): Preference {
    const isReadOnly = vscode.workspace.fs.isWritableFileSystem(uri.scheme) === false;
    const remembered = this.layouts.get(uri);
    if (remembered) return { choice: remembered, origin: 'chosen', isReadOnly };
    const choice = fromSetting(uri);
    return choice ? { choice, origin: 'setting', isReadOnly } : { isReadOnly };
  }

  remember(uri: vscode.Uri, choice: RawChoice | undefined): Promise<void> {
    return this.layouts.set(uri, choice);
  }
}

/** An earlier version of a file in Git is read as the file itself is. */
function keyOf(uri: vscode.Uri): string {
  return (uri.scheme === 'git' ? uri.with({ scheme: 'file', query: '' }) : uri).toString();
}

function fromSetting(uri: vscode.Uri): RawChoice | undefined {
  const file = vscode.Uri.parse(keyOf(uri));
  const globs = vscode.workspace
    .getConfiguration('bitstream', file)
    .get<Record<string, unknown>>('layouts', {});
  const path = vscode.workspace.asRelativePath(file, false).replaceAll('\\', '/');
  for (const [glob, value] of Object.entries(globs)) {
    if (glob === '' || !picomatch(glob.includes('/') ? glob : `**/${glob}`, { dot: true })(path)) continue;
    const choice = v.safeParse(SETTING_VALUE, value);
    if (choice.success) return choice.output;
    void vscode.window.showWarningMessage(
      `The setting bitstream.layouts has neither a spec nor { "spec": … } for ${asPlainText(glob)}.`,
    );
  }
  return undefined;
}
