import type { Codec } from '../../codec';
import { courseDelta, courseGamma } from './course';
import { DSI_LAYOUTS } from './dsi';
import { fastpforBp32 } from './fastpfor-bp32';
import { fastpforNewPfor, fastpforOptPfor } from './fastpfor-newpfor';
import {
  fastpforSimple16,
  fastpforSimple8b,
  fastpforSimple9,
  fastpforVByte,
  fastpforVarintGb,
} from './fastpfor-presets';
import { fastpforSimdBp128 } from './fastpfor-simdbp128';
import { fastpfor128 } from './fastpfor128';
import { goSimple8b } from './go-simple8b';
import { leb128 } from './leb128';
import { protobufPacked } from './protobuf-packed';
import { sdslDelta, sdslGamma } from './sdsl';

/** Libraries' layouts that code values or gaps one after another. `streamvbyte` and `qmx` are their own. */
export const VALUE_LAYOUTS: readonly Codec[] = [
  fastpforSimple9,
  fastpforSimple16,
  fastpforSimple8b,
  fastpforVByte,
  fastpforVarintGb,
  fastpforBp32,
  fastpforSimdBp128,
  fastpforNewPfor,
  fastpforOptPfor,
  fastpfor128,
  leb128,
  sdslGamma,
  sdslDelta,
  courseGamma,
  courseDelta,
  protobufPacked,
  goSimple8b,
  ...DSI_LAYOUTS,
];
