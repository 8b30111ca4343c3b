// How each program of test/fixtures/debugger/programs is built and launched, and what its variables hold.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PROJECT_ROOT, run } from '../../scripts/run';
import { debugpy, delve, javaDebug, lldbDap } from './tools';

const FIXTURES = join(PROJECT_ROOT, 'test/fixtures/debugger');

/** Bytes in hex, or the refusal. With a number, the variable has no length and that many bytes are asked for. */
export type Expected = string | RegExp | [length: number, string | RegExp] | Flagged;

/** Bytes that come with a banner. */
interface Flagged {
  readonly bytes: string;
  readonly caveat: RegExp;
}

export interface Program {
  readonly title: string;
  readonly file: string;
  /** Builds the program into a folder, and returns its launch configuration. */
  prepare(source: string, folder: string): Promise<{ type: string; adapter?: string[] }>;
  /** At the first stop, by expression. */
  readonly holds: Record<string, Expected>;
  /** The variable that the line of the first stop changes, and its bytes before and after. */
  readonly growing?: [name: string, before: string, after: string];
}

export interface Launch {
  /** `adapter` is the command line of an adapter that VS Code does not bring. */
  readonly configuration: { type: string; adapter?: string[] };
  readonly source: string;
  /** The lines marked `stop:`, from 0. */
  readonly stops: number[];
}

const builds = mkdtempSync(join(tmpdir(), 'bitstream-debuggees-'));
process.on('exit', () => rmSync(builds, { recursive: true, force: true }));
const launches = new Map<Program, Launch>();

/** Builds a program on first use. */
export async function launchOf(program: Program): Promise<Launch> {
  if (!launches.has(program)) {
    const folder = mkdtempSync(join(builds, 'program-'));
    const source = join(FIXTURES, 'programs', program.file);
    const configuration = {
      name: program.title,
      request: 'launch',
      ...(await program.prepare(source, folder)),
    };
    const lines = readFileSync(source, 'utf8').split('\n');
    const stops = lines.flatMap((line, at) => (line.includes(' stop: ') ? [at] : []));
    launches.set(program, { configuration, source, stops });
  }
  return launches.get(program)!;
}

const CODEWORDS = 'b80605';
const GROWN = CODEWORDS + '01'.repeat(100);
const WORDS = '0100000004030201ffffffff';
const LONGS = '0100000000002000ffffffffffffffff';
const SHORTS = '01000302';
const REAL = '000000000000f83f';
const LARGE = '03'.repeat(16_000_000);

const CUT_LIST = { bytes: '01'.repeat(24), caveat: /may be cut short: LLDB gives at most 24 elements/ };

function series(count: number, width: number, valueAt: (index: number) => number): string {
  const bytes = Buffer.alloc(count * width);
  for (let at = 0; at < count; at++) bytes.writeUIntLE(valueAt(at), at * width, width);
  return bytes.toString('hex');
}

function native(compiler: string, flags: string[], more = () => ({})): Program['prepare'] {
  return async (source, folder) => {
    const program = join(folder, 'program');
    await run(compiler, ['-g', ...flags, source, '-o', program]);
    return { type: 'lldb-dap', adapter: [lldbDap()], program, ...more() };
  };
}

function rustFormatters() {
  const folder = join(
    execFileSync('rustc', ['--print', 'sysroot'], { encoding: 'utf8' }).trim(),
    'lib/rustlib/etc',
  );
  return {
    initCommands: [
      `command script import ${folder}/lldb_lookup.py`,
      `command source ${folder}/lldb_commands`,
    ],
  };
}

const RUST: Record<string, Expected> = {
  slice: '0203',
  reference: '01020304',
  array: '070809',
  array_reference: '070809',
  boxed: '0506',
  pointer: [3, '010203'],
  empty: '',
  words: WORDS,
  longs: LONGS,
  long_slice: LONGS.slice(16),
  mutable: SHORTS,
  text: '61c3b1',
  blank: '',
  'writer.out': '0708',
  view: 'c3b1',
  'encoder.out': '0708',
  encoder: /Choose the member/,
  nested: /not (numbers|a buffer)/,
  pairs: /not (numbers|a buffer)/,
};

