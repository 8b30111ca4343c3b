import type { Codec } from '../codec';
import { delta } from './delta';
import { expGolomb, signedExpGolomb } from './exp-golomb';
import { gamma } from './gamma';
import { golomb } from './golomb';
import { rice } from './rice';
import { unary } from './unary';
import { zeta } from './zeta';

export const BIT_CODECS: readonly Codec[] = [
  unary,
  gamma,
  delta,
  golomb,
  rice,
  expGolomb,
  signedExpGolomb,
  zeta,
];
