import { PICTURE_LEAD, pictureOf } from '../core/analysis/picture-of';
import type { Picture } from '../core/decode/picture';
import type { Work } from '../core/work';
import type { Call } from './method';
import type { ParamsOf } from './requests';

export function* picture({ ref, index }: ParamsOf<'picture'>, { document }: Call): Work<Picture | undefined> {
  const streamIndex = document.reading.indexOf(ref);
  return pictureOf(streamIndex.stream, index, yield* streamIndex.approach(Math.max(0, index - PICTURE_LEAD)));
}
