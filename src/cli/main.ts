import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { DamagedInputError, InputError, messageOf } from '../core/errors';
import { withBytesAsFile } from './bytes';
import { addCheck } from './commands/check';
import { addCodecs } from './commands/codecs';
import { addCompare } from './commands/compare';
import { addDecode } from './commands/decode';
import { addDetect } from './commands/detect';
import { addDiff } from './commands/diff';
import { addEncode } from './commands/encode';
import { addExplain } from './commands/explain';
import { addInfo } from './commands/info';
import { addLists } from './commands/lists';
import { addQuery } from './commands/query';
import { addPluginOption, blameStoppedPlugin } from './plugins';
import { blameGuesses } from './print';
import { STATUS_BAD_DATA, STATUS_UNUSABLE } from './status';
import { superviseIfNeeded } from './supervise';
import { ClosedPipe, flush, printableLine, write, writeError } from './terminal';

const COMMANDS = [
  addCodecs,
  addEncode,
  addDecode,
  addInfo,
  addLists,
  addExplain,
  addDetect,
  addCheck,
  addCompare,
  addDiff,
  addQuery,
];

const HELP = `
A file is a container (what encode writes), another program's index, or a raw stream
(encoded bytes that do not name their codec). The file - is standard input.
A spec names a layout, which is a codec with its options: simple9:endian=big,gaps=diff.
Exit status: 0 fine, 1 the data is damaged or differs, 2 a wrong call or unusable input.

Examples:
  seq 1 3 1000 > ids.txt
  bitstream encode ids.txt --codec elias-fano -o ids.idx
  bitstream explain ids.idx --limit 4
  bitstream check ids.idx --expect ids.txt
  bitstream compare ids.txt`;

function buildProgram(pulse?: Int32Array): Command {
  const program = new Command('bitstream')
    .description('Encode, decode and explain compressed integer lists, bit by bit.')
    .version(version)
    .configureOutput({ writeOut: write, writeErr: writeError })
    .showHelpAfterError('(--help shows the usage, with examples)')
    .exitOverride()
    .addHelpText('after', HELP);
  for (const addTo of COMMANDS) addTo(program);
  addPluginOption(program, pulse);
  return program;
}

function run(program: Command): void {
  program.parse(withBytesAsFile(program, process.argv.slice(2)), { from: 'user' });
}

function fail(error: unknown): void {
  if (error instanceof ClosedPipe) return;
  if (error instanceof CommanderError) {
    // Commander has already said what is wrong, and it ends --help this way too.
    if (error.exitCode !== 0) process.exitCode = STATUS_UNUSABLE;
    return;
  }
  process.exitCode = error instanceof DamagedInputError ? STATUS_BAD_DATA : STATUS_UNUSABLE;
  const lead = error instanceof InputError ? '' : 'unexpected failure: ';
  writeError(`bitstream: ${lead}${printableLine(messageOf(error))}\n`);
}

function main(pulse?: Int32Array): void {
  const failures: unknown[] = [];
  // What was printed before a failure goes out first.
  for (const stage of [(): void => run(buildProgram(pulse)), flush]) {
    try {
      stage();
    } catch (error) {
      failures.push(error);
    }
  }
  failures.forEach(fail);
  if (failures.some((error) => error instanceof DamagedInputError)) blameGuesses();
  blameStoppedPlugin();
}

superviseIfNeeded(main);
