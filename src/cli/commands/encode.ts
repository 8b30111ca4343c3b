import type { Command } from 'commander';
import { type ByteSource, memorySource } from '../../core/bits/source';
import { convertToContainer, convertToRaw, leftOutOfContainer } from '../../core/convert/convert';
import { InputError } from '../../core/errors';
import { type IndexFile, countLists, hasList } from '../../core/formats/format';
import { countSourceOf } from '../../core/layout/layout';
import { type Layout, parseLayout } from '../../core/layout/spec';
import { FileSpool } from '../../node/file-spool';
import { askedPart, chosenLists, chosenScope, chosenStream } from '../choose';
import { openFile } from '../files';
import { openListsOrText } from '../input';
import * as shared from '../options';
import { writeOutput } from '../output';
import { tellDiagnostics } from '../print';
import { refuseToReplaceIndex } from '../protect';
import { finishWithProgress, tell } from '../terminal';

interface EncodeOptions extends shared.InputOptions, shared.ListOptions, shared.SliceOptions {
  readonly codec: string;
  readonly inputCodec?: string;
  readonly output: string;
  readonly raw?: boolean;
}

function outputOptions(command: Command): void {
  command
    .requiredOption('--codec <spec>', 'the layout to write')
    .requiredOption('-o, --output <file>', 'the file to write, or - for standard output')
    .option('--raw', "write only the layout's bytes, of one list")
    .option('--input-codec <spec>', 'read the input as a raw stream of this layout');
}

export function addEncode(program: Command): void {
  shared
    .addCommand(program, 'encode <input>', 'write text integers, or the lists of a file, under a codec', [
      outputOptions,
      shared.extentOptions,
      shared.textOptions,
      shared.listOptions,
      shared.partOptions,
      shared.sliceOptions,
      shared.examples(
        'seq 1 3 1000 | bitstream encode - --codec elias-fano -o ids.idx',
        'bitstream encode ids.idx --codec simple9:gaps=diff --raw -o ids.bin',
        'bitstream encode ids.bin --input-codec simple9:gaps=diff --count 334 --codec gamma -o gamma.idx',
      ),
    ])
    .action(encode);
}

function encode(path: string, options: EncodeOptions): void {
  const layout = parseLayout(options.codec);
  const input = openFile(path);
  refuseToReplaceIndex(path, input, options);
  const file = openListsOrText(
    path,
    { ...options, codec: options.inputCodec, codecFlag: '--input-codec' },
    input,
  );
  const source = options.raw ? rawBytes(file, layout, options) : containerBytes(file, layout, options);
  if (!options.raw && file.terms) tellDiagnostics(file.terms.check(countLists(file)));
  writeOutput(options.output, source);
}

function containerBytes(file: IndexFile, layout: Layout, options: EncodeOptions): ByteSource {
  if (askedPart(options) !== undefined) {
    const flag = options.freqs ? '--freqs' : '--part';
    throw new InputError(`${flag} needs --raw: a container keeps values and frequencies both.`);
  }
  const source = finishWithProgress(
    'Encoding',
    convertToContainer(file, chosenScope(file, options), layout, new FileSpool()),
  );
  const leftOut = leftOutOfContainer(file);
  if (leftOut) tell(`warning: ${leftOut}`);
  // A warning may name lists that could not be read.
  tellDiagnostics(file.diagnostics.filter(({ severity }) => severity === 'warning'));
  return source;
}

function rawBytes(file: IndexFile, layout: Layout, options: EncodeOptions): ByteSource {
  if (!chosenLists(file, options) && hasList(file, 1)) {
    throw new InputError(
      'A raw stream holds one list, and the input has several. Choose with --list or --name.',
    );
  }
  const { bytes, count } = finishWithProgress(
    'Encoding',
    convertToRaw(chosenStream(file, options), chosenScope(file, options), layout),
  );
  if (['needed', 'approximate'].includes(countSourceOf(layout))) {
    tell(`${layout.spec} does not store its count. Read these bytes with --count ${count}.`);
  }
  return memorySource(bytes);
}
