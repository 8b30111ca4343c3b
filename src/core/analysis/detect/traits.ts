import { CODECS } from '../../codecs/registry';
import type { Layout } from '../../layout/spec';

export function isSelfChecking({ codec }: Layout): boolean {
  return codec.traits?.isSelfChecking ?? false;
}

export function acceptsAnyBytes({ codec, options }: Layout): boolean {
  return codec.traits?.acceptsAnyBytes?.(options) ?? false;
}

/** Whether its encoder picks selectors or widths, so that the same values could be written in other ways. */
export function hasChoices({ codec }: Layout): boolean {
  const { family } = CODECS.find(({ title }) => title === codec.algorithm) ?? codec;
  return family !== 'byte' && family !== 'bit' && !('word' in codec.options);
}

/** Whether real encoders pick differently from ours, so that other bytes for the same values say nothing. */
export function hasManyWriters({ codec: { family, traits } }: Layout): boolean {
  const hasEncoderOptions = Object.values(traits?.optionKinds ?? {}).includes('encoder-only');
  return family === 'set' || (family === 'library' && (hasEncoderOptions || traits?.isSpecialised === true));
}

/** Whether its units state their own lengths, so that other bytes seldom end where one does, though any may start one. */
export function hasRunHeaders(layout: Layout): boolean {
  return (
    layout.codec.family === 'library' &&
    acceptsAnyBytes(layout) &&
    hasChoices(layout) &&
    layout.codec.countSource(layout.options) !== 'stored'
  );
}

export function storesSortedLists({ codec, options }: Layout): boolean {
  return codec.domain(options).order !== 'any';
}
