import type { Codec } from '../codec';
import { bic } from './bic';
import { dac } from './dac';

export const RECURSIVE_CODECS: readonly Codec[] = [bic, dac];
