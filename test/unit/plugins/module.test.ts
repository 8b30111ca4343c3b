import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { memorySource } from '../../../src/core/bits/source';
import { decodeStream } from '../../../src/core/decode/stream';
import { explainWindow, windowsOf } from '../../../src/core/decode/window';
import { rawStream } from '../../../src/core/layout/layout';
import { layoutOf } from '../../../src/core/layout/spec';
import { finish } from '../../../src/core/work';
import { StreamIndex } from '../../../src/document/stream-index';
import { loadPlugin } from '../../../src/node/plugins/load';
import { PluginModule } from '../../../src/node/plugins/module';
import { fieldsOf, valuesOf } from '../../support/codec-checks';
import { LONG_STEPS, STEPS, stepsList } from '../../support/plugins';
import { scratchFolder } from '../../support/programs';

/** Loads the first of the files, and returns a function that reads bytes with it. */
function load(files: string | Record<string, string | Uint8Array>) {
  const folder = scratchFolder();
  const entries = Object.entries(typeof files === 'string' ? { 'mine.js': files } : files);
  for (const [name, content] of entries) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  const { codec } = loadPlugin(new PluginModule(join(folder, entries[0][0]), { print: () => undefined }), []);
  return (bytes: ArrayLike<number>, count?: number) =>
    rawStream(layoutOf(codec), memorySource(Uint8Array.from(bytes)), { count });
}

const codecWith = (members: string) => `export default { id: 'x', ${members} };`;
const problemOf = (text: string, bytes = [1, 2, 3, 4]) => decodeStream(load(text)(bytes)).diagnostics[0];
const LIST = stepsList(3000);

