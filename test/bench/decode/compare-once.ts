// A program: compares all codecs on one list, with nothing compiled yet.
import { EFFORTS, compareCodecs } from '../../../src/core/analysis/compare';
import { valuesFile } from '../../../src/core/formats/values';
import { IntList } from '../../../src/core/int-list';
import { finish } from '../../../src/core/work';
import { readComparedList } from '../gcide';

export interface CompareTimes {
  readonly rows: number;
  readonly isSampled: boolean;
  readonly firstRowMs: number;
  readonly lastRowMs: number;
  readonly totalMs: number;
}

const [gcide, effort] = process.argv.slice(2);
const file = valuesFile([{ values: IntList.from(readComparedList(gcide)) }]);

const rowTimes: number[] = [];
const started = performance.now();
const { sampleNote } = finish(
  compareCodecs(file, {
    effort: EFFORTS[effort as keyof typeof EFFORTS],
    onRow: () => rowTimes.push(performance.now() - started),
  }),
);
const times: CompareTimes = {
  rows: rowTimes.length,
  isSampled: sampleNote !== undefined,
  firstRowMs: rowTimes[0],
  lastRowMs: rowTimes[rowTimes.length - 1],
  totalMs: performance.now() - started,
};
console.log(JSON.stringify(times));
