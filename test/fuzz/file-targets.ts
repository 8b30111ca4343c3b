// Sound files of every format, damaged and then opened as the editor opens them.
import { readFileSync, readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import type { Random } from '../../scripts/detection/random';
import { BitReader } from '../../src/core/bits/reader';
import { memorySource, readBytes } from '../../src/core/bits/source';
import { MemorySpool } from '../../src/core/bits/spool';
import { CODECS } from '../../src/core/codecs/registry';
import { Reader } from '../../src/core/decode/reader';
import * as head from '../../src/core/formats/container/head';
import { ContainerWriter } from '../../src/core/formats/container/write';
import { IDS_AND_FREQUENCIES, type PartId } from '../../src/core/formats/parts';
import type { Preference } from '../../src/document/reading';
import { SAMPLE as CIFF_SAMPLE } from '../support/ciff-writer';
import { encode } from '../support/codec-checks';
import { FOREIGN_FILES } from '../support/foreign-files';
import { LUCENE_FIXTURES, filesOfIndex } from '../support/lucene';
import { NPY_SAMPLE } from '../support/npy-writer';
import { FOREST } from '../support/pisa-lists';
import { PISA_ENCODINGS, writePisa } from '../support/pisa-writer';
import type { Case, Files, Target } from './case';
import { driveDocument } from './drive';
import { type EncodedList, anyEncodedList, withAnyTransform } from './encoded-lists';
import { anyLongRun } from './long-runs';
import { mutateBytes, mutateOneFile } from './mutate';
import { Session } from './session';
import { PARQUET_FIXTURES } from '../support/parquet';

const TANTIVY_SEGMENTS = ['fields', 'frequencies', 'ids-only', 'positions'];
const TERMS = Buffer.from(FOREST.terms.join('\n'));

function fileCase(
  sound: Files,
  files: Files,
  random: Random,
  preferences: [Preference?, Preference?] = [],
): Case {
  const [soundPreference, preference] = preferences;
  return {
    files,
    note: preference && JSON.stringify(preference),
    run(meter) {
      const session = new Session(meter, files, random.pick([7, 64, 65_536, 65_536])).load(preference);
      const original = new Session(meter, sound).load(soundPreference);
      driveDocument(session, original, random);
    },
  };
}

function damaging(soundFiles: (random: Random) => Files): Target {
  return (random) => {
    const sound = soundFiles(random);
    return fileCase(sound, mutateOneFile(sound, random), random);
  };
}

function anyCount(count: number, random: Random): number {
  return random.pick([count, count, count, count + 1, random.below(count), 2 ** random.below(53)]);
}

/** Consecutive seeds take consecutive codecs, so that a short run meets them all. */
function rawCase(random: Random, seed: number, isLayoutGiven: boolean): Case {
  const { layout, count, encoded } = anyEncodedList(CODECS[seed % CODECS.length], random);
  const bytes = random.below(8) === 0 ? random.bytes(random.below(200)) : mutateBytes(encoded.bytes, random);
  const { spec } = withAnyTransform(layout, random);
  const choice = {
    spec,
    count: random.below(4) === 0 ? undefined : anyCount(count, random),
    offset: random.below(8) === 0 ? random.below(9) : undefined,
    bitLength: random.below(8) === 0 ? random.below(bytes.length * 8) : undefined,
  };
  return fileCase({ 'a.bin': encoded.bytes }, { 'a.bin': bytes }, random, [
    { choice: { spec, count }, anyway: true },
    isLayoutGiven ? { choice, anyway: random.below(2) === 0 } : { isPasted: true },
  ]);
}

/** Two named lists with frequencies, each stream in two segments. */
function containerOf(segments: readonly (EncodedList & { base: number })[]): Uint8Array {
  const writer = new ContainerWriter(new MemorySpool());
  const names = writer.createNameWriter();
  for (const [list, name] of ['água', 'ice'].entries()) {
    names.add(name);
    for (const stream of [segments.slice(list, list + 2), segments.slice(list, list + 2).reverse()]) {
      for (const segment of stream) writer.addSegment(segment);
      writer.endStream();
    }
  }
  const source = writer.finish({ parts: IDS_AND_FREQUENCIES, names: names.finish() });
  return readBytes(source, 0, source.length);
}

/** Makes the checksums of the head agree with its damage, as a faulty writer would. */
function resealed(damaged: Uint8Array): Uint8Array {
  if (damaged.length < head.FIXED_BYTES) return damaged;
  const bytes = Buffer.from(damaged);
  const source = memorySource(bytes);
  const { layoutBytes, lists, flags, entryWidth, nameBytes } = head.readFixedHeader(
    Reader.over(new BitReader(source)),
  );
  const streams = lists * (flags & head.FLAG_FREQUENCIES ? 2 : 1);
  const tablesEnd = head.FIXED_BYTES + layoutBytes + streams * 2 * entryWidth + nameBytes;
  bytes.writeUInt32LE(head.checksumOf(source, head.FIXED_BYTES, tablesEnd), head.TABLES_CHECKSUM_AT);
  bytes.writeUInt32LE(head.checksumOf(source, 0, head.HEADER_CHECKSUM_AT), head.HEADER_CHECKSUM_AT);
  return Uint8Array.from(bytes);
}

function containerCase(random: Random): Case {
  const segments = [0, 1, 2].map(() => ({ ...anyEncodedList(random.pick(CODECS), random), base: 0 }));
  const sound = containerOf(segments);
  const { layout, count, encoded } = segments[1];
  const payload = mutateBytes(encoded.bytes, random);
  const wrongSegment = {
    layout: withAnyTransform(layout, random),
    count: anyCount(count, random),
    base: random.pick([0, 0, 1, 2 ** 52]),
    encoded: random.pick([encoded, { bytes: payload, bitLength: payload.length * 8 }]),
  };
  const damaged = random.pick([
    () => mutateBytes(sound, random),
    () => resealed(mutateBytes(sound, random)),
    () => containerOf(segments.with(1, wrongSegment)),
  ])();
  return fileCase({ 'a.idx': sound }, { 'a.idx': damaged }, random);
}

/** These are mostly left sound: their danger is their length. */
function runsCase(random: Random): Case {
  const run = anyLongRun(random);
  const isRaw = random.below(2) === 0;
  const sound = isRaw
    ? run.encoded.bytes
    : containerOf([
        { ...run, base: 0 },
        { ...run, base: 0 },
      ]);
  const bytes = random.below(3) === 0 ? mutateBytes(sound, random) : sound;
  const preference = isRaw ? { choice: { spec: run.layout.spec, count: run.count } } : undefined;
  return fileCase({ 'a.idx': sound }, { 'a.idx': bytes }, random, [preference, preference]);
}

function collection(): Files {
  const records = (part: PartId): number[] =>
    FOREST.lists.flatMap((list) => [list[part].length, ...list[part]]);
  return {
    'a.docs': encode('plain:width=32', [1, FOREST.documents, ...records('values')]),
    'a.freqs': encode('plain:width=32', records('frequencies')),
    'a.terms': TERMS,
  };
}

export function pisa(random: Random): Files {
  return { 'a.idx': writePisa(random.pick(PISA_ENCODINGS), FOREST), 'a.terms': TERMS };
}

/** Damage to the stream mostly stops the inflater, so half of the cases damage what is inside. */
function gzipCase(random: Random): Case {
  const sound = gzipSync(CIFF_SAMPLE);
  const damaged =
    random.below(2) === 0 ? mutateBytes(sound, random) : gzipSync(mutateBytes(CIFF_SAMPLE, random));
  return fileCase({ 'a.ciff.gz': sound }, { 'a.ciff.gz': damaged }, random);
}

function tantivy(random: Random): Files {
  // The child process is a bundle, and runs in the project's root.
  if (random.below(2) === 0) return filesOfIndex('test/fixtures/tantivy/whole');
  const stem = `test/fixtures/tantivy/${random.pick(TANTIVY_SEGMENTS)}`;
  return { 'a.idx': readFileSync(`${stem}.idx`), 'a.term': readFileSync(`${stem}.term`) };
}

/** The sample and the second segment of a fixture are small enough for all work on them to finish. */
function lucene(random: Random): Files {
  if (random.below(4) === 0) return filesOfIndex('samples/lucene');
  const files = Object.entries(
    filesOfIndex(`${LUCENE_FIXTURES}/${random.pick(readdirSync(LUCENE_FIXTURES))}`),
  );
  const kept = random.pick([/^_1/, /^(?!.*\.(fd|nv))/]);
  return Object.fromEntries(files.filter(([name]) => kept.test(name)));
}

function parquet(random: Random): Files {
  const names = readdirSync(PARQUET_FIXTURES).filter((name) => name.endsWith('.parquet'));
  return { 'a.parquet': readFileSync(`${PARQUET_FIXTURES}/${random.pick(names)}`) };
}

function roaring(random: Random): Files {
  const run = Array.from({ length: 5000 }, (_, at) => 65_000 + at);
  const dense = Array.from({ length: 4200 }, (_, at) => 2 ** 17 + at * 3);
  const sparse = [2 ** 20, 2 ** 20 + 9, 2 ** 32 - 1];
  const values = [run, dense, sparse].filter(() => random.below(3) > 0).flat();
  const id = random.pick(['roaring', 'roaring64']);
  if (id === 'roaring64') values.push(2 ** 32, 2 ** 50);
  return { 'a.bin': encode(`${id}:runs=${random.pick(['off', 'on'])}`, values) };
}

export const FILE_TARGETS: Record<string, Target> = {
  codec: (random, seed) => rawCase(random, seed, true),
  detection: (random, seed) => rawCase(random, seed, false),
  container: containerCase,
  runs: runsCase,
  collection: damaging(collection),
  pisa: damaging(pisa),
  ciff: damaging(() => ({ 'a.ciff': CIFF_SAMPLE })),
  gzip: gzipCase,
  lucene: damaging(lucene),
  parquet: damaging(parquet),
  tantivy: damaging(tantivy),
  roaring: damaging(roaring),
  npy: damaging(() => ({ 'a.npy': NPY_SAMPLE })),
  foreign: damaging((random) => ({ 'a.idx': random.pick(FOREIGN_FILES)[1] })),
};