describe("a plugin's module", () => {
  const commonJs = STEPS.replace('export default', 'module.exports =');
  const object = STEPS.replace('export default', 'const codec =');
  const forms: Record<string, Record<string, string | Uint8Array>> = {
    'an ES module in a CommonJS package': { 'a.js': STEPS, 'package.json': '{"type":"commonjs"}' },
    'CommonJS in a package of ES modules': { 'a.js': commonJs, 'package.json': '{"type":"module"}' },
    'an .mjs file': { 'a.mjs': STEPS },
    'a strict .cjs file': { 'a.cjs': `'use strict'\n${commonJs}` },
    'what TypeScript emits': { 'a.js': `exports.__esModule = true;${object}exports.default = codec;` },
    'a file from Windows': { 'a.js': `\ufeff#!/usr/bin/env node\n${STEPS}`.replaceAll('\n', '\r\n') },
    'a file in UTF-16': { 'a.js': Buffer.from(`\ufeff${STEPS}`, 'utf16le') },
    'a renamed export': { 'a.js': `export { codec as default }\n${object}` },
    'named exports': {
      'a.js': `${object}export const { id, state } = codec, header = codec.header\nexport function unit(r, s) { codec.unit(r, s) }`,
    },
    'an export in parentheses': { 'a.js': `${object}export /* default */ default(codec)` },
    'exports that are passed on': {
      'a.js': `export * from './b.js'; export { default } from './b.js'`,
      'b.js': STEPS,
    },
    'imports of every kind': {
      'a.mjs': `import { defineCodec } from 'bitstream-inspector';
        import * as path from 'node:path';
        import steps, { unused as alias } from './lib/b.cjs';
        import names from './names.json';
        import { same } from 'helper';
        const require = path.basename(import.meta.url), console = alias;
        export default defineCodec(same({ ...steps, id: names[require] }));`,
      'lib/b.cjs': `${commonJs} module.exports.unused = 1;`,
      'names.json': '{ "a.mjs": "steps" }',
      'node_modules/helper/index.js': 'exports.same = (given) => given;',
    },
  };
  for (const [title, files] of Object.entries(forms))
    it(`may be ${title}`, () => assert.deepEqual(valuesOf(load(files)(LIST.bytes)), LIST.values));

  it('may have a helper whose name is near that of a member', () => {
    const stream = load(codecWith('start: (r) => r.bits(8, "a"), unit(r) { r.emit(this.start(r)); }'))([5]);
    assert.deepEqual(valuesOf(stream), [5]);
  });

  it('means the same once its loops and functions are watched', () => {
    const stream = load(`const pair = () => ({ n: 1 }), twice = (x) => (y) => x + y
      function strict() { 'use strict'; return this === undefined }
      function empty(){}
      class Sum { total = 0; add(n) { this.total += n; return this } static of = () => new Sum }
      module.exports = { id: 'x', unit(r) {
        let n = r.bits(8, 'a'), i = 0
        outer: for (;;) for (const k in [0]) if (i++ > 1) break outer; else continue outer
        do n++
        while (false)
        while (i < 5) i++;for(;i<6;)i++
        try { throw(1, 7) } catch (caught) { n += caught }
        const sizes = new Array(2).length + Array(1, 2, 3).length + Array.from({ length: 1 }, empty).length
        r.emit(Sum.of().add(n).add(i).add(twice(pair().n)(sizes)).total + Number(strict()))
      } }`)([100]);
    assert.deepEqual(valuesOf(stream), [100 + 1 + 7 + 6 + 1 + 6 + 1]);
  });

  const refusals: [string, RegExp][] = [
    ['', /mine.js cannot be loaded. A plugin must export a codec/],
    ['export default {\n  id: 1,,\n};', /syntax error at mine.js:2/],
    ['module.exports = {\n\n  id: 1,,\n};', /syntax error at mine.js:3/],
    ['\nawait 1; export default {}', /syntax error at mine.js:2: await/],
    ['import {\n  a,\n} from "node:os";', /mine.js:1: node:os has no export named a/],
    ['import {\n  EOL,\n} from "node:os";\nnull.x;', /threw at mine.js:4: TypeError/],
    ['import "./gone.js";', /threw at mine.js:1: Error: Cannot find module '.\/gone.js'$/],
    [codecWith(''), /has no function unit/],
    [codecWith('async unit() {}'), /unit must be a function that is neither async/],
    [codecWith('unit() {}, order: "little"'), /order must be one of 'msb', 'lsb'/],
    [codecWith('unit() {}, readHeader() {}'), /member "readHeader". Did you mean "header"/],
    [codecWith('unit() {}, init() {}'), /member "init". Did you mean "header"/],
    [codecWith('unit() {}, bitOrder: "lsb"'), /member "bitOrder". Did you mean "order"/],
    [codecWith('unit() {}, encoder() {}'), /member "encoder". Did you mean "encode"/],
    [codecWith('unit() {}, state: 0'), /state must be an object/],
    [codecWith('unit() {}, state: { next() {} }'), /state cannot be copied.*state.next is a function/],
    [codecWith('unit() {}, options: { k: 3 }'), /option "k" must be like/],
    [
      codecWith('unit() {}, options: { gaps: { default: 1, choices: [1] } }'),
      /which every codec has already/,
    ],
    [codecWith('unit() {}, id: "vbyte"'), /Two codecs have the id "vbyte"/],
    [codecWith('unit() {}, id: "My Codec"'), /must be lower-case/],
  ];
  it('is refused with the cause, and the line where there is one', () => {
    for (const [text, message] of refusals) assert.throws(() => load(text), message);
  });
});

