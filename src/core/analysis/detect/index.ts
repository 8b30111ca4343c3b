import type { ByteSource } from '../../bits/source';
import { CODECS } from '../../codecs/registry';
import { decodeStream } from '../../decode/stream';
import type { IntList } from '../../int-list';
import { countSourceOf, rawStream } from '../../layout/layout';
import { type Layout, layoutOf } from '../../layout/spec';

export interface DetectOptions {
  /** The values that the bytes should hold. */
  readonly expected?: IntList;
  readonly offset?: number;
  readonly bitLength?: number;
  readonly count?: number;
}

export interface Evidence {
  readonly text: string;
  readonly supports: boolean;
}

export interface Candidate {
  readonly spec: string;
  /** The number of values, where the bytes do not tell it. */
  readonly count?: number;
  /** The byte at which the stream starts, where that is not the first. */
  readonly offset?: number;
  /** From 0 to 1. */
  readonly score: number;
  readonly evidence: Evidence[];
}

export interface Detection {
  /** Best first. */
  readonly candidates: Candidate[];
  readonly isConvincing: boolean;
}

const SAMPLE_VALUES = 1024;

function tryLayout(layout: Layout, source: ByteSource, options: DetectOptions): Candidate[] {
  const { expected, offset } = options;
  const count = options.count ?? expected?.length;
  if (count === undefined && countSourceOf(layout) === 'needed') return [];
  const stream = rawStream(layout, source, { ...options, count });
  const { values, diagnostics } = decodeStream(stream, { limit: SAMPLE_VALUES });
  const evidence = [{ text: 'Decodes without a fault.', supports: diagnostics.length === 0 }];
  if (expected) {
    const supports = values.firstDifference(expected.slice(0, SAMPLE_VALUES)) < 0;
    evidence.push({ text: 'Gives the expected values.', supports });
  }
  const score = evidence.filter(({ supports }) => supports).length / evidence.length;
  return values.length === 0 ? [] : [{ spec: layout.spec, count, offset, score, evidence }];
}

/** The layouts that the bytes most likely have. */
export function detect(source: ByteSource, options: DetectOptions = {}): Detection {
  const candidates = CODECS.flatMap((codec) => tryLayout(layoutOf(codec), source, options));
  candidates.sort((left, right) => right.score - left.score);
  return { candidates, isConvincing: candidates.at(0)?.score === 1 };
}
