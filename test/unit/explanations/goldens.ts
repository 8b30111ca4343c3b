import { join } from 'node:path';
import { codecs } from '../../../src/core';
import { streamOfBytes, streamOfValues } from '../../support/codec-checks';
import { DAMAGED_EXAMPLES, examplesOf } from './codec-examples';
import { FORMAT_EXAMPLES, sectionsOf } from './format-examples';
import { type Section, transcriptOf } from './transcript';

export const GOLDEN_FOLDER = join(__dirname, '../../fixtures/explanations');
const LISTED_VALUES = 20;

export interface Golden {
  /** Within `GOLDEN_FOLDER`. */
  readonly path: string;
  sections(): Section[];
}

export const GOLDENS: readonly Golden[] = [
  ...codecs().map(({ id }): Golden => ({
    path: `codecs/${id}.txt`,
    sections: () =>
      examplesOf(id).map(({ spec, values }) => ({
        heading: `${spec} of ${values.length > LISTED_VALUES ? `${values.length} values` : values.join(' ')}`,
        stream: streamOfValues(spec, values),
      })),
  })),
  {
    path: 'codecs/_damaged.txt',
    sections: () =>
      DAMAGED_EXAMPLES.map(([spec, bytes, count]) => ({
        heading: `${spec} of the bytes ${Buffer.from(bytes).toString('hex')}, count ${count ?? 'not given'}`,
        stream: streamOfBytes(spec, bytes, count),
      })),
  },
  ...FORMAT_EXAMPLES.map((example) => ({
    path: `formats/${example.name}.txt`,
    sections: () => sectionsOf(example),
  })),
];

/** What the golden file would hold if it were written now. */
export function textOf(golden: Golden): string {
  return golden.sections().map(transcriptOf).join('\n');
}
