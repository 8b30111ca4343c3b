import assert from 'node:assert/strict';
import { checkExpected } from '../../../src/core/analysis/expect';
import { checkUnderAnyLayout } from '../../../src/core/analysis/expect/other-layout';
import { memorySource } from '../../../src/core/bits/source';
import { CODECS } from '../../../src/core/codecs/registry';
import { rawFile } from '../../../src/core/formats/raw';
import { IntList } from '../../../src/core/int-list';
import type { Int } from '../../../src/core/integers';
import { countSourceOf } from '../../../src/core/layout/layout';
import { parseLayout } from '../../../src/core/layout/spec';
import { finish } from '../../../src/core/work';
import { bytesOfBits, encode, encodeBits } from '../../support/codec-checks';
import { ids, scattered } from './files';

const IDS = ids(300, 200);
const GAPS = IDS.map((id, at) => id - (IDS[at - 1] ?? 0));
const SIGNED = GAPS.map((gap, at) => (at % 3 === 1 ? -gap : gap));
const WIDE = scattered(300, 100_000, 5);

function reportOn(bytes: ArrayLike<number>, spec: string, expected: readonly Int[], check = checkExpected) {
  const count = countSourceOf(parseLayout(spec)) === 'needed' ? expected.length : undefined;
  return finish(
    check({ file: rawFile(memorySource(Uint8Array.from(bytes)), { spec, count }) }, IntList.from(expected)),
  );
}

/** Changes each 32-bit word of an encoding. */
function mapWords(bytes: Uint8Array, map: (word: number) => number): Uint8Array {
  return new Uint8Array(new Uint32Array(Uint8Array.from(bytes).buffer).map(map).buffer);
}

/** Simple-9 from an encoder with its own test of what fits, which ORs numbers into their slots unchecked. */
function carelessSimple9(
  numbers: number[],
  fits: (number: number, width: number, slot: number) => boolean,
): Uint8Array {
  const words: number[] = [];
  for (let next = 0; next < numbers.length;) {
    const widths = [1, 2, 3, 4, 5, 7, 9, 14, 28];
    const coming = (width: number) => numbers.slice(next, next + Math.floor(28 / width));
    const selector = widths.findIndex((width) =>
      coming(width).every((number, slot) => fits(number, width, slot)),
    );
    const width = widths[selector];
    words.push(
      coming(width).reduce(
        (word, number, slot) => word | (number << (28 - width * (slot + 1))),
        selector << 28,
      ),
    );
    next += coming(width).length;
  }
  return new Uint8Array(Uint32Array.from(words).buffer);
}

const gapsFrom = (baseAt: (at: number) => number) => IDS.map((id, at) => id - baseAt(at));
const before = (at: number) => IDS[at - 1] ?? 0;
const leb = (numbers: readonly Int[]) => encode('leb128', numbers);
const POWERS = GAPS.map((gap, at) => (at % 40 === 7 ? 128 : gap % 100));
const SPIKY = GAPS.slice(0, 128).map((gap, at) => (at % 30 === 4 ? 5000 + gap : gap % 16));

