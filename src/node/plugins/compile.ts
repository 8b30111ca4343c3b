// Turns a module's text into the body of a function, line for line. The build makes a file of its own from this,
// so that no one who does not use plugins loads a JavaScript parser.
import { type AnyNode, type Function as FunctionNode, type Pattern, type Program, parse } from 'acorn';

/** Runs in every turn of a loop and every call, so that no plugin can keep its watch from looking. */
const TICK = '--$watch.fuel<0&&$watch.look()';

const ALLOCATOR = /^((Big)?(Uint|Int|Float)\d+(Clamped)?Array|Array(Buffer)?|Buffer)$/;

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/**
 * The body takes `exports`, `require`, `$watch` and `$module`. ES modules are rewritten because Node.js picks their
 * syntax by the nearest package.json, loads them only asynchronously, and can never load one anew.
 * Throws a `SyntaxError` with `loc`.
 */
export function compile(source: string): string {
  const text = source.replace(/^#!/, '//');
  const program = parseEither(text);
  const rewriter = new Rewriter(text);
  rewriter.visit(program);
  const prologue = program.sourceType === 'module' ? `'use strict';${rewriter.exported.join('')}` : '';
  // An inner function, in which the module may declare a `require` or a `console` of its own.
  return `return function(){${prologue}${rewriter.result()}\n}`;
}

function parseEither(text: string): Program {
  const failures: { pos: number }[] = [];
  for (const sourceType of ['script', 'module'] as const) {
    try {
      const allowReturnOutsideFunction = sourceType === 'script';
      return parse(text, { ecmaVersion: 'latest', sourceType, allowReturnOutsideFunction, locations: true });
    } catch (error) {
      failures.push(error as { pos: number });
    }
  }
  throw failures[0].pos > failures[1].pos ? failures[0] : failures[1];
}

class Rewriter {
  /** Statements that define the exports before anything runs, as a module's are. */
  readonly exported = ['$module.mark(exports);'];
  private readonly edits: Edit[] = [];

  constructor(private readonly text: string) {}

  result(): string {
    let [result, done] = ['', 0];
    for (const { start, end, text } of this.edits.sort((left, right) => left.start - right.start)) {
      result += this.text.slice(done, start) + text + this.text.slice(start, end).replace(/[^\n]/g, '');
      done = end;
    }
    return result + this.text.slice(done);
  }

  /** Edits at one place keep their order, so each node opens before its children and closes after them. */
  visit(node: AnyNode): void {
    const closing = this.rewriteModuleSyntax(node) ?? this.instrument(node);
    for (const child of Object.values(node).flat() as unknown[]) if (isNode(child)) this.visit(child);
    if (closing) this.edits.push(closing);
  }

  private instrument(node: AnyNode): Edit | undefined {
    switch (node.type) {
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
      case 'WhileStatement':
      case 'DoWhileStatement':
        return this.wrap(node.body, `{${TICK};`, '}');
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return this.tickAtStart(node);
      case 'ThrowStatement':
        // What is not an Error carries no line of its own.
        return this.wrap(node.argument, ` $module.thrown(${node.loc?.start.line},(`, '))');
      case 'NewExpression':
      case 'CallExpression': {
        // One call can ask for gigabytes, with no turn of a loop in between.
        const {
          callee,
          arguments: [first],
        } = node;
        const isStatic = callee.type === 'MemberExpression' && /^(from|alloc)/.test(nameOf(callee.property));
        const name = nameOf(isStatic ? callee.object : callee);
        const isSize = ALLOCATOR.test(name) && (node.arguments.length === 1 || (isStatic && first));
        return isSize && first.type !== 'SpreadElement'
          ? this.wrap(first, `$watch.size('${name}',(`, '))')
          : undefined;
      }
      default:
        return undefined;
    }
  }

  private tickAtStart({ body }: FunctionNode): Edit | undefined {
    if (body.type !== 'BlockStatement') return this.wrap(body, `(${TICK},`, ')');
    // 'use strict' must stay first.
    const start = body.body.findLast((statement) => 'directive' in statement)?.end ?? body.start + 1;
    this.edits.push({ start, end: start, text: `;${TICK};` });
    return undefined;
  }

  private rewriteModuleSyntax(node: AnyNode): Edit | undefined {
    const replace = (text: string, end = node.end): undefined =>
      void this.edits.push({ start: node.start, end, text });
    const quoted = (name: AnyNode): string => JSON.stringify(nameOf(name));
    const load = (source: AnyNode): string => `$module.import(${quoted(source)})`;
    const share = (name: string, value: string): unknown =>
      this.exported.push(`$module.export(exports,${name},()=>${value});`);

    switch (node.type) {
      case 'ImportDeclaration': {
        const bindings = node.specifiers.map((one) => {
          if (one.type === 'ImportNamespaceSpecifier') return `${one.local.name}=${load(node.source)}`;
          const name = one.type === 'ImportSpecifier' ? quoted(one.imported) : '"default"';
          return `${one.local.name}=$module.import(${quoted(node.source)},${name})`;
        });
        return replace(bindings.length > 0 ? `const ${bindings.join()};` : `${load(node.source)};`);
      }
      case 'ExportAllDeclaration':
        if (node.exported) share(quoted(node.exported), load(node.source));
        return replace(node.exported ? ';' : `$module.exportAll(exports,${load(node.source)});`);
      case 'ExportNamedDeclaration': {
        const { declaration, specifiers, source } = node;
        for (const { local, exported } of specifiers)
          share(quoted(exported), source ? `${load(source)}[${quoted(local)}]` : nameOf(local));
        if (!declaration) return replace(';');
        const declared =
          'id' in declaration ? [declaration.id] : declaration.declarations.map(({ id }) => id);
        for (const name of declared.flatMap(namesIn)) share(JSON.stringify(name), name);
        return replace('', declaration.start);
      }
      case 'ExportDefaultDeclaration': {
        const { declaration } = node;
        const name = declaration.type.endsWith('Declaration') && 'id' in declaration && declaration.id?.name;
        share('"default"', name || '$default');
        // Up to the keywords' end, since a parenthesis may stand before the declaration.
        const keywords = /^export(\s|\/\*[^]*?\*\/|\/\/.*)+default/.exec(
          this.text.slice(node.start, declaration.start),
        );
        replace(name ? '' : 'const $default=', node.start + (keywords?.[0].length ?? 0));
        return { start: node.end, end: node.end, text: ';' };
      }
      case 'MetaProperty':
        return node.meta.name === 'import' ? replace('$module.meta') : undefined;
      default:
        return undefined;
    }
  }

  private wrap({ start, end }: AnyNode, before: string, after: string): Edit {
    this.edits.push({ start, end: start, text: before });
    return { start: end, end, text: after };
  }
}

function isNode(member: unknown): member is AnyNode {
  return typeof (member as Partial<AnyNode> | null | undefined)?.type === 'string';
}

function nameOf(node: AnyNode): string {
  return node.type === 'Identifier' ? node.name : node.type === 'Literal' ? String(node.value) : '';
}

function namesIn(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'ObjectPattern':
      return pattern.properties.flatMap((one) => namesIn(one.type === 'Property' ? one.value : one));
    case 'RestElement':
      return namesIn(pattern.argument);
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    default:
      return [];
  }
}
