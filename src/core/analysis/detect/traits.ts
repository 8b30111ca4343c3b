import type { Layout } from '../../layout/spec';

/** What it means when bytes decode under a layout. A codec that is not named here is taken to be ordinary. */
const UNDEMANDING_CODECS = /^(unary|golomb|rice|nibble|plain|bitvector|bic)\b/;
const SELF_CHECKING_CODECS = /^(qmx|fastpfor-(bp32|simdbp128|newpfor|optpfor|fastpfor128))$/;

/** Its widths and sizes must add up to the last byte, which other bytes hardly ever do. */
export function isSelfChecking({ codec }: Layout): boolean {
  return SELF_CHECKING_CODECS.test(codec.id);
}

/** Almost any bytes decode under it, so that they do says nothing. */
export function isUndemanding({ codec, options }: Layout): boolean {
  const isArrayOfWords = codec.id === 'plain' && Number(options.width) >= 32;
  return UNDEMANDING_CODECS.test(codec.id) && !isArrayOfWords;
}

export function hasAddedHeader({ codec, options }: Layout): boolean {
  return options.header !== (codec.defaults?.header ?? 'none');
}

export function storesSortedLists({ codec, options }: Layout): boolean {
  return codec.domain(options).order !== 'any';
}
