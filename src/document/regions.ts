import { PLAIN_BYTES_SPEC } from '../core/codecs/fallbacks';
import type { Stream } from '../core/decode/stream';
import { InputError } from '../core/errors';
import type { IndexFile } from '../core/formats/format';
import type { Region } from '../core/formats/regions';
import { rawStream } from '../core/layout/layout';
import { parseLayout } from '../core/layout/spec';

export function regionAt(file: IndexFile, number: number): Region {
  const region = file.regions().at(number);
  if (region) return region;
  throw new InputError('The file no longer has that region. Choose another in the overview.');
}

/** For a region that no decoder explains. */
export function bytesOfRegion({ name, source, path, from, to }: Region): Stream {
  const extent = { offset: from, count: to - from, bitLength: 8 * (to - from) };
  const layout = `${name}${path === undefined ? '' : ` in ${path}`}, as bytes`;
  return { ...rawStream(parseLayout(PLAIN_BYTES_SPEC), source, extent), layout, path };
}