describe('the cause of a wrong encoding', () => {
  // prettier-ignore
  const CASES: [cause: RegExp, spec: string, expected: readonly Int[], bytes: () => ArrayLike<number>][] = [
    [/base is reset at the start of each block of 50,/, 'leb128:gaps=diff', IDS, () => leb(gapsFrom((at) => (at % 50 ? before(at) : 0)))],
    [/base is reset at the start of each block of 128/, 'simple16:gaps=diff-1', IDS, () => encode('simple16', gapsFrom((at) => (at % 128 ? before(at) + 1 : 0)))],
    [/never updated/, 'delta:gaps=diff', IDS, () => encode('delta', gapsFrom((at) => (at ? IDS[0] : 0)))],
    [/carried over/, 'leb128:gaps=diff', IDS.map((id) => id + 900), () => leb(GAPS)],
    [/4 places back/, 'leb128:gaps=diff', IDS, () => leb(gapsFrom((at) => IDS[at - 4] ?? 0))],
    [/Every value is cut to its low 16 bits/, 'streamvbyte', WIDE, () => encode('streamvbyte', WIDE.map((value) => value & 0xffff))],
    [/sign-extended from 16 bits to 32/, 'plain', WIDE.map((value) => value & 0xffff), () => encode('plain', WIDE.map((value) => ((value << 16) >> 16) >>> 0))],
    [/64-bit float/, 'leb128', [7, 2n ** 60n + 12345n, 2n ** 55n + 3n], () => leb([7, BigInt(2 ** 60 + 12345), BigInt(2 ** 55 + 3)])],
    [/negative value is written as an unsigned 32-bit/, 'sleb128', [4, -2, 9], () => leb([4, 2 ** 32 - 2, 9])],
    [/byte that would hold only its sign/, 'sleb128', [3, 100, 5], () => [3, 100, 5]],
    [/shifts logically/, 'leb128:zigzag=on', SIGNED, () => leb(SIGNED.map((n) => ((n << 1) ^ (n >>> 31)) >>> 0))],
    [/shifted by 8 bits after each group/, 'leb128', [5, 1000, 20_000, 3000], () => leb([5, 1000, 20_000, 3000].map((n) => (n < 128 ? n : (n & 127) | ((n >> 8) << 7))))],
    [/reverse order within each group of 4/, 'varintgb', GAPS, () => encode('varintgb', GAPS.map((_, at) => GAPS[at ^ 3]))],
    [/Every value that is 0 is left out/, 'leb128', GAPS.map((gap) => (gap % 9 ? gap : 0)), () => leb(GAPS.filter((gap) => gap % 9))],
    [/128 in 7 bits, at index 7.*lets 2\^w through/, 'simple9', POWERS, () => carelessSimple9(POWERS, (number, width) => number <= 2 ** width)],
    [/"selector" field is 5 \(4×7\) where it should be 6 \(3×9\)/, 'simple9', GAPS, () => mapWords(encode('simple9', GAPS), (word) => (word >>> 28 === 6 ? word - 2 ** 28 : word))],
    [/"count" at byte 0 is wrong: 5 in place of 3. 5 is the length in bytes/, 'leb128:header=u32', [300, 150, 7], () => [5, 0, 0, 0, ...leb([300, 150, 7])]],
    [/is the length in bytes of what follows/, 'leb128:header=varint', WIDE.slice(0, 100), () => [...leb([leb(WIDE.slice(0, 100)).length]), ...leb(WIDE.slice(0, 100))]],
    [/Each codeword ends with a 0 too many/, 'gamma', GAPS, () => bytesOfBits(GAPS.map((gap) => `${encodeBits('gamma', [gap])}0`).join(''))],
    [/last byte is not shifted into place/, 'gamma', [9, 20, 5], () => [0x12, 0x14, 0x05]],
    [/last byte is not full, and was never flushed/, 'gamma', [9, 20, 5], () => [0x12, 0x14]],
    [/0d stands before every 0a/, 'plain', [3, 10, 266, 7], () => [...encode('plain', [3, 10, 266, 7])].flatMap((byte) => (byte === 10 ? [13, 10] : [byte]))],
    [/passed through a string/, 'leb128', WIDE, () => Buffer.from(Buffer.from(leb(WIDE)).toString())],
    [/Latin-1/, 'simple9', GAPS, () => Buffer.from(Buffer.from(encode('simple9', GAPS)).toString('latin1'))],
    [/Two options differ.*Read as simple9:endian=big,gaps=diff-1/, 'simple9:gaps=diff', IDS, () => encode('simple9:endian=big,gaps=diff-1', IDS)],
  ];
  for (const [cause, spec, expected, bytes] of CASES) {
    it(`is ${cause.source} under ${spec}`, () => {
      const report = reportOn(bytes(), spec, expected);
      assert.match(report.cause?.text ?? 'no cause', cause);
      assert.ok(report.pattern!.differing > 0);
    });
  }

  it('is an exception position that counts from one', () => {
    const spec = 'fastpfor-fastpfor128';
    const bytes = Uint8Array.from(encode(spec, SPIKY));
    const positions = Buffer.from(bytes).indexOf(Uint8Array.of(4, 34, 64, 94, 124));
    for (let at = positions; at < positions + 5; at++) bytes[at]++;
    assert.equal(
      reportOn(bytes, spec, SPIKY).cause?.text,
      'Every "position" field is 1 too large. All other bits are right.',
    );
  });

  it('is never a rule that one changed number fits by chance', () => {
    const said = (found: number[], expected: number[]) =>
      reportOn(leb(found), 'leb128', expected).cause?.kind;
    assert.deepEqual([said([151], [150]), said([4], [2]), said([1, 3], [1, 11])], Array(3).fill('one-value'));
  });

  it('is no narrow slot where the bytes are noise', () => {
    const noise = Buffer.from('090600004e620000', 'hex');
    assert.notEqual(reportOn(noise, 'vbyte:groups=high-first', [1545, 6]).cause?.kind, 'too-wide');
  });

  it('is not named for values that were changed at random, under any codec', () => {
    for (const [seed, { id }] of CODECS.entries()) {
      const layout = parseLayout(id);
      const values =
        layout.codec.domain(layout.options).order === 'any'
          ? GAPS.slice(0, 80)
          : IDS.slice(0, 80).map((value) => value * 64);
      const noise = scattered(3, 50, seed + 1);
      const changed = values.map((value, at) =>
        at % 25 === 11 ? value + 1 + noise[(at - 11) / 25] + ((at - 11) / 25) * 2 : value,
      );
      const { cause, pattern } = reportOn(encode(id, changed), id, values);
      assert.equal(cause?.text, undefined, id);
      assert.ok(pattern, id);
    }
  });

  it('is no worse for naming the wrong codec', () => {
    const reset = leb(gapsFrom((at) => (at % 64 ? before(at) : 0)));
    assert.match(
      reportOn(reset, 'simple9', IDS, checkUnderAnyLayout).cause!.text,
      /If the layout is leb128:gaps=diff: The base is reset/,
    );
    assert.equal(
      reportOn(encode('gamma', GAPS), 'leb128', GAPS, checkUnderAnyLayout).cause?.fix?.spec,
      'gamma',
    );
  });
});

