import type { Codec } from '../codec';
import { gamma } from './gamma';

export const BIT_CODECS: readonly Codec[] = [gamma];