export const C: Program = {
  title: 'C under lldb-dap',
  file: 'buffers.c',
  prepare: native('gcc', []),
  holds: {
    array: 'b80605b18c0d',
    pointer: [6, 'b80605b18c0d'],
    aliased: [2, '05b1'],
    untyped: [3, CODEWORDS],
    text: [3, 'b8067a'],
    whole: [6, 'b80605b18c0d'],
    'array[4]': '8c0d',
    'array[6]': /lies outside array/,
    'pointer[1]': [2, '0605'],
    'aliased[0]': [2, '05b1'],
    'grid[1][0]': '0304',
    'grid[1]': '0304',
    words: WORDS,
    longs: LONGS,
    long_pointer: [16, LONGS],
    reals: `${REAL}0000000000000440`,
    'rows[1]': [3, CODEWORDS],
    'writer.data': [3, CODEWORDS],
    'out->inline_bytes': '010203',
    'packet->payload': [2, '0708'],
    'pointer + 1': [2, '0605'],
    '*pointer': [3, CODEWORDS],
    '&number': [4, '07000000'],
    global: '0908',
    indirect: /points to another pointer/,
    grid: /holds uint8_t\[2\], not numbers/,
    rows: /holds uint8_t \*, not numbers/,
    writer: /Choose the member/,
    out: /Choose the member/,
    number: /is not a buffer/,
    null: /null is null/,
    dangling: [4, /not readable/],
    missing: /missing has no value here.*undeclared identifier/,
  },
};

/** Stops in a callee of the function that has the arrays. */
export function varyingArrays(optimisation: string): Program {
  return {
    title: `gcc ${optimisation}`,
    file: 'varying.c',
    prepare: native('gcc', [optimisation]),
    holds: {},
  };
}

export const GO: Program = {
  title: 'Go under Delve',
  file: 'buffers.go',
  async prepare(source, folder) {
    const program = join(folder, 'program');
    await run('go', ['build', '-gcflags=-N -l', '-o', program, source]);
    return { type: 'go', adapter: [await delve(), 'dap', '--listen', '127.0.0.1:0'], mode: 'exec', program };
  },
  growing: ['slice', CODEWORDS, GROWN],
  holds: {
    part: '06',
    array: '070809',
    pointer: '070809',
    slicePointer: '06',
    null: '',
    empty: '',
    named: '0405',
    ids: '07000000',
    words: WORDS,
    longs: LONGS,
    ints: 'feffffffffffffff',
    signed: 'b806',
    text: 'b8007a',
    'nested[0]': '0102',
    'encoder.out': '0708',
    'slice[1:]': '0605',
    '&slice[1]': [2, '0605'],
    global: '0908',
    many: series(5000, 4, (at) => at),
    large: LARGE,
    nowhere: /is nil/,
    reals: /holds float64, not integers/,
    nested: /not integers/,
    table: /is not a buffer/,
    encoder: /Choose the member/,
    missing: /missing has no value here/,
  },
};

