import { type ByteSource, memorySource, readBytes } from '../../../src/core/bits/source';
import { convertToContainer } from '../../../src/core/convert/convert';
import type { IndexFile } from '../../../src/core/formats/format';
import { openContainer } from '../../../src/core/formats/open';
import { rawFile } from '../../../src/core/formats/raw';
import { valuesFile } from '../../../src/core/formats/values';
import { IntList } from '../../../src/core/int-list';
import type { Int } from '../../../src/core/integers';
import { parseLayout } from '../../../src/core/layout/spec';
import { finish } from '../../../src/core/work';
import { encode } from '../../support/codec-checks';

export interface TestList {
  name?: string;
  values: readonly Int[];
  frequencies?: readonly Int[];
}

export function fileOfLists(lists: readonly TestList[]): IndexFile {
  return valuesFile(
    lists.map(({ name, values, frequencies }) => ({
      name,
      values: IntList.from(values),
      frequencies: frequencies && IntList.from(frequencies),
    })),
  );
}

export function containerBytes(spec: string, lists: readonly TestList[]): Uint8Array {
  const source = finish(convertToContainer(fileOfLists(lists), {}, parseLayout(spec)));
  return Uint8Array.from(readBytes(source, 0, source.length));
}

export function containerIn(source: ByteSource): IndexFile {
  return openContainer({ source, name: '', sibling: () => undefined })!;
}

export function containerOf(spec: string, lists: readonly TestList[]): IndexFile {
  return containerIn(memorySource(containerBytes(spec, lists)));
}

export function rawOf(spec: string, values: readonly Int[]): IndexFile {
  return rawFile(memorySource(encode(spec, values)), { spec, count: values.length });
}

/** The same numbers from 0 to `limit` − 1 on every run. */
export function scattered(count: number, limit: number, seed = 1): number[] {
  let state = seed;
  return Array.from({ length: count }, () => {
    state = (state * 48_271) % 2_147_483_647;
    return (state >> 4) % limit;
  });
}

/** Increasing ids whose gaps lie in 1 to `widestGap`. */
export function ids(count: number, widestGap = 40, seed = 1): number[] {
  let id = 0;
  return scattered(count, widestGap, seed).map((gap) => (id += gap + 1));
}