describe("a plugin's mistake", () => {
  it('is a problem at the bits being read, with its line, after the values so far', () => {
    const stream = load(STEPS.replace('r.emit(', 'if (r.index === 700) state.gone.x;\nr.emit('))(LIST.bytes);
    const { values, diagnostics } = decodeStream(stream);
    const [{ kind, index, span, source, message }] = diagnostics;
    const gap = fieldsOf([explainWindow(load(STEPS)(LIST.bytes), 700)]).findLast(
      ({ value }) => value === 700,
    )!;
    assert.deepEqual(
      [[...values], kind, index, span],
      [LIST.values.slice(0, 700), 'plugin', 700, gap.spans[0]],
    );
    assert.equal(source?.line, 10);
    assert.match(message, /^The codec steps threw at mine.js:10: TypeError: Cannot read/);
    assert.deepEqual(explainWindow(stream, 700).diagnostics, diagnostics);
  });

  it('is found in the file that holds it', () => {
    const files = {
      'a.js': `import { f } from './b.js';${codecWith('unit: f')}`,
      'b.js': 'export function f() {\n\n  throw "no";\n}',
    };
    assert.match(decodeStream(load(files)([1])).diagnostics[0].message, /threw at b.js:3: no\./);
  });

  const mistakes: [string, RegExp][] = [
    ['unit(r) { r.emit(r.bits(8, "a") / 2); }', /emitted 0.5, which is not an integer/],
    ['unit(r) { r.emit(r.bits(8, "a") * 2 ** 60); }', /is not exact. Beyond 2\^53, compute with bigints/],
    ['unit(r) { r.emit(BigInt(r.bits(8, "a")) << 64n); }', /does not fit 64 bits/],
    ['unit(r) { r.emitRun(0, 1e12); }', /limit of 4,194,304 values in one unit/],
    ['header(r) { r.emitRun(0, 300); }, unit() {}', /limit of 256 values in its header/],
    ['unit(r) { r.bits(undefined, "a"); }', /The width of "a" is undefined/],
    ['unit(r) { r.uint(16, "be", "a"); }', /byte order must be 'little' or 'big', not 'be'/],
    ['unit(r) { r.uint64(16, "a"); }', /byte order must be/],
    ['unit(r) { r.word(16); }', /byte order must be .*, not undefined/],
    ['unit(r) { r.word(16, "big").take("top", 4, "a"); }', /must be 'msb' or 'lsb', not 'top'/],
    ['unit(r) { r.unary(1, 64, "a"); }', /must be 'zeros' or 'ones', not 1/],
    ['unit(r) { r.unary("zeros", "a"); }', /longest run must be a number, not 'a'/],
    ['unit(r) { r.peekRun("zeros"); }', /must be 0 or 1, not 'zeros'/],
    ['unit(r) { throw r.damage("bad gap"); }', /takes three arguments/],
    ['unit(r) { r.emit([7]); }', /emitted an array/],
    ['unit(r) { r.emit(r.bits(4, "a"), r.bits(4, "b")); }', /r.emit takes one value/],
    ['unit(r) { return r.bits(8, "a"); }', /What unit returns is not used/],
    ['unit(r) { r.position = NaN; }', /moved to NaN/],
    ['header(r) { r.setCount(-1); }, unit() {}', /-1 is no count/],
    ['unit() {}', /neither read on nor emit/],
    ['unit(r) { r.bits(8, "a"); r.position = 0; }', /neither read on nor emit/],
    ['unit(r) { const f = () => f(); f(); }', /Maximum call stack/],
    [
      'unit(r) { new Array(r.bits(32, "n") * 100).fill(0); }',
      /Array of 1,690,906,000 elements takes too much memory/,
    ],
    ['state() { throw new Error("early"); }, unit() {}', /threw at mine.js:1: Error: early/],
  ];
  it('is named, whatever its kind', () => {
    for (const [members, message] of mistakes) assert.match(problemOf(codecWith(members)).message, message);
  });

  it('in a note leaves the view with sound fields', () => {
    const stream = load(
      codecWith('unit(r) { r.emit(r.bits(4) + r.bits(4, 7, { role: "flag", meaning: 5n, label: 1 })); }'),
    )([0x12]);
    const fields = JSON.parse(JSON.stringify(fieldsOf(stream))) as ReturnType<typeof fieldsOf>;
    assert.deepEqual(
      fields.map(({ name, role, meaning }) => `${name} ${role} ${meaning}`),
      ['bits payload 1', '7 payload 5'],
    );
  });
});

