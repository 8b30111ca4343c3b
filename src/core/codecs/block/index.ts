import type { Codec } from '../codec';
import { dint } from './dint';
import { optpfor } from './optpfor';
import { packed } from './packed';
import { pfor } from './pfor';
import { plain } from './plain';

export const BLOCK_CODECS: readonly Codec[] = [plain, packed, pfor, optpfor, dint];
