import { readFileSync } from 'node:fs';
import { type IndexFile, countLists } from '../../src/core/formats/format';
import type { PartId } from '../../src/core/formats/parts';
import { valuesOf } from './codec-checks';
import { openIndex } from './index-checks';

/** The uncompressed collection in `<stem>.docs` and `<stem>.freqs`, with all its lists found. */
export function openCollection(stem: string): IndexFile {
  const files = { 'a.docs': readFileSync(`${stem}.docs`), 'a.freqs': readFileSync(`${stem}.freqs`) };
  const file = openIndex('a.docs', files);
  countLists(file);
  return file;
}

export function numbersOf(file: IndexFile, list: number, part: PartId): number[] {
  return valuesOf(file.streamOf(list, part)).map(Number);
}
