import { InputError, messageOf } from '../../core/errors';
import type { Adapter, StackFrame, Variable } from './adapter';
import { type VariableData, type BytesRead, Unfit, elementsOf, readBytes } from './variable-data';
import { type Language, languageOf } from './languages';
import { addressIn, indexIn, namesIn, pathOf } from './value-text';

/** The thread and the frame that the user is looking at. */
export interface Stop {
  readonly threadId: number;
  readonly frameId: number;
}

/** What the user chose: an expression, or a row of the Variables view with the expression of its parent. */
export type Choice = string | { readonly variable: Variable; readonly parent?: string };

/** The call in which an expression had the meaning that the user chose. */
interface Home {
  readonly threadId: number;
  readonly frame: StackFrame;
  /** The number of frames below it, which tells the calls of a recursive function apart. */
  readonly depth: number;
  /** Whether the expression means the same in other functions of the file. */
  readonly isGlobal: boolean;
}

const MAX_FRAMES_COMPARED = 50;

/**
 * A variable that is looked up afresh at each stop, since its data may move. It is looked up in the function where
 * it was chosen, even from within a callee: the same name elsewhere is another variable.
 */
export class Followed {
  private constructor(
    private readonly adapter: Adapter,
    private readonly language: Language,
    readonly name: string,
    private readonly variable: Variable,
    private readonly home: Home | undefined,
    /** How many local variables had a name that the expression uses. */
    private readonly declarations: number,
  ) {}

  /** Also returns where the data is at this stop. */
  static async start(adapter: Adapter, stop: Stop, choice: Choice): Promise<[Followed, VariableData]> {
    const { threadId, frameId } = stop;
    const locals = await adapter.locals(frameId).catch(() => []);
    const stack = await adapter.stack(threadId).catch((): StackFrame[] => []);
    const frame = stack.find(({ id }) => id === frameId) ?? (await frameWith(adapter, stack, locals));
    const variable =
      typeof choice === 'string'
        ? await lookUp(adapter, frameId, choice.trim(), locals)
        : await identify(adapter, frameId, choice, locals);
    const expression = variable.evaluateName ?? '';
    const followed = new Followed(
      adapter,
      languageOf(adapter.type, fileOf(frame ?? stack[0])),
      variable.evaluateName ?? variable.name,
      variable,
      frame && {
        threadId,
        frame,
        depth: stack.length - 1 - stack.indexOf(frame),
        isGlobal: isGlobal(expression, locals),
      },
      countDeclarations(expression, locals),
    );
    return [followed, await followed.naming(followed.language.locate({ adapter, id: frameId }, variable))];
  }

  /** Where the data is at a later stop. */
  locate(stop: Stop): Promise<VariableData> {
    return this.naming(this.find(stop));
  }

  read(
    source: VariableData,
    length: number | undefined,
    onProgress: (fraction: number) => void,
  ): Promise<BytesRead> {
    return this.naming(readBytes(source, this.name, length, onProgress));
  }

  private async find(stop: Stop): Promise<VariableData> {
    const { adapter, home, language } = this;
    const expression = this.variable.evaluateName;
    if (expression === undefined || !home)
      throw new Unfit('cannot be found again after a step. Inspect it anew.');
    const id = await this.frameAt(stop, home, expression);
    const mayList = id === stop.frameId || !language.listsOneFrameAtATime;
    const locals = mayList ? await adapter.locals(id).catch(() => undefined) : undefined;
    const declarations = locals ? countDeclarations(expression, locals) : this.declarations;
    if (declarations < this.declarations) throw new Unfit('is out of scope.');
    if (declarations > this.declarations) throw new Unfit('is hidden by another variable of the same name.');
    const variable = await lookUp(adapter, id, expression, locals ?? []);
    if (language.hasFixedTypes && this.variable.type && variable.type !== this.variable.type)
      throw new Unfit('is hidden by another variable of the same name.');
    return language.locate({ adapter, id }, variable);
  }

  private async frameAt(stop: Stop, home: Home, expression: string): Promise<number> {
    const { adapter } = this;
    let stack: StackFrame[] = [];
    for (const threadId of new Set([home.threadId, stop.threadId])) {
      stack = await adapter.stack(threadId).catch(() => []);
      const isHome = (frame?: StackFrame): boolean =>
        frame?.name === home.frame.name && fileOf(frame) === fileOf(home.frame);
      const frame = [stack.at(-1 - home.depth), ...stack].find(isHome);
      if (frame) return frame.id;
    }
    const active = stack.find(({ id }) => id === stop.frameId) ?? stack.at(0);
    const isNear = home.isGlobal && active && fileOf(active) === fileOf(home.frame);
    if (isNear && isGlobal(expression, await adapter.locals(active.id))) return active.id;
    throw new Unfit(`is out of scope: it belongs to ${home.frame.name}, which is not on the call stack.`);
  }

