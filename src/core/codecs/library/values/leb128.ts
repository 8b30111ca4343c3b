import { vbyte } from '../../byte/vbyte';
import { definePreset } from '../../codec';

export const leb128 = definePreset(vbyte, {
  id: 'leb128',
  title: 'LEB128',
  summary: 'The varint of Protocol Buffers, WebAssembly and DWARF.',
  sizedAs: vbyte.id,
  defaults: { groups: 'low-first', stop: 0, width: 64 },
});
