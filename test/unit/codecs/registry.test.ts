import assert from 'node:assert/strict';
import { comparedLayouts } from '../../../src/core/analysis/compare';
import type { Codec } from '../../../src/core/codecs/codec';
import { choice } from '../../../src/core/codecs/options';
import { CODECS } from '../../../src/core/codecs/registry';
import { validateCodecs } from '../../../src/core/codecs/validate';
import { InputError } from '../../../src/core/errors';
import { findCodec } from '../../../src/core/layout/spec';

describe('the registry of codecs', () => {
  const mine: Codec = { ...findCodec('vbyte'), id: 'mine' };
  const refused: [what: string, codec: Codec, message: RegExp][] = [
    ['an id that is taken', { ...mine, id: 'gamma' }, /Two codecs have the id "gamma"/],
    ['an id in capitals', { ...mine, id: 'Gamma' }, /"Gamma" must be lower-case/],
    ['an id that reads as a spec', { ...mine, id: 'gamma:2' }, /"gamma:2" must be lower-case/],
    [
      'an option that every codec has',
      { ...mine, options: { pad: choice([0, 1], '') } },
      /mine declares the option "pad"/,
    ],
    [
      'a default for no option',
      { ...mine, defaults: { stpo: 1 } },
      /"stpo", which is not one of its options/,
    ],
    ['a kind for no option', { ...mine, traits: { optionKinds: { b: 'divisor' } } }, /"b", which is not one/],
  ];

  for (const [what, codec, message] of refused) {
    it(`refuses ${what}`, () => {
      const isRefusal = (error: unknown) => error instanceof InputError && message.test(error.message);
      assert.throws(() => validateCodecs([...CODECS, codec]), isRefusal);
    });
  }

  it('takes a new id, with defaults for its own and the common options', () => {
    const codec = { ...mine, defaults: { stop: 1, pad: 4 } };
    assert.equal(validateCodecs([...CODECS, codec]).at(-1), codec);
  });

  it('gives a comparison a row for each choice of a compared option, unless a named layout fixes it', () => {
    const specs = comparedLayouts().map(({ spec }) => spec);
    assert.deepEqual(
      specs.filter((spec) => spec.startsWith('bic')),
      ['bic', 'bic:code=leftmost', 'bic:code=binary', 'bic-binary', 'bic-leftmost', 'bic-centered'],
    );
  });
});
