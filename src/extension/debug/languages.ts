import { InputError } from '../../core/errors';
import { type Variable, fromBase64 } from './adapter';
import { type VariableData, type PausedFrame, Unfit, inMemory } from './variable-data';
import { locateInGo } from './go';
import { locateInNative } from './native';
import { locateByShape, notABuffer } from './structures';
import { addressIn, integerIn } from './value-text';

export interface Language {
  /** Finds the data of a variable, or throws `Unfit`. */
  locate(frame: PausedFrame, variable: Variable): Promise<VariableData>;
  /** Whether a variable keeps its type for life, so that the same name with another type is another variable. */
  readonly hasFixedTypes?: boolean;
  /**
   * Whether the adapter may keep the locals of only one frame at a time, as lldb-dap did before release 22. Listing
   * those of another frame would then make the Variables view show them in place of the selected frame's.
   */
  readonly listsOneFrameAtATime?: boolean;
}

const LANGUAGES: (Language & { adapter: RegExp; source: RegExp })[] = [
  {
    adapter: /lldb|gdb|^cpp/i,
    source: /\.(c|cc|cpp|cxx|h|hh|hpp|rs)$/i,
    locate: locateInNative,
    hasFixedTypes: true,
    listsOneFrameAtATime: true,
  },
  { adapter: /^go$|delve|dlv/i, source: /\.go$/, locate: locateInGo },
  { adapter: /python|debugpy/i, source: /\.py$/, locate: locateInPython },
  { adapter: /^(pwa-|node|chrome$|msedge$)/, source: /\.[cm]?[jt]sx?$/, locate: locateInJavaScript },
  {
    adapter: /java|kotlin|clr/i,
    source: /\.(java|kt|cs)$/,
    locate: (frame, variable) => locateByShape(frame, variable, false),
  },
];

const UNKNOWN: Language = {
  locate: (frame, variable) =>
    addressIn(variable.memoryReference) === undefined
      ? locateByShape(frame, variable, false)
      : locateInNative(frame, variable),
};

/** Anyone may register an adapter under any type, so the frame's file decides when the type says nothing. */
export function languageOf(adapterType: string, file: string): Language {
  return (
    LANGUAGES.find(({ adapter }) => adapter.test(adapterType)) ??
    LANGUAGES.find(({ source }) => source.test(file)) ??
    UNKNOWN
  );
}

/** js-debug's memory reference is the data of a typed array, an ArrayBuffer or a DataView. */
async function locateInJavaScript(frame: PausedFrame, variable: Variable): Promise<VariableData> {
  const { adapter, id } = frame;
  const { memoryReference, evaluateName, value } = variable;
  if (memoryReference === undefined) {
    if (variable.type === 'Array' || variable.variablesReference === 0)
      return locateByShape(frame, variable, false);
    throw notABuffer(variable, [variable]);
  }
  const [, bits = 8, count] =
    /^(?:Buffer|ArrayBuffer|DataView|[A-Za-z]+(\d+)(?:Clamped)?Array)\((\d+)\)/.exec(value) ?? [];
  if (count !== undefined) return inMemory(adapter, memoryReference, (Number(count) * Number(bits)) / 8);
  const size = evaluateName && integerIn((await adapter.evaluate(`(${evaluateName}).byteLength`, id)).value);
  if (typeof size !== 'bigint') throw notABuffer(variable);
  return inMemory(adapter, memoryReference, Number(size));
}

/** debugpy has no `readMemory` and lists no elements of `bytes`, so the program itself spells them out. */
async function locateInPython({ adapter, id }: PausedFrame, variable: Variable): Promise<VariableData> {
  const { evaluateName, type } = variable;
  if (evaluateName === undefined) throw new Unfit('cannot be reached by an expression in this frame.');
  // A program may well have a variable named `bytes`.
  const builtin = (name: string): string => `__import__("builtins").${name}`;
  const isList = type === 'list' || type === 'tuple';
  const view = `${builtin('memoryview')}(${isList ? `${builtin('bytes')}(${evaluateName})` : `(${evaluateName})`})`;
  const text = async (expression: string): Promise<string> =>
    (await adapter.evaluate(expression, id, 'clipboard')).value.replace(/^(['"])(.*)\1$/s, '$2');

  const described = await text(`"{0.nbytes} {0.c_contiguous} {0.format}".format(${view})`).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    return error.message;
  });
  // The answer may be an exception: a ValueError for a buffer that is gone, a TypeError for what never was one.
  if (!isList && described.includes('ValueError')) {
    throw new Unfit(
      described.includes('released memoryview')
        ? 'is a memoryview that has been released. Choose the object that it was a view of.'
        : `does not give its bytes: ${described}`,
    );
  }
  const [, size, isContiguous, format] = /^(\d+) (?:(True)|False) (.*)$/.exec(described) ?? [];
  if (size === undefined) {
    throw isList
      ? new Unfit(
          'holds something other than bytes from 0 to 255. For wider integers, inspect an array.array.',
        )
      : new Unfit(
          `has the type ${type}, which is not a buffer. Choose bytes, a bytearray, a memoryview or an array.`,
        );
  }
  if (/^[@=<>!]?[OPzZ&]$|^&/.test(format)) throw new Unfit('holds pointers, not numbers.');
  const bytes =
    isContiguous && /^[@=<>!]?[bBhHiIlLqQ]$/.test(format) ? `${view}.cast("B")` : `${view}.tobytes()`;
  return {
    size: Number(size),
    read: async (offset, count) =>
      fromBase64(
        await text(`__import__("base64").b64encode(${bytes}[${offset}:${offset + count}]).decode()`),
      ),
  };
}
