import { defineCodec } from '../../codec';
import { SIMPLE8B, simple8b } from '../../word/simple8b';
import { bulkSimple8b } from '../../word/simple8b-bulk';
import { type SimpleDialect, readWord, writeWords } from '../../word/simple9';

const GO: SimpleDialect = { endian: 'big', selector: 'high', order: 'lsb', fillsWords: true };

export const goSimple8b = defineCodec({
  id: 'go-simple8b',
  title: 'Go Simple-8b',
  algorithm: simple8b.title,
  summary:
    'The simple8b of jwilder/encoding: big-endian words with the first value lowest, runs of ones, and no empty slot.',
  domain: () => simple8b.domain({}),
  countSource: () => 'implied',
  encode: (values, out) => writeWords(out, values, SIMPLE8B.ones, GO),
  unit: (r) => readWord(r, SIMPLE8B.ones, GO),
  bulk: (batch) => bulkSimple8b(batch, SIMPLE8B.ones, GO),
});
