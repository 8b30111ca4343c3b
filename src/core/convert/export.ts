import type { IndexFile } from '../formats/format';
import { FREQUENCIES, MAIN_PART, type PartId, findPart } from '../formats/parts';
import type { ListFormat } from '../text/format-values';

/** The part that fills the frequency column of CSV and JSON, when `part` fills the value column. */
export function secondColumn(file: IndexFile, part: PartId, format: ListFormat): PartId | undefined {
  return format !== 'text' && part === MAIN_PART ? findPart(file, FREQUENCIES.id)?.id : undefined;
}
