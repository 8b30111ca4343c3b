// The requests that we make of a debug adapter: https://microsoft.github.io/debug-adapter-protocol/specification
import * as v from 'valibot';
import { InputError, messageOf } from '../../core/errors';
import { addressIn } from './value-text';

/** Sends one request to the adapter, and returns the body of its answer. */
export type Ask = (request: string, args: object) => PromiseLike<unknown>;

/** Adapters say "none" with null, an empty text or by leaving the field out. */
const optionalText = v.pipe(
  v.nullish(v.string(), ''),
  v.transform((text) => text || undefined),
);
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const DESCRIPTION = {
  type: optionalText,
  memoryReference: optionalText,
  variablesReference: v.nullish(v.number(), 0),
  indexedVariables: v.fallback(v.nullish(count, 0), 0),
};

export const VARIABLE = v.object({
  ...DESCRIPTION,
  name: v.string(),
  value: v.nullish(v.string(), ''),
  evaluateName: optionalText,
});
export type Variable = v.InferOutput<typeof VARIABLE>;

const STACK_FRAME = v.object({
  id: v.number(),
  name: v.string(),
  instructionPointerReference: optionalText,
  source: v.nullish(v.object({ path: optionalText, name: optionalText })),
});
export type StackFrame = v.InferOutput<typeof STACK_FRAME>;

const SCOPE = v.object({
  name: v.string(),
  variablesReference: v.number(),
  expensive: v.nullish(v.boolean()),
});

const ANSWERS = {
  evaluate: v.object({ ...DESCRIPTION, result: v.nullish(v.string(), '') }),
  variables: v.object({ variables: v.array(VARIABLE) }),
  scopes: v.object({ scopes: v.array(SCOPE) }),
  stackTrace: v.object({ stackFrames: v.array(STACK_FRAME) }),
  readMemory: v.nullish(v.object({ address: optionalText, data: optionalText }), {}),
};

const MAX_STACK_FRAMES = 500;
const OUTER_SCOPE = /global|static|module|script|register/i;

export class Adapter {
  /**
   * Whether the adapter has given a memory reference yet. VS Code does not pass an adapter's capabilities on, and
   * asking is not safe: old releases of lldb-dap exit on a request that they do not know.
   */
  hasMemory = false;
  /** The stack that was last asked for. */
  private frames: StackFrame[] = [];

  constructor(
    /** The `type` of the launch configuration. */
    readonly type: string,
    private readonly ask: Ask,
  ) {}

  async stack(threadId: number): Promise<StackFrame[]> {
    const args = { threadId, startFrame: 0, levels: MAX_STACK_FRAMES };
    this.frames = (await this.request('stackTrace', args)).stackFrames;
    return this.frames;
  }

  /** The address of the instruction that a frame is at. Evaluating `$pc` is the last resort, as it runs a compiler. */
  async instructionOf(frameId: number): Promise<bigint | undefined> {
    const frame = this.frames.find(({ id }) => id === frameId);
    if (frame) return addressIn(frame.instructionPointerReference);
    return addressIn((await this.evaluate('$pc', frameId).catch(() => undefined))?.value);
  }

  /** The variables that a frame declares, innermost scope first. */
  async locals(frameId: number): Promise<Variable[]> {
    const { scopes } = await this.request('scopes', { frameId });
    const inner = scopes.filter(
      ({ name, expensive }) => !expensive && !OUTER_SCOPE.test(name.split(/[:(]/)[0]),
    );
    return (await Promise.all(inner.map((scope) => this.children(scope)))).flat();
  }

  /** The context `clipboard` asks for a value that is not cut short. */
  async evaluate(expression: string, frameId: number, context = 'watch'): Promise<Variable> {
    const { result, ...rest } = await this.request('evaluate', { expression, frameId, context });
    this.hasMemory ||= rest.memoryReference !== undefined;
    return { ...rest, name: expression, evaluateName: expression, value: result };
  }

  /** An adapter may ignore the page, or answer with less. */
  async children(
    { variablesReference }: { variablesReference: number },
    page?: { start: number; count: number; filter?: 'indexed' },
  ): Promise<Variable[]> {
    if (variablesReference <= 0) return [];
    const { variables } = await this.request('variables', { variablesReference, ...page });
    this.hasMemory ||= variables.some(({ memoryReference }) => memoryReference !== undefined);
    return variables;
  }

  /** The readable bytes from `offset` on, of at most `count`. */
  async readMemory(memoryReference: string, offset: number, count: number): Promise<Uint8Array> {
    const { address = '', data = '' } = await this.request('readMemory', { memoryReference, offset, count });
    const [base, first] = [addressIn(memoryReference), addressIn(address)];
    // An adapter may skip unreadable bytes, and answer with those that follow them.
    if (base !== undefined && first !== undefined && first > base + BigInt(offset)) return new Uint8Array();
    return fromBase64(data).subarray(0, count);
  }

  private async request<Name extends keyof typeof ANSWERS>(
    name: Name,
    args: object,
  ): Promise<v.InferOutput<(typeof ANSWERS)[Name]>> {
    let answer: unknown;
    try {
      answer = await this.ask(name, args);
    } catch (error) {
      throw new InputError(`The debugger says: ${gistOf(messageOf(error))}`);
    }
    const parsed = v.safeParse(ANSWERS[name], answer);
    if (!parsed.success) throw new InputError(`The debugger gave no valid answer to "${name}".`);
    return parsed.output;
  }
}

/** The line of a compiler's output or of a traceback that names the error. */
function gistOf(message: string): string {
  const lines = message.trim().split('\n');
  const line = lines.findLast((text) => /^\w*error\b/i.test(text)) ?? lines[0];
  return line.replace(/^error: (<user expression \d+>[\d:]+ )?/, '').replace(/\.?$/, '.');
}

export function fromBase64(text: string): Uint8Array {
  let binary: string;
  try {
    binary = atob(text);
  } catch {
    throw new InputError('The debugger sent bytes that are not valid base64.');
  }
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}
