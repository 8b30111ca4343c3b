import { type ByteSource, memorySource, readBytes } from '../../../bits/source';
import { InputError } from '../../../errors';
import { decodeText } from '../../../text/decode-text';
import { companionPaths } from '../../companions';
import type { FileInput } from '../../format';
import { UnclearColumnsError, possibleColumns } from './columns';
import { looksLikeJson } from './json';
import { readLexicon } from './read';

const EXTENSIONS = ['lex', 'lexicon', 'dict', 'vocab', 'tsv', 'csv', 'json', 'jsonl', 'txt'];
const LIKELY_NAME = /(^|[._-])(lex|lexicon|dict|dictionary|vocab|vocabulary|terms|offsets)([._-]|$)/i;
const MAX_CANDIDATES = 16;
/** A table is judged by its start. JSON can only be read whole, which is done unasked up to a limit. */
const HEAD_BYTES = 2 ** 16;
const MAX_JSON_BYTES = 2 ** 27;

/** The names that a lexicon beside a file of this name may have, the likeliest first. */
export function lexiconPaths(name: string, namesInFolder: readonly string[] = []): string[] {
  const ofStem = EXTENSIONS.flatMap((extension) => [
    ...companionPaths(name, extension),
    `${name}.${extension}`,
  ]);
  const [stem] = name.split('.');
  const others = namesInFolder.filter(
    (other) => LIKELY_NAME.test(other) && (other.startsWith(stem) || other.search(LIKELY_NAME) === 0),
  );
  return [...new Set([...ofStem, ...others.slice(0, MAX_CANDIDATES)])].filter((path) => path !== name);
}

/** The files beside one that look like its lexicon. */
export function lexiconsBeside(input: FileInput): string[] {
  return lexiconPaths(input.name, input.siblingNames?.()).filter((path) => {
    try {
      const source = input.sibling(path);
      return source !== undefined && looksLikeLexicon(path, source, input.source.length);
    } catch (error) {
      if (error instanceof InputError) return error instanceof UnclearColumnsError && LIKELY_NAME.test(path);
      throw error;
    }
  });
}

/** Whether it has names or a heading for its offsets, which must be spread over a file of that size. */
function looksLikeLexicon(path: string, source: ByteSource, fileBytes: number): boolean {
  const head = decodeText(readBytes(source, 0, HEAD_BYTES));
  const isWhole = source.length <= HEAD_BYTES || looksLikeJson(head);
  if (isWhole && source.length > MAX_JSON_BYTES) return false;
  const lines = new TextEncoder().encode(head.slice(0, head.lastIndexOf('\n')));
  const table = readLexicon({ path, source: isWhole ? source : memorySource(lines) });
  const { all, isNamed } = possibleColumns(table);
  return all.some((columns) => {
    const { values } = table.sorted(columns.findIndex((meaning) => meaning.endsWith('offset')));
    const last = values[values.length - 1];
    const name = columns.indexOf('name');
    const hasWords = name >= 0 && table.sample(name).some((cell) => /\p{L}/u.test(cell));
    const isSpread = !isWhole || (last >= fileBytes / 64 && values[0] <= last / 2);
    return last <= fileBytes * 8 && (isNamed || (hasWords && isSpread));
  });
}
