// What a view opens with, unless it has a place to return to. The host gets it ready while the page loads.
import { MAIN_PART } from '../core/formats/parts';
import type { ParamsOf, StreamRef } from './requests';

export const FIRST_LIST = { list: 0, part: MAIN_PART } satisfies StreamRef;
export const FIRST_WINDOWS: ParamsOf<'windows'> = { ref: FIRST_LIST, index: 0, direction: 0 };
