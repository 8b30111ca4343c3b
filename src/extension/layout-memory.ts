import picomatch from 'picomatch/posix';
import * as v from 'valibot';
import * as vscode from 'vscode';
import { InputError } from '../core/errors';
import type { IndexChoice } from '../core/formats/home-made';
import type { Preference } from '../document/reading';
import { RAW_CHOICE } from '../document/requests';
import { asPlainText } from './feedback';
import { beside, nameOf, pathFrom, stemOf } from './uris';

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
  private readonly layouts: ChoicesByFile<IndexChoice>;

  constructor(state: vscode.Memento) {
    this.terms = new ChoicesByFile(state, 'terms', v.string());
    this.layouts = new ChoicesByFile<IndexChoice>(state, 'layouts', RAW_CHOICE);
  }

  preferenceFor(uri: vscode.Uri): Preference {
    const isReadOnly = vscode.workspace.fs.isWritableFileSystem(uri.scheme) === false;
    const remembered = this.layouts.get(uri);
    if (remembered) return { choice: remembered, origin: 'chosen', isReadOnly };
    const choice = fromSetting(uri);
    return choice ? { choice, origin: 'setting', isReadOnly } : { isReadOnly };
  }

  /** A choice that was made for another file, as before Save As, keeps the lexicon that it had there. */
  remember(uri: vscode.Uri, choice: IndexChoice | undefined, madeFor = uri): Promise<void> {
    const lexicon = lexiconOf(madeFor, { choice });
    const moved = choice && lexicon && { ...choice, lexicon: pathFrom(uri, lexicon) ?? choice.lexicon };
    return this.layouts.set(uri, moved ?? choice);
  }

  /** Puts a choice first in the setting of the file's workspace folder, so that no wider glob hides it. */
  async share(uri: vscode.Uri, choice: IndexChoice): Promise<void> {
    if (!vscode.workspace.getWorkspaceFolder(uri))
      throw new InputError(
        `${nameOf(uri)} lies in no folder of the workspace, so its settings cannot name it.`,
      );
    const settings = vscode.workspace.getConfiguration('bitstream', uri);
    const path = relativePathOf(uri).replace(/[*?!+@|()[\]{}]/g, '\\$&');
    // A glob without a slash matches in every folder.
    const glob = path.includes('/') ? path : `./${path}`;
    const earlier = Object.entries(settings.inspect<object>('layouts')?.workspaceFolderValue ?? {});
    const entries = [[glob, choice], ...earlier.filter(([other]) => other !== glob)] as const;
    await settings.update('layouts', Object.fromEntries(entries), vscode.ConfigurationTarget.WorkspaceFolder);
  }
}

export function lexiconOf(uri: vscode.Uri, { choice }: Preference): vscode.Uri | undefined {
  if (choice?.lexicon === undefined) return undefined;
  const lexicon = beside(uri, choice.lexicon);
  if (uri.scheme !== 'git') return uri.query === '' ? lexicon : undefined;
  // Git names the file in the query, beside the version. An earlier index needs the lexicon of its own time.
  const query = v.safeParse(v.pipe(v.string(), v.parseJson(), v.looseObject({})), uri.query);
  const path = lexicon.with({ scheme: 'file' }).fsPath;
  return query.success ? lexicon.with({ query: JSON.stringify({ ...query.output, path }) }) : undefined;
}

function relativePathOf(uri: vscode.Uri): string {
  return vscode.workspace.asRelativePath(uri, false).replaceAll('\\', '/');
}

/** An earlier version of a file in Git is read as the file itself is. */
function keyOf(uri: vscode.Uri): string {
  return (uri.scheme === 'git' ? uri.with({ scheme: 'file', query: '' }) : uri).toString();
}

/** In the setting, a star in a lexicon's path stands for the file's name without its extension. */
function withOwnLexicon(choice: IndexChoice, file: vscode.Uri): IndexChoice {
  const { lexicon } = choice;
  return lexicon === undefined ? choice : { ...choice, lexicon: lexicon.replace('*', () => stemOf(file)) };
}

function fromSetting(uri: vscode.Uri): IndexChoice | undefined {
  const file = vscode.Uri.parse(keyOf(uri));
  const globs = vscode.workspace
    .getConfiguration('bitstream', file)
    .get<Record<string, unknown>>('layouts', {});
  const path = relativePathOf(file);
  for (const [glob, value] of Object.entries(globs)) {
    if (glob === '' || !picomatch(glob.includes('/') ? glob : `**/${glob}`, { dot: true })(path)) continue;
    const choice = v.safeParse(SETTING_VALUE, value);
    if (choice.success) return withOwnLexicon(choice.output, file);
    void vscode.window.showWarningMessage(
      `The setting bitstream.layouts has neither a spec nor { "spec": … } for ${asPlainText(glob)}.`,
    );
  }
  return undefined;
}
