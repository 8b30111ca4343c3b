import { aliasesOf } from '../../codecs/aliases';
import { knownCodecs } from '../../codecs/registry';
import { type Layout, layoutOf, withOptions } from '../../layout/spec';
import { domainOf } from '../../layout/transform-of';
import type { RowBase } from './report';
import type { Sample } from './sample';

/** The layouts that a comparison has rows for. */
export function comparedLayouts(): Layout[] {
  return knownCodecs().flatMap((codec) => {
    if (codec.isReadOnly) return [];
    const { options, traits, defaults = {} } = codec;
    // A named layout that fixes the option is one row.
    const name = Object.keys(options).find(
      (key) => traits?.optionKinds?.[key] === 'compared' && !(key in defaults),
    );
    if (name === undefined) return [layoutOf(codec)];
    return options[name].choices.map((choice) => layoutOf(codec, { [name]: choice }));
  });
}

/** Those layouts, with zigzag wherever it lets one hold the negative values of a sample. */
export function layoutsFor({ pieces }: Sample): Layout[] {
  const isSigned = pieces.some(({ values }) => values.numbers().some((value) => value < 0));
  return comparedLayouts().map((layout) => {
    const { min, order } = domainOf(layout);
    const needsZigzag = isSigned && min >= 0 && order === 'any';
    return needsZigzag ? withOptions(layout, { zigzag: 'on', bias: Number(min) }) : layout;
  });
}

export function namesOf({ spec, codec }: Layout): RowBase {
  return { spec, title: codec.title, algorithm: codec.algorithm, aliases: aliasesOf(codec.id) };
}
