import type { Codec } from '../codec';
import { delta } from './delta';
import { gamma } from './gamma';
import { golomb } from './golomb';
import { rice } from './rice';
import { unary } from './unary';

export const BIT_CODECS: readonly Codec[] = [unary, gamma, delta, golomb, rice];
