import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, extname, isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { format } from 'node:util';
import { compileFunction } from 'node:vm';
import { name as LIBRARY } from '../../../package.json';
import type { SourceLine } from '../../core/bits/damage';
import { type Runner, type Stopped, type Tally, runWatched } from '../../core/codecs/plugin/runner';
import { constant } from '../../core/decode/state';
import { EncodeError, InputError } from '../../core/errors';
import { decodeText } from '../../core/text/decode-text';
import { describeFileError, describeSpecialFile } from '../file-errors';
import { fingerprintAt, statIfPresent } from '../file-source';
import type * as Compiler from './compile';
import { Watch } from './watch';

type Exports = Record<string, unknown>;
type Body = (...scope: unknown[]) => (this: unknown) => void;

const SCOPE = ['exports', 'require', 'module', '__filename', '__dirname', 'console', '$watch', '$module'];
const PRINTING = ['log', 'info', 'debug', 'warn', 'error', 'dir', 'table', 'trace'];

/** What a plugin can import from the library, whether or not that is installed. */
const LIBRARY_EXPORTS = {
  defineCodec: <Given>(given: Given): Given => given,
  constant,
  EncodeError,
  InputError,
};

export interface ModuleOptions {
  /** Takes what the plugin gives to `console`. */
  print(line: string): void;
  /** See `Watch`. */
  readonly pulse?: Int32Array;
}

/** A plugin's file and those that it imports by path. They are read once, and can be run any number of times. */
export class PluginModule implements Runner {
  /** The state in which each file was read, or found missing. */
  readonly fingerprints = new Map<string, string | undefined>();
  readonly watch: Watch;
  private readonly bodies = new Map<string, Body>();
  private lastThrown: { thrown: unknown; source: SourceLine } | undefined = undefined;

  constructor(
    readonly path: string,
    private readonly options: ModuleOptions,
  ) {
    this.watch = new Watch(options.pulse);
  }

  get hasChanged(): boolean {
    return [...this.fingerprints].some(([path, fingerprint]) => fingerprintAt(path) !== fingerprint);
  }

  /** The default export, or else all the exports. */
  run(print = this.options.print): unknown {
    const printer = (...parts: unknown[]): void => print(format(...parts));
    const output = { ...console, ...Object.fromEntries(PRINTING.map((name) => [name, printer])) };
    const exports = runWatched(this, { index: 0 }, () => this.evaluate(this.path, new Map(), output));
    return (exports as Exports | null | undefined)?.default ?? exports;
  }

  rerun(): unknown {
    return this.run(() => undefined);
  }

  enter(tally: Tally, given?: number): void {
    this.watch.enter(tally, given);
  }

  leave(): Stopped | undefined {
    return this.watch.leave();
  }

  locate(thrown: unknown): SourceLine | undefined {
    if (this.lastThrown && this.lastThrown.thrown === thrown) return this.lastThrown.source;
    const frames = thrown instanceof Error ? (thrown.stack?.split('\n') ?? []) : [];
    for (const frame of frames) {
      for (const path of this.fingerprints.keys()) {
        const line = parseInt(frame.split(`${path}:`).at(1) ?? '');
        if (line > 0) return { path, line };
      }
    }
    return undefined;
  }

  private evaluate(path: string, modules: Map<string, { exports: unknown }>, output: object): unknown {
    const known = modules.get(path);
    if (known) return known.exports;
    const module = { exports: {} };
    modules.set(path, module);
    const load = (specifier: string): unknown => {
      if (specifier === LIBRARY) return LIBRARY_EXPORTS;
      const native = createRequire(path);
      const isByPath = specifier.startsWith('.') || isAbsolute(specifier);
      const target = isByPath ? native.resolve(specifier) : '';
      return /^\.([cm]?js|json)$/.test(extname(target))
        ? this.evaluate(target, modules, output)
        : native(specifier);
    };
    const body = this.bodies.get(path) ?? this.compile(path);
    const scope = [
      module.exports,
      load,
      module,
      path,
      dirname(path),
      output,
      this.watch,
      this.helpersFor(path, load),
    ];
    body(...scope).call(module.exports);
    return module.exports;
  }

  private compile(path: string): Body {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- The parser is loaded on first use.
    const { compile } = require('./compile') as typeof Compiler;
    const text = this.read(path);
    try {
      const code = compile(extname(path) === '.json' ? `module.exports = ${text}` : text);
      const body = compileFunction(code, SCOPE, { filename: path }) as Body;
      this.bodies.set(path, body);
      return body;
    } catch (error) {
      const { loc, message } = error as SyntaxError & { loc?: { line: number } };
      if (!loc) throw error;
      const thrown = new SyntaxError(message.replace(/ \(\d+:\d+\)$/, ''));
      this.lastThrown = { thrown, source: { path, line: loc.line } };
      throw thrown;
    }
  }

  private read(path: string): string {
    this.fingerprints.set(path, fingerprintAt(path));
    try {
      const special = describeSpecialFile(statIfPresent(path));
      if (special) throw new Error(special);
      return decodeText(readFileSync(path));
    } catch (error) {
      throw new InputError(`Cannot read ${path}: ${describeFileError(error)}.`);
    }
  }

  /** What the compiled text calls as `$module`. */
  private helpersFor(path: string, load: (specifier: string) => unknown): object {
    const share = (exports: Exports, name: string, get: () => unknown): unknown =>
      Object.defineProperty(exports, name, { get, enumerable: true });
    return {
      meta: { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) },
      mark: (exports: Exports) => Object.defineProperty(exports, '__esModule', { value: true }),
      export: share,
      exportAll(exports: Exports, other: Exports): void {
        for (const name of Object.keys(other))
          if (name !== 'default' && !(name in exports)) share(exports, name, () => other[name]);
      },
      import(specifier: string, name?: string): unknown {
        const loaded = load(specifier) as Exports;
        if (name === undefined) return loaded;
        if (name === 'default' && !loaded.__esModule) return loaded;
        if (name in loaded) return loaded[name];
        throw new SyntaxError(`${specifier} has no export named ${name}`);
      },
      thrown: (line: number, thrown: unknown): unknown => {
        if (!(thrown instanceof Error)) this.lastThrown = { thrown, source: { path, line } };
        return thrown;
      },
    };
  }
}
