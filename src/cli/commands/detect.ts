import type { Command } from 'commander';
import { type Candidate, detect } from '../../core/analysis/detect';
import { detectPostings } from '../../core/analysis/detect-postings';
import { isHomeMade } from '../../core/formats/home-made';
import { type FileInput, type IndexFile, countLists, hasList } from '../../core/formats/format';
import { VALUES_ONLY, describeParts } from '../../core/formats/parts';
import { parseLayout } from '../../core/layout/spec';
import { STORED_NUMBERS_ONLY, plural } from '../../core/wording';
import { chosenPart } from '../choose';
import { expectedValues } from '../expected';
import { nameInMessages, openFile } from '../files';
import { confirmed, flagsOf, readingLines } from '../guess';
import {
  extentOf,
  foreignError,
  recogniseUnlessRaw,
  warnOfSpeltBytes,
  askedOf,
  openListsOrText,
} from '../input';
import { askingForColumns, lexiconOf } from '../home-made';
import * as shared from '../options';
import { printJson } from '../print';
import { noteBadData } from '../status';
import { finishWithProgress, printLine, tell } from '../terminal';

type DetectFlags = shared.InputOptions & shared.PartOptions & shared.ExpectOptions & shared.JsonOption;

const SHOWN_CANDIDATES = 5;
/** The layouts of a container are read from its first lists. */
const LISTS_TO_DESCRIBE = 1000;

export function addDetect(program: Command): void {
  shared
    .addCommand(
      program,
      'detect <file>',
      'say what a file is; for raw bytes, their likely layouts, best first',
      [
        shared.extentOptions,
        shared.partOptions,
        shared.expectOption,
        shared.jsonOption,
        shared.examples(
          'bitstream detect ids.bin',
          "bitstream detect --bytes 'ac 02 96 01 07'",
          'bitstream detect ids.bin --expect ids.txt --json',
        ),
      ],
    )
    .option('--codec <spec>', 'take the file as raw bytes, and show only the layouts of this codec')
    .action(run);
}

function run(path: string, options: DetectFlags): void {
  const input = openFile(path);
  const expected = expectedValues(options);
  const found = recogniseUnlessRaw(input, options);
  if (found.kind === 'foreign') throw foreignError(path, found.foreign, '--offset 0');
  if (found.kind === 'index') {
    printFormat(found.file, options);
    return;
  }

  if (isHomeMade(options)) {
    printPostings(path, input, options);
    return;
  }

  chosenPart({ parts: VALUES_ONLY }, options);
  const only = options.codec === undefined ? undefined : parseLayout(options.codec).codec;
  warnOfSpeltBytes(path, input);
  const extent = extentOf(input, options);
  const detection = confirmed(
    nameInMessages(path),
    input.source,
    detect(input.source, { ...extent, expected }),
    extent,
  );
  const candidates = detection.candidates.filter(({ spec }) => !only || parseLayout(spec).codec === only);
  const isConvincing = detection.isConvincing && candidates.at(0) === detection.candidates[0];
  if (expected && !isConvincing) noteBadData();
  if (options.json) printJson(candidates);
  else {
    candidates.slice(0, SHOWN_CANDIDATES).forEach((candidate) => printCandidate(candidate));
    const sideBySide = detection.candidates.slice(0, detection.sideBySide ?? 0);
    const readings = readingLines(candidates.filter((candidate) => sideBySide.includes(candidate)));
    if (readings.length > 0)
      for (const line of ['', 'The readings, side by side:', ...readings]) printLine(line);
  }
  if (!expected && candidates.length > 0) tell(STORED_NUMBERS_ONLY);
  if (!isConvincing) tell(expected ? 'No layout gives the expected values.' : 'No layout fits convincingly.');
}

function printCandidate(candidate: Candidate, moreFlags = ''): void {
  printLine(`${candidate.score.toFixed(2)}  ${flagsOf(candidate)}${moreFlags}`);
  for (const { text, supports } of candidate.evidence) printLine(`      ${supports ? '+' : '-'} ${text}`);
}

/** The layouts and forms that fit a lexicon or repeated lists. Where none is sought, what the options make of the file. */
function printPostings(path: string, input: FileInput, options: DetectFlags): void {
  const asked = askedOf(input, options);
  const lexicon = lexiconOf(asked);
  if (!lexicon && !(asked.repeat && asked.spec === undefined)) {
    printFormat(openListsOrText(path, options, input), options);
    return;
  }
  const { candidates, doubt } = askingForColumns(() =>
    finishWithProgress('Trying layouts', detectPostings(input.source, lexicon, asked)),
  );
  if (options.json) printJson(candidates);
  else for (const candidate of candidates) printCandidate(candidate, ` --postings ${candidate.postings}`);
  if (doubt !== undefined) tell(`No layout fits convincingly. ${doubt}`);
}

function printFormat(file: IndexFile, options: DetectFlags): void {
  const { format, title, parts } = file;
  const part = chosenPart(file, options);
  const layouts = new Set<string>();
  for (let list = 0; list < LISTS_TO_DESCRIBE && hasList(file, list); list++) {
    const { count, layout } = file.streamOf(list, part);
    if (count !== 0) layouts.add(layout);
  }
  const lists = countLists(file);
  const evidence = [{ text: `The file is recognised: ${title}.`, supports: true }];
  const specs = layouts.size > 0 ? [...layouts] : [format];
  if (options.json) {
    printJson(specs.map((spec) => ({ spec, format, title, lists, score: 1, evidence })));
    return;
  }
  printLine(
    `${title}: ${plural(lists, 'list')}${parts.length > 1 ? `, with ${describeParts(parts.slice(1))}` : ''}`,
  );
  for (const layout of layouts) printLine(`      ${layout}`);
}
