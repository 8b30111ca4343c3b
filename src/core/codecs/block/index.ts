import type { Codec } from '../codec';
import { optpfor } from './optpfor';

export const BLOCK_CODECS: readonly Codec[] = [optpfor];
