// Raw bytes whose layout was not given.
import { type Candidate, type Detection, choiceOf, detect, reconsider } from '../core/analysis/detect';
import type { ByteSource } from '../core/bits/source';
import { InputError } from '../core/errors';
import type { RawChoice } from '../core/formats/raw';
import type { IntList } from '../core/int-list';
import type { Extent } from '../core/layout/layout';
import { STORED_NUMBERS_ONLY, valuesText } from '../core/wording';
import { noteGuess, tableLines } from './print';
import { finishWithProgress, tell, writeError } from './terminal';

export interface GuessOptions {
  /** The option that names the input's layout in this command. */
  readonly codecFlag?: string;
  /** What a raw stream should hold, which helps to find its layout and its count. */
  readonly expected?: IntList;
  /** A command with a limit reads little, so its guess is not first tried on all of a large file. */
  readonly limit?: number;
}

/** The options that read a raw stream this way. */
export function flagsOf({ spec, count, offset, bitLength }: RawChoice, codecFlag = '--codec'): string {
  const flags = [`${codecFlag} ${spec}`];
  if (count !== undefined) flags.push(`--count ${count}`);
  if (offset) flags.push(`--offset ${offset}`);
  if (bitLength !== undefined && bitLength % 8 === 0) flags.push(`--length ${bitLength / 8}`);
  return flags.join(' ');
}

/** The readings side by side: what each is, its values, how it ends, and the options that choose it. */
export function readingLines(readings: readonly Candidate[], codecFlag?: string): string[] {
  const rows = readings.flatMap((candidate) => {
    const { preview } = candidate;
    return preview
      ? [[preview.title, valuesText(preview), preview.ending, flagsOf(candidate, codecFlag)]]
      : [];
  });
  return tableLines(rows).map((line) => `  ${line}`);
}

/** The detection once all the bytes have been read under its guess, which they may refute. */
export function confirmed(name: string, source: ByteSource, detection: Detection, extent: Extent): Detection {
  const second = finishWithProgress('Trying the guess on all bytes', reconsider(source, detection, extent));
  if (!second) return detection;
  tell(`${name} starts like ${detection.candidates[0].spec}, but later bytes refute that guess.`);
  return second.detection;
}

export function guessedChoice(
  name: string,
  source: ByteSource,
  extent: Extent,
  options: GuessOptions,
): RawChoice {
  const { expected, limit, codecFlag = '--codec' } = options;
  const guided = expected && detect(source, { ...extent, expected });
  // Where the encoder is wrong from the start, no layout gives the expected values, and the bytes alone must tell.
  const isGuided = guided && (guided.isConvincing || guided.isNearMiss);
  let detection = isGuided ? guided : detect(source, extent);
  if (limit === undefined) detection = confirmed(name, source, detection, extent);
  const { candidates, isConvincing, sideBySide = 0, isSampled } = detection;
  if (!isConvincing && !isGuided) {
    if (sideBySide > 0) {
      tell(`${name} can be read in ${sideBySide > 1 ? 'these ways' : 'this way'}:`);
      writeError(`${readingLines(candidates.slice(0, sideBySide), codecFlag).join('\n')}\n`);
    }
    const miss = expected?.length ? 'comes near the expected values' : 'fits convincingly';
    const state = source.length === 0 ? 'is empty' : `has no known header, and no layout ${miss}`;
    throw new InputError(
      `${name} ${state}. Name the layout with ${codecFlag}; "bitstream detect" lists candidates.`,
    );
  }
  const choice = choiceOf(candidates[0], extent);
  tell(`${name} has no known header. The layout is a guess: ${flagsOf(choice, codecFlag)}`);
  if (!isGuided) tell(STORED_NUMBERS_ONLY);
  for (const caveat of candidates[0].caveats ?? []) tell(`warning: ${caveat}`);
  if (isSampled && limit !== undefined)
    tell('The guess rests on samples. "bitstream check" tries it on all bytes.');
  noteGuess(choice.spec);
  return choice;
}
