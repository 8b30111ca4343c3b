import { choice, integer } from './options';

/** The options that every codec has, which the layout applies around it. */
export const COMMON_OPTIONS = {
  gaps: choice(
    ['none', 'diff', 'diff-1', 'sum', 'diff2'],
    'Store values, differences, differences less one, running sums, or second differences.',
  ),
  zigzag: choice(['off', 'on'], 'Map signed numbers to unsigned ones: 0, −1, 1, −2 become 0, 1, 2, 3.'),
  signed: choice(['off', 'on'], 'Values are two’s complement integers of the layout’s width.'),
  wrap: choice(
    ['auto', 8, 16, 32, 64],
    'The bits at which values and their differences wrap; auto is the layout’s width if they are signed.',
  ),
  bias: integer(0, -(2 ** 32), 2 ** 32, 'Added to every number before it is stored: −1 stores x − 1.'),
  header: choice(['none', 'u32', 'u32be', 'u64', 'varint'], 'A count in front of the data.'),
  pad: choice([1, 2, 4, 8, 16], 'Zero bytes at the end make the size a multiple of this.'),
};
