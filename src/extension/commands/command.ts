import * as v from 'valibot';
import * as vscode from 'vscode';
import type { Scope } from '../../core/convert/scope';
import { InputError } from '../../core/errors';
import { MAIN_PART, type PartId } from '../../core/formats/parts';
import { natural } from '../../document/requests';
import { showError } from '../feedback';
import { InspectorView } from '../inspector-view';
import type { InspectorProvider } from '../provider';
import type { Services } from '../services';

const uri = v.pipe(
  v.union([v.string(), v.custom<vscode.Uri>((input) => input instanceof vscode.Uri)]),
  v.transform((input) =>
    typeof input !== 'string'
      ? input
      : /^\w[\w+.-]+:/.test(input)
        ? vscode.Uri.parse(input)
        : vscode.Uri.file(input),
  ),
);

/** The arguments that a keybinding or another extension may pass. docs/commands.md says which command takes which. */
const ARGUMENTS = v.partial(
  v.object({
    uri,
    other: uri,
    target: uri,
    lists: v.array(natural),
    from: natural,
    to: natural,
    isWholeFile: v.boolean(),
    part: v.string(),
    spec: v.string(),
    destination: v.picklist([
      'beside',
      'inPlace',
      'container',
      'raw',
      'hex',
      'base64',
      'bits',
      'c',
      'rust',
      'python',
    ]),
    format: v.picklist(['text', 'csv', 'json']),
    text: v.string(),
    column: v.string(),
    notation: v.string(),
    byte: natural,
    bit: v.pipe(natural, v.maxValue(7)),
    offset: natural,
    count: natural,
    length: natural,
    expression: v.string(),
  }),
);

export type Arguments = v.InferOutput<typeof ARGUMENTS>;

/** One run of a command. */
export interface Invocation {
  readonly services: Services;
  readonly provider: InspectorProvider;
  readonly args: Arguments;
  /** What VS Code passed, for menus that pass things of their own. */
  readonly raw: readonly unknown[];
  /** The inspector that the command is for: the one on `args.uri`, else the active one. */
  view(): Promise<InspectorView>;
}

export type Command = (invocation: Invocation) => Promise<unknown>;

export function register(
  name: string,
  command: Command,
  services: Services,
  provider: InspectorProvider,
): vscode.Disposable {
  return vscode.commands.registerCommand(`bitstream.${name}`, async (...raw: unknown[]) => {
    const [first, second] = raw;
    const sender = second instanceof InspectorView ? second : undefined;
    let isFromCaller = true;
    try {
      const args = argumentsOf(first);
      isFromCaller = !sender && !(first instanceof vscode.Uri) && Object.keys(args).length > 0;
      const view = async (): Promise<InspectorView> => {
        const active = sender ?? provider.activeView;
        const found =
          args.uri && args.uri.toString() !== active?.document.uri.toString()
            ? await provider.show(args.uri)
            : active;
        if (!found) throw new InputError('Open a file in the Bitstream Inspector first.');
        await found.document.ready;
        return found;
      };
      return await command({ services, provider, args, raw, view });
    } catch (error) {
      // A caller that passes arguments gets the failure; a person gets a message.
      if (isFromCaller && !(error instanceof vscode.CancellationError)) throw error;
      showError(error);
      return undefined;
    }
  });
}

function argumentsOf(first: unknown): Arguments {
  if (first instanceof vscode.Uri) return { uri: first };
  const parsed = v.safeParse(ARGUMENTS, first ?? {});
  if (parsed.success) return parsed.output;
  const [issue] = parsed.issues;
  throw new InputError(
    `The argument ${v.getDotPath(issue) ?? 'of the command'} is not valid: ${issue.message}.`,
  );
}

/** What the arguments name; failing that the selection, the marked lists, or the list in view. */
export function scopeOf({ state }: InspectorView, args: Arguments): Scope {
  const { lists, from, to, isWholeFile } = args;
  if (from !== undefined && to !== undefined && from > to)
    throw new InputError(`The range ends at ${to}, before it starts at ${from}.`);
  if (isWholeFile) return {};
  if ((lists ?? from ?? to) !== undefined) return { lists: lists ?? [state.ref.list], from, to };
  if (state.selection) return { lists: [state.ref.list], ...state.selection };
  return {
    lists:
      state.markedLists.length > 0
        ? state.markedLists.toSorted((left, right) => left - right)
        : [state.ref.list],
  };
}

export function partOf({ state }: InspectorView, args: Arguments): PartId {
  return args.part ?? state.ref.part ?? MAIN_PART;
}