  private naming<Result>(work: Promise<Result>): Promise<Result> {
    return work.catch((error: unknown) => {
      if (error instanceof Unfit) throw new InputError(`${this.name} ${error.message}`);
      throw error instanceof InputError
        ? new InputError(`${this.name} cannot be read. ${error.message}`)
        : error;
    });
  }
}

function fileOf(frame: StackFrame | undefined): string {
  return frame?.source?.path ?? frame?.source?.name ?? '';
}

/** Delve numbers its frames anew in each answer, so one can be recognised only by its variables. */
async function frameWith(
  adapter: Adapter,
  stack: StackFrame[],
  locals: Variable[],
): Promise<StackFrame | undefined> {
  const print = (variables: Variable[]): string =>
    JSON.stringify(variables.map(({ name, value }) => [name, value]));
  for (const frame of stack.slice(0, MAX_FRAMES_COMPARED))
    if (print(await adapter.locals(frame.id).catch(() => [])) === print(locals)) return frame;
  return undefined;
}

/** Of two variables with one name, LLDB shows `name @ file:line` and Delve the hidden one as `(name)`. */
function countDeclarations(expression: string, locals: Variable[]): number {
  const names = namesIn(expression);
  const declared = locals.map(({ name }) => name.replace(/^\((.*)\)$| @ .*$/, '$1'));
  return declared.filter((name) => names.includes(name)).length;
}

/** A name that is not a local variable may still be a member of `this`. */
function isGlobal(expression: string, locals: Variable[]): boolean {
  const hasThis = locals.some(({ name, value }) => name === 'this' && !/^(undefined|global)/.test(value));
  return !hasThis && countDeclarations(expression, locals) === 0;
}

/** Not every adapter can evaluate: Java's needs a project for it. */
async function lookUp(
  adapter: Adapter,
  frameId: number,
  expression: string,
  locals: Variable[],
): Promise<Variable> {
  try {
    return await adapter.evaluate(expression, frameId);
  } catch (error) {
    const variable = await walk(adapter, expression, locals);
    if (variable) return variable;
    throw new InputError(`${expression} has no value here. ${messageOf(error)}`);
  }
}

async function walk(adapter: Adapter, expression: string, locals: Variable[]): Promise<Variable | undefined> {
  const [root, ...steps] = pathOf(expression) ?? [];
  let variable = locals.find(({ name }) => name === root);
  for (const step of steps) {
    const index = indexIn(step);
    // An array has no members, and listing it whole could take minutes.
    if (!variable || (index === undefined && variable.indexedVariables > 0)) return undefined;
    variable =
      index === undefined
        ? (await adapter.children(variable)).find(({ name }) => name === step)
        : (await elementsOf(adapter, variable, index, 1)).at(0);
  }
  return variable && { ...variable, evaluateName: expression };
}

/**
 * The clicked variable, with an expression only if that leads back to it. An adapter's `evaluateName` may name an
 * inner variable that hides this one, and LLDB's is not valid for an element of a container.
 */
async function identify(
  adapter: Adapter,
  frameId: number,
  { variable, parent }: Exclude<Choice, string>,
  locals: Variable[],
): Promise<Variable> {
  const { name, evaluateName = name, memoryReference, type, value } = variable;
  const index = indexIn(name);
  const fromParent = parent && (index === undefined ? `${parent}.${name}` : `${parent}[${index}]`);
  for (const candidate of new Set([evaluateName, fromParent])) {
    // An expression with an address in it would go on reading the old place after the data has moved.
    if (!candidate || /0x[\da-f]{6}/i.test(candidate)) continue;
    const expression = candidate.replace(/(\.|->)(_M_impl\._M_start|__begin_)->(?=\[)/g, '');
    const found = await lookUp(adapter, frameId, expression, locals).catch(() => undefined);
    if (!found) continue;
    const [address, foundAddress] = [addressIn(memoryReference), addressIn(found.memoryReference)];
    const isSame =
      address !== undefined && foundAddress !== undefined
        ? address === foundAddress && (type ?? found.type) === found.type
        : // An adapter may print one value in two ways, for a watch and for a variable.
          ['', found.value].includes(value) ||
          (await walk(adapter, expression, locals).catch(() => undefined))?.value === value;
    if (isSame) return { ...found, memoryReference: found.memoryReference ?? memoryReference };
  }
  return { ...variable, evaluateName: undefined };
}
