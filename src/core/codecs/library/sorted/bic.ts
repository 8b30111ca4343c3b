import { type Codec, definePreset } from '../../codec';
import { bic } from '../../recursive/bic';

const CODE_TITLES = { binary: 'plain binary', leftmost: 'left-most minimal', centered: 'centred minimal' };

export const BIC_LAYOUTS: readonly Codec[] = Object.entries(CODE_TITLES).map(([code, title]) =>
  definePreset(bic, {
    id: `bic-${code}`,
    title: `Interpolative, ${title}`,
    summary: `One list as jermp/interpolative_coding writes it with ${title} codewords.`,
    defaults: { code, layout: 'pibiri', order: 'lsb', word: 32, endian: 'little' },
  }),
);
