// How the time and memory of `bitstream encode` grow with a collection.
import { closeSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtCli, measured } from './child';
import { type Collection, readCollection } from './gcide';
import { printTable } from './report';

const CODECS = ['vbyte', 'simple9', 'pef'];
const TIMES = 10;

function writeCollection(path: string, documents: number, lists: Iterable<Uint32Array>): string {
  const descriptor = openSync(path, 'w');
  writeFileSync(descriptor, Uint32Array.of(1, documents));
  for (const ids of lists) {
    const record = new Uint32Array(1 + ids.length);
    record[0] = ids.length;
    record.set(ids, 1);
    writeFileSync(descriptor, record);
  }
  closeSync(descriptor);
  return path;
}

function* moreLists({ lists }: Collection): Generator<Uint32Array> {
  for (let copy = 0; copy < TIMES; copy++) yield* lists;
}

/** The lists of a collection that holds each document ten times over. */
function* longerLists({ documents, lists }: Collection): Generator<Uint32Array> {
  for (const ids of lists) {
    yield new Uint32Array(TIMES * ids.length).map(
      (_, index) => Math.floor(index / ids.length) * documents + ids[index % ids.length],
    );
  }
}

export async function benchConvert(scratch: string, gcide: string, only?: string): Promise<void> {
  const cli = builtCli();
  const collection = readCollection(gcide);
  const { documents, lists } = collection;
  // gcide is written anew too, so that no input has frequencies or names beside it.
  const original = writeCollection(join(scratch, 'gcide.docs'), documents, lists);
  const larger = {
    'ten times the lists': writeCollection(join(scratch, 'more.docs'), documents, moreLists(collection)),
    'lists ten times as long': writeCollection(
      join(scratch, 'longer.docs'),
      TIMES * documents,
      longerLists(collection),
    ),
  };

  const convert = (input: string, codec: string) => {
    const output = join(scratch, 'converted.idx');
    const { seconds, megabytes } = measured(cli, ['encode', input, '--codec', codec, '-o', output])!;
    rmSync(output);
    return { seconds, cells: [seconds.toFixed(1), megabytes.toFixed(0)] };
  };
  const rows = (only ? [only] : CODECS).flatMap((codec) => {
    const base = convert(original, codec);
    const grown = Object.entries(larger).map(([title, input]) => {
      const { seconds, cells } = convert(input, codec);
      const growth = seconds / base.seconds;
      return [`\`${codec}\``, title, ...cells, growth.toFixed(1)];
    });
    return [[`\`${codec}\``, 'gcide', ...base.cells, ''], ...grown];
  });
  printTable(
    'Converting the ids of a collection, one run each',
    ['to', 'input', 'seconds', 'peak MB', 'growth in time'],
    rows,
  );
}