describe("a plugin's state", () => {
  const bytes = Array.from({ length: 3000 }, (_, at) => 1 + ((at * at) % 251));
  const hidden: Record<string, string> = {
    'a variable of the module': `let last = 0; ${codecWith('unit(r) { r.emit((last += r.bits(8, "a"))); }')}`,
    'a variable that only the header sets': `let base = 0; ${codecWith('header(r) { base = r.bits(8, "b"); }, unit(r) { r.emit(base + r.bits(8, "a")); }')}`,
    'a variable that each block sets': `let base = 0; ${codecWith('unit(r) { if (r.index % 128 === 0) base = r.bits(8, "b"); r.emit(base + r.bits(8, "a")); }')}`,
    'a member of this': codecWith('last: 0, unit(r) { r.emit((this.last += r.bits(8, "a"))); }'),
    'this.state': codecWith('state: { last: 0 }, unit(r) { r.emit((this.state.last += r.bits(8, "a"))); }'),
    'a closure': codecWith('unit: ((last) => (r) => r.emit((last += r.bits(8, "a"))))(0)'),
    'a variable that matters only late': `let last = 0; ${codecWith('unit(r) { last += r.bits(8, "a"); r.emit(r.index < 1500 ? 0 : last); }')}`,
  };
  for (const [place, text] of Object.entries(hidden)) {
    it(`is refused in ${place}, and from then on`, () => {
      const open = load(text);
      const index = new StreamIndex(open(bytes));
      const window = finish(index.windowAt(2000));
      assert.match(window.diagnostics[0].message, /keeps changing data outside its state/);
      assert.deepEqual(valuesOf(open(bytes)), []);
    });
  }

  it('is refused once it holds what cannot be copied', () => {
    const stream = load(
      codecWith('header(r, s) { s.seen = new (class Seen {})(); }, unit(r) { r.emit(r.bits(8, "a")); }'),
    )(bytes);
    assert.throws(() => valuesOf(stream), /state.seen is an instance of Seen/);
  });

  it('need not hold scratch buffers, caches and counters', () => {
    const stream = load(`const scratch = [], squares = new Map(); let calls = 0;
      ${codecWith(`unit(r) {
        calls++;
        scratch[0] = r.bits(8, 'a');
        if (!squares.has(scratch[0])) squares.set(scratch[0], scratch[0] ** 2);
        r.emit(squares.get(scratch[0]));
      }`)}`)(bytes);
    const explained = [...windowsOf(stream)].flatMap(({ values }) =>
      values.map(({ value }) => Number(value)),
    );
    assert.deepEqual(
      explained,
      bytes.map((byte) => byte ** 2),
    );
  });

  it('may hold two views of one buffer', () => {
    const stream = load(`const bytes = new Uint8Array(2);
      ${codecWith('state: { bytes, view: new DataView(bytes.buffer) }, unit(r, s) { s.bytes[r.index % 2] = r.bits(8, "a"); r.emit(s.view.getUint16(0)); }')}`);
    assert.deepEqual(valuesOf(stream([1, 2, 3])), [0x100, 0x102, 0x302]);
  });
});

describe('a plugin that is one long loop', () => {
  it('shows any window of a million values as short units do', () => {
    const { bytes, values } = stepsList(1_000_001);
    const [long, short] = [LONG_STEPS, STEPS].map((text) => new StreamIndex(load(text)(bytes)));
    for (const index of [300, 777_777, 1_000_000]) {
      const [found, expected] = [long, short].map((one) => finish(one.windowAt(index)));
      assert.equal(found.values.find((value) => value.index === index)?.value, String(values[index]));
      assert.deepEqual(fieldsOf([found]), fieldsOf([expected]));
    }
  });

  it('is not read once for each window when all of them are explained', () => {
    const reads = ((globalThis as { reads?: number[] }).reads = []);
    const windows = [
      ...windowsOf(
        load(LONG_STEPS.replace('r.setCount', 'reads.push(1); r.setCount'))(stepsList(30_000).bytes),
      ),
    ];
    delete (globalThis as { reads?: number[] }).reads;
    assert.equal(fieldsOf(windows).filter(({ name }) => name === 'gap').length, 30_000);
    assert.ok(windows.length > 100 && reads.length < 15, `${reads.length} readings`);
  });
});
