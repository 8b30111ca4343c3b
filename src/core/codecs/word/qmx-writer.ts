import type { BitWriter } from '../../bits/writer';
import { writeBlock } from '../block/packed-block';
import { MAX_UNITS, QMX_TYPES } from './qmx-types';

/** The types that are plain arrays of 8, 16 and 32 bits. */
const PLAIN_TYPES = [8, 12, 14];
const BYTE_TYPE = PLAIN_TYPES[0];
const GROUP = 4;

/** By bit length, the first type that holds a value other than one. */
const TYPE_OF_LENGTH = Array.from({ length: 33 }, (_, length) =>
  QMX_TYPES.findIndex(({ shape }) => shape.width >= Math.max(1, length)),
);

/** The type that each aligned group of four values needs. */
function needsOf(numbers: Float64Array): Uint8Array {
  const needs = new Uint8Array(Math.ceil(numbers.length / GROUP));
  for (let index = 0; index < numbers.length; index++) {
    const need = numbers[index] === 1 ? 0 : TYPE_OF_LENGTH[32 - Math.clz32(numbers[index])];
    if (need > needs[index >>> 2]) needs[index >>> 2] = need;
  }
  return needs;
}

function fits(needs: Uint8Array, firstGroup: number, type: number): boolean {
  const end = Math.min(needs.length, firstGroup + QMX_TYPES[type].values / GROUP);
  for (let group = firstGroup; group < end; group++) if (needs[group] > type) return false;
  return true;
}

function chooseType(needs: Uint8Array, firstGroup: number, valuesLeft: number): number {
  // A plain array stops after its last value, so it ends a list in fewer bytes than a whole vector.
  if (valuesLeft < QMX_TYPES[BYTE_TYPE].values && fits(needs, firstGroup, BYTE_TYPE)) return BYTE_TYPE;
  let type = needs[firstGroup];
  while (!fits(needs, firstGroup, type) || (valuesLeft < GROUP && !PLAIN_TYPES.includes(type))) type++;
  return type;
}

/** `out` must be lowest bit first. */
export function writeQmx(out: BitWriter, numbers: Float64Array): void {
  const needs = needsOf(numbers);
  const runs: { readonly type: number; units: number }[] = [];
  for (let next = 0; next < numbers.length;) {
    const type = chooseType(needs, next / GROUP, numbers.length - next);
    const { values, shape } = QMX_TYPES[type];
    writeBlock(out, numbers.subarray(next, next + values), shape);
    next += values;
    const latest = runs.at(-1);
    if (latest?.type === type && latest.units < MAX_UNITS) latest.units++;
    else runs.push({ type, units: 1 });
  }
  for (const { type, units } of runs.reverse()) out.word((type << 4) | (MAX_UNITS - units), 1);
}
