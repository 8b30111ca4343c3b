import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Picture } from '../../src/core/decode/picture';
import { request } from '../host';
import type { StreamModel } from '../model/stream-model';
import { useJob } from '../panes/use-job';
import { JoiningPicture } from './joining';
import { NarrowingPicture } from './narrowing';
import { WidthsPicture } from './widths';

/** How the pinned value is stored, where its decoder draws that. The picture before stays until the next has come. */
export function ValuePicture({ stream, index }: { stream: StreamModel; index: number }): JSX.Element | null {
  const job = useJob<{ index: number; picture: Picture | undefined }>();
  const ref = stream.ref.value;
  useEffect(() => {
    if (ref)
      void job.run(async (options) => ({
        index,
        picture: await request('picture', { ref, index }, options),
      }));
  }, [ref, index]);
  const drawn = job.result.value;
  const picture = drawn?.picture;
  if (!picture) return null;
  return (
    <figure class="picture" data-shape={picture.shape} aria-busy={drawn.index !== index}>
      {picture.shape === 'narrowing' && <NarrowingPicture picture={picture} />}
      {picture.shape === 'joining' && <JoiningPicture picture={picture} />}
      {picture.shape === 'widths' && (
        <WidthsPicture picture={picture} onChoose={(step) => void stream.reveal(drawn.index + step)} />
      )}
      <figcaption>{picture.caption}</figcaption>
    </figure>
  );
}
