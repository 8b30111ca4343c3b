// A program: compares all codecs on one list, with nothing compiled yet.
import { type CompareOptions, EFFORTS, compareCodecs } from '../../../src/core/analysis/compare';
import { compareProgressively } from '../../../src/core/analysis/compare/progressive';
import { valuesFile } from '../../../src/core/formats/values';
import { IntList } from '../../../src/core/int-list';
import { finish } from '../../../src/core/work';
import { readLongLists } from '../gcide';

export interface CompareTimes {
  readonly rows: number;
  readonly isSampled: boolean;
  readonly firstRowMs: number;
  readonly lastRowMs: number;
  readonly lastDetailsMs: number;
  readonly totalMs: number;
}

const [gcide, count, effort] = process.argv.slice(2);
const ids = readLongLists(gcide).find(({ length }) => length >= Number(count));
if (!ids) throw new Error(`No list of ${gcide} has ${count} ids.`);
const file = valuesFile([{ values: IntList.from(ids.subarray(0, Number(count))) }]);

const rowTimes: number[] = [];
const detailTimes = new Map<string, number>();
const started = performance.now();
const listeners: CompareOptions = {
  onRow: () => rowTimes.push(performance.now() - started),
  onDetails: ({ spec }) => detailTimes.set(spec, detailTimes.get(spec) ?? performance.now() - started),
};
const { sampleNote } = finish(
  effort === 'editor'
    ? compareProgressively(file, listeners)
    : compareCodecs(file, { ...listeners, effort: EFFORTS[effort as keyof typeof EFFORTS] }),
);
const times: CompareTimes = {
  rows: rowTimes.length,
  isSampled: sampleNote !== undefined,
  firstRowMs: rowTimes[0],
  lastRowMs: rowTimes[rowTimes.length - 1],
  lastDetailsMs: Math.max(...detailTimes.values()),
  totalMs: performance.now() - started,
};
console.log(JSON.stringify(times));
