import type { JSX } from 'preact';
import { nameOfLine } from '../../src/core/bits/damage';
import type { Problem } from '../../src/core/decode/diagnostic';
import { post } from '../host';

/** Leads to the line of a plugin that a problem comes from, if it comes from one. */
export function SourceLink({ problem: { source } }: { problem: Problem }): JSX.Element | null {
  if (!source) return null;
  return (
    <button class="link source-link" title={source.path} onClick={() => post({ type: 'showSource', source })}>
      Open {nameOfLine(source)}
    </button>
  );
}
