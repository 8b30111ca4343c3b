import assert from 'node:assert/strict';
import {
  type CodecDefinition,
  EncodeError,
  checkCodec,
  codecs,
  decode,
  encode,
  registerCodec,
} from '../../../src/core';

const fixed: CodecDefinition<object, { width: number }> = {
  id: 'fixed',
  options: { width: { default: 4, min: 4, max: 12 } },
  domain: { max: 15 },
  unit: (r, _, { width }) => r.emit(r.bits(width, 'value')),
  encode: (values, w, { width }) => values.forEach((value) => w.bits(width, value)),
};

function withCodec(definition: object, use: () => void): void {
  const remove = registerCodec({ ...fixed, ...definition });
  try {
    use();
  } finally {
    remove();
  }
}

describe('a codec that is registered with the library', () => {
  it('works in specs, with its own options and the common ones, until it is taken out', () => {
    withCodec({}, () => {
      const codec = 'fixed:width=8,gaps=diff,header=varint';
      assert.deepEqual([...encode([3, 7, 11], codec)], [3, 3, 4, 4]);
      assert.deepEqual(decode(Uint8Array.of(3, 3, 4, 4), { codec }), { values: [3, 7, 11], problems: [] });
      assert.equal(codecs().at(-1)?.id, 'fixed');
      assert.throws(
        () => encode([1, 16], 'fixed'),
        (error) => error instanceof EncodeError && error.index === 1,
      );
    });
    assert.throws(() => encode([1], 'fixed'), /There is no codec "fixed"/);
  });

  it('writes nothing that it does not read back', () => {
    const encoders: [CodecDefinition['encode'], RegExp][] = [
      [
        (values, w) => values.forEach((value) => w.bits(4, Number(value) & 7)),
        /index 1 was 9, and came back as 1/,
      ],
      [(_, w) => w.bits(4, 1), /does not read back what its encoder wrote/],
      [
        (values, w) => values.forEach((value) => w.bits(3, value)),
        /encoder of fixed threw: RangeError: 9 does not fit a field of 3 bits/,
      ],
      [(_, w) => assert.fail(w.refusal(1, 'is odd')), /The value at index 1 is odd/],
    ];
    for (const [write, message] of encoders)
      withCodec({ encode: write }, () => assert.throws(() => encode([1, 9], 'fixed'), message));
  });
});

describe('checkCodec', () => {
  const failuresOf = (changes: Partial<typeof fixed>) =>
    checkCodec({ ...fixed, ...changes }, { runs: 14 })
      .failures.map(({ property, message }) => `${property}: ${message}`)
      .join('\n');

  it('passes a sound codec', () =>
    assert.deepEqual(checkCodec(fixed, { runs: 14 }), { ok: true, cases: 14, failures: [] }));

  it('finds bits that no field explains', () => {
    const unit: typeof fixed.unit = (r, _, { width }) => (r.skip(width - 4), r.emit(r.bits(4, 'value')));
    assert.match(failuresOf({ unit }), /^explains every bit exactly once.*is in 0 fields\.$/);
  });

  it('finds a count that is promised and not there', () => {
    assert.match(failuresOf({ count: 'implied' }), /^needs no count.*expected 0, found no value/);
  });

  it('finds an encoder and a decoder that disagree', () => {
    assert.match(
      failuresOf({ unit: (r, _, { width }) => r.emit(r.bits(width, 'value') & 7) }),
      /^encodes what.*came back as/,
    );
  });

  it('finds an exception that only damaged bytes cause', () => {
    const table = Array.from({ length: 16 }, (_, value) => ({ value }));
    const unit: typeof fixed.unit = (r, _, { width }) => r.emit(table[r.bits(width, 'value')].value);
    assert.match(failuresOf({ unit }), /^reads altered bytes.*threw: TypeError/);
  });

  it('finds state outside the state', () => {
    let last = 0;
    const codec: CodecDefinition = {
      id: 'sums',
      header: () => void (last = 0),
      unit: (r) => r.emit((last += r.bits(8, 'gap'))),
    };
    const { failures } = checkCodec(codec, { examples: [{ bytes: Uint8Array.of(1, 2), values: [1, 3] }] });
    assert.match(failures[0].message, /outside its state/);
  });

  it('does not pass a codec that it could try on nothing', () => {
    assert.throws(() => checkCodec({ ...fixed, encode: undefined }), /no encoder.*Give examples/);
  });
});