describe('the pattern of the differences', () => {
  const patternOf = (found: number[], spec = 'leb128', expected: number[] = GAPS) =>
    reportOn(encode(spec, found), spec, expected).pattern!;

  it('counts a wrong gap once, and marks only that value', () => {
    const { differing, places } = reportOn(
      leb(GAPS.with(20, 999).with(90, 998)),
      'leb128:gaps=diff',
      IDS,
    ).pattern!;
    assert.deepEqual(
      [differing, places],
      [
        2,
        [
          { from: 20, to: 21 },
          { from: 90, to: 91 },
        ],
      ],
    );
  });

  it('counts a constant in every value as that, and not as one wrong gap', () => {
    assert.match(patternOf(GAPS.map((gap) => gap + 1)).text, /^All 300 values differ.*always 1 too large/);
  });

  it('prefers the rule that also holds for the right numbers', () => {
    const { pattern, cause } = reportOn(encode('leb128:zigzag=on', GAPS), 'leb128:zigzag=on', SIGNED);
    for (const { text } of [pattern!, cause!]) assert.match(text, /loses the sign/);
  });

  it('names a single value too many once', () => {
    assert.match(
      patternOf([GAPS[0], ...GAPS]).text,
      /300\. It repeats the one before\. It is \d+, at index 1/,
    );
  });

  it('tells a first gap that is 1 too large without speaking of the other gaps', () => {
    const { cause } = reportOn(leb([GAPS[0] + 1, ...GAPS.slice(1)]), 'leb128:gaps=diff', IDS);
    assert.match(cause!.text, /^The first gap is counted from 0 on one side, and from −1 on the other/);
  });

  it('realigns after each slip', () => {
    const { text, differing } = patternOf(GAPS.filter((_, at) => at % 32 !== 31));
    assert.equal(differing, 9);
    assert.match(
      text,
      /^9 of 300 values are left out. Each is the last of a block of 32; that holds for none/,
    );
  });

  it('says what the wrong values share, and how they relate to the right ones', () => {
    const cases: [found: number[], text: RegExp][] = [
      [GAPS.map((gap, at) => (at % 8 === 5 ? gap + 3 : gap)), /place 5 of a block of 8.*always 3 too large/],
      [
        GAPS.map((gap) => (gap >= 128 ? gap * 7 + (gap % 5) : gap)),
        /should be (128 \(2\^7\) or more|8 bits long)/,
      ],
      [GAPS.map((gap, at) => (at >= 256 ? 0 : gap)), /after the last whole block of 256.*always 0/],
      [
        GAPS.map((gap, at) => (at % 50 === 8 ? GAPS[at + 1] : at % 50 === 9 ? GAPS[at - 1] : gap)),
        /swapped with its neighbour/,
      ],
    ];
    for (const [found, text] of cases) assert.match(patternOf(found).text, text);
  });

  it('finds nothing in common where there is nothing', () => {
    const places = scattered(12, 300, 9);
    const { text } = patternOf(GAPS.map((gap, at) => (places.includes(at) ? WIDE[at] : gap)));
    assert.doesNotMatch(text, /Each|holds for/);
  });

  it('tells of the bits where decoding has lost its way', () => {
    const bytes = mapWords(encode('simple9', GAPS), (word) => (word >>> 28 === 6 ? word | (9 << 28) : word));
    assert.match(
      reportOn(bytes, 'simple9', GAPS).pattern!.text,
      /^The bits are those of a correct encoder, except in \d+ "selector" fields/,
    );
  });
});
