import assert from 'node:assert/strict';
import { decodeText, looksLikeText } from '../../../src/core/text/decode-text';

const SAVED = 'Größe\r\n3\r17\n';
const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');

const ENCODINGS: Record<string, Uint8Array> = {
  'UTF-8': Buffer.from(SAVED),
  'UTF-8 with a mark': Buffer.from(`\ufeff${SAVED}`),
  'UTF-16 LE': utf16(SAVED),
  'UTF-16 LE with a mark': utf16(`\ufeff${SAVED}`),
  'UTF-16 BE': utf16(SAVED).swap16(),
  'UTF-16 BE with a mark': utf16(`\ufeff${SAVED}`).swap16(),
  'UTF-32 LE with a mark': utf16([...`\ufeff${SAVED}`].map((character) => `${character}\0`).join('')),
  'Windows-1252 with a Ctrl+Z': Buffer.from(`${SAVED}\x1a`, 'latin1'),
};

describe('decodeText', () => {
  for (const [name, bytes] of Object.entries(ENCODINGS)) {
    it(`reads ${name}`, () => {
      assert.equal(decodeText(bytes), 'Größe\n3\n17\n');
      assert.equal(looksLikeText(bytes), true);
    });
  }
});

describe('looksLikeText', () => {
  it('accepts one long line, other scripts, and a sample that ends inside a character', () => {
    assert.equal(looksLikeText(Buffer.from(JSON.stringify([...Array(500).keys()]))), true);
    assert.equal(looksLikeText(Buffer.from('倒排索引\n'.repeat(20)).subarray(0, 100)), true);
  });

  it('takes a few printable bytes for text only if they end a line or are a list of numbers', () => {
    for (const text of ['d2FZ', 'd\nFZ', 'd2F\n', '1234', 'defghij', 'd2\nFZ\nA'])
      assert.equal(looksLikeText(Buffer.from(text)), false, text);
    for (const text of ['300\n', '1\n2\n', '1 2 3', '[3, 17]', 'id\n3\n17', 'hello\n', 'ac 02\n'])
      assert.equal(looksLikeText(Buffer.from(text)), true, text);
  });

  it('rejects codec output, even where every byte is printable', () => {
    const printableGaps = Uint8Array.from(
      { length: 300 },
      (_, index) => 32 + ((index * index * 7 + index * 31) % 95),
    );
    const constantGaps = [10, 100, 0x81].map((byte) => new Uint8Array(200).fill(byte));
    const short = [[], [0xac, 0x02], [0x41, 0], [0x41, 0, 0, 0], [0x2c, 0x82]].map((bytes) =>
      Uint8Array.from(bytes),
    );
    for (const bytes of [printableGaps, ...constantGaps, ...short])
      assert.equal(looksLikeText(bytes), false, `${bytes}`);
  });
});
