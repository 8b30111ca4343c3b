import type { OptionValues } from './options';

export interface Alias {
  readonly id: string;
  /** Options that a spec under the alias starts from. */
  readonly options?: OptionValues;
}

const LEB128: Alias = { id: 'leb128' };
const VLQ: Alias = { id: 'vbyte', options: { groups: 'high-first' } };

/** Other words that people use for a layout. A spec may begin with one, and is then written with the id. */
export const ALIASES: ReadonlyMap<string, Alias> = new Map([
  ['varint', LEB128],
  ['uleb128', LEB128],
  ['protobuf', LEB128],
  ['vlq', VLQ],
  ['midi', VLQ],
  ['elias-gamma', { id: 'gamma' }],
  ['elias-delta', { id: 'delta' }],
  ['ef', { id: 'elias-fano' }],
  ['interpolative', { id: 'bic' }],
]);

export function aliasesOf(id: string): string[] {
  return [...ALIASES].flatMap(([name, alias]) => (alias.id === id ? [name] : []));
}
