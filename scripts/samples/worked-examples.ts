const SIMPLE9_INPUT = [4, 6, 1, 1, 3, 5, 1, 7, 1, 13, 20, 1, 12, 20];
const SORTED = [3, 4, 7, 13, 14, 15, 21, 25, 36, 38, 54, 62];

/** The examples that courses on compression work by hand, each with the layout that gives their bits. */
export const WORKED_EXAMPLES: readonly { name: string; spec: string; values: number[] }[] = [
  { name: 'gaps', spec: 'plain:width=4,gaps=diff', values: [3, 7, 11, 23, 29, 37, 41] },
  { name: 'gamma', spec: 'gamma:gaps=none', values: [8, 6, 3, 59, 7] },
  { name: 'gamma, ones first', spec: 'gamma:unary=ones,gaps=none', values: [9, 2, 31, 33] },
  { name: 'Golomb, b = 4', spec: 'golomb:b=4,gaps=none', values: SIMPLE9_INPUT },
  { name: 'Golomb, b = 6', spec: 'golomb:b=6,gaps=none', values: SIMPLE9_INPUT },
  { name: 'VByte', spec: 'vbyte:gaps=none', values: [824, 5, 214577] },
  { name: 'VByte, small', spec: 'vbyte:gaps=none', values: [29, 117, 767] },
  { name: 'VByte, high first', spec: 'vbyte:groups=high-first,gaps=none', values: [16385] },
  { name: 'Simple-9', spec: 'simple9:bias=-1,gaps=none', values: SIMPLE9_INPUT },
  { name: 'blocks of 5', spec: 'packed:block=5', values: [1, 3, 13, 14, 15, 16, 20, 22, 23, 34, 35, 36, 40, 48, 51, 52, 53, 54] },
  { name: 'PFor', spec: 'pfor:base=2,width=4,gaps=none', values: [3, 4, 7, 21, 9, 12, 5, 17, 6, 2, 34] },
  { name: 'Elias-Fano, 2 low', spec: 'elias-fano:low=2,universe=32', values: [1, 4, 7, 18, 24, 26, 30, 31] },
  { name: 'Elias-Fano, 3 low', spec: 'elias-fano:low=3,universe=64', values: SORTED },
  { name: 'bit vector', spec: 'bitvector:first=1', values: [2, 3, 4, 5, 6, 7, 10, 11, 13] },
  { name: 'BIC, binary', spec: 'bic:code=binary', values: SORTED },
  { name: 'BIC, left-most', spec: 'bic:code=leftmost', values: SORTED },
  { name: 'BIC, centred', spec: 'bic:code=centered', values: SORTED },
  { name: 'BIC, Puglisi', spec: 'bic:code=binary,layout=puglisi', values: [2, 9, 12, 14, 19, 21, 31, 32, 33] },
  { name: 'DAC', spec: 'dac:chunk=3,gaps=none', values: [2, 7, 12, 5, 13, 142, 61, 129] },
];
