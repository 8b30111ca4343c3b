import type { Codec } from '../codec';
import { eliasFano } from './elias-fano';

export const SET_CODECS: readonly Codec[] = [eliasFano];