export const PROGRAMS: Program[] = [
  C,
  {
    title: 'C++ under lldb-dap',
    file: 'buffers.cpp',
    prepare: native('g++', ['-std=c++20']),
    growing: ['vector', CODEWORDS, GROWN],
    holds: {
      reference: CODEWORDS,
      pointer: CODEWORDS,
      'vector.data()': [2, 'b806'],
      empty: '',
      reserved: '',
      words: WORDS,
      longs: LONGS,
      typed: '01ff',
      'nested[0]': '0102',
      array: SHORTS,
      span: '0605',
      small: 'b8007a',
      text: '78'.repeat(2000),
      blank: '',
      text_reference: 'b8007a',
      view: '007a',
      wide: '6100000062000000',
      deque: `02${'01'.repeat(600)}`,
      list: '010203',
      long_list: CUT_LIST,
      forward: CUT_LIST,
      chain: CUT_LIST,
      short_deque: '01'.repeat(24),
      'deque[510]': /others of deque are not known to follow it/,
      'list[1]': /others of list are not known to follow it/,
      '*in_deque': /not known to follow it/,
      '*in_vector': [3, CODEWORDS],
      'vector[1]': '0605',
      'plain[1]': '0203',
      varying: [100, series(100, 1, (at) => at)],
      cursor_reference: [2, '0203'],
      plain_reference: '010203',
      'encoders[1].out': '09',
      shared: CODEWORDS,
      owned: [3, '040506'],
      'encoder.out': '0708',
      large: LARGE,
      flags: /holds bool|not an integer/,
      nested: /not numbers/,
      triples: /holds Triple, not numbers/,
      map: /not numbers/,
      null: /null is null/,
    },
  },
  {
    title: 'Rust under lldb-dap',
    file: 'buffers.rs',
    prepare: native('rustc', []),
    growing: ['vector', CODEWORDS, GROWN],
    holds: { ...RUST, deque: /is not a buffer/ },
  },
  {
    title: "Rust under lldb-dap, with Rust's formatters",
    file: 'buffers.rs',
    prepare: native('rustc', [], rustFormatters),
    holds: { ...RUST, vector: CODEWORDS, deque: '010203', 'nested[0]': '0102', long_text: '78'.repeat(1000) },
  },
  GO,
  {
    title: 'Python under debugpy',
    file: 'buffers.py',
    prepare: async (program) => ({
      type: 'debugpy',
      adapter: ['python3', await debugpy()],
      program,
      console: 'internalConsole',
    }),
    growing: ['growing', CODEWORDS, GROWN],
    holds: {
      data: CODEWORDS,
      view: '0605',
      strided: '000204',
      empty: '',
      words: WORDS,
      longs: LONGS,
      reals: REAL,
      foreign: SHORTS,
      numbers: CODEWORDS,
      'encoder.out': '0708',
      'text.encode()': '616263',
      many: series(100_000, 1, (at) => at % 251),
      large: LARGE,
      released: /released is a memoryview that has been released/,
      closed: /closed does not give its bytes.*mmap closed/,
      wide: /other than bytes from 0 to 255/,
      text: /type str, which is not a buffer/,
      number: /type int, which is not a buffer/,
      nothing: /is not a buffer/,
      missing: /missing has no value here.*NameError/,
    },
  },
  {
    title: 'Node.js under js-debug',
    file: 'buffers.js',
    prepare: async (program) => ({ type: 'node', program, runtimeExecutable: process.execPath }),
    growing: ['buffer', CODEWORDS, GROWN],
    holds: {
      part: '0203',
      empty: '',
      words: WORDS,
      longs: LONGS,
      signed: 'b806',
      reals: REAL,
      whole: '070809',
      view: '08',
      numbers: CODEWORDS,
      many: series(5000, 1, (at) => at % 251),
      'encoder.out': '0708',
      'buffer.subarray(1)': '0605',
      large: LARGE,
      wide: /has 300 at index 1, which is not a byte/,
      text: /is not a buffer/,
      nothing: /is null/,
      encoder: /Choose the member/,
      missing: /missing has no value here/,
    },
  },
  {
    title: 'Java under java-debug',
    file: 'Buffers.java',
    async prepare(source, folder) {
      await run('javac', ['-g', '-d', folder, source]);
      const adapter = ['java', '-cp', await javaDebug(), join(FIXTURES, 'JavaAdapter.java'), source];
      return {
        type: 'java',
        adapter,
        mainClass: 'Buffers',
        classPaths: [folder],
        console: 'internalConsole',
      };
    },
    growing: ['bytes', CODEWORDS, `${CODEWORDS}0000`],
    holds: {
      empty: '',
      shorts: '0100feff',
      words: WORDS,
      longs: LONGS,
      'nested[0]': '0102',
      'encoder.out': '0708',
      many: series(5000, 1, (at) => at % 251),
      nothing: /is null/,
      reals: /holds double/,
      nested: /not numbers/,
      encoder: /Choose the member/,
      missing: /missing has no value here/,
    },
  },
];
