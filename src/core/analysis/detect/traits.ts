import type { Layout } from '../../layout/spec';

export function isSelfChecking({ codec }: Layout): boolean {
  return codec.traits?.isSelfChecking ?? false;
}

export function acceptsAnyBytes({ codec, options }: Layout): boolean {
  return codec.traits?.acceptsAnyBytes?.(options) ?? false;
}

/** Whether the layout has a count header that its codec does not have by default. */
export function hasAddedHeader({ codec, options }: Layout): boolean {
  return options.header !== (codec.defaults?.header ?? 'none');
}

export function storesSortedLists({ codec, options }: Layout): boolean {
  return codec.domain(options).order !== 'any';
}
