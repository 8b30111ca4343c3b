import { type ByteSource, readBytes } from '../../../bits/source';
import { InputError } from '../../../errors';
import { blank, blankFences } from '../../../text/comments';
import { looksLikeText, textOfSource } from '../../../text/decode-text';
import type { Companion } from '../../companions';
import { readDelimited } from './delimited';
import { looksLikeJson, readJson } from './json';
import { LexiconTable } from './table';

const HEAD_BYTES = 4096;

/** A change of layout must not read a million rows again. */
const tables = new WeakMap<ByteSource, LexiconTable>();

export function readLexicon({ path, source }: Companion): LexiconTable {
  let table = tables.get(source);
  if (table) return table;
  const head = readBytes(source, 0, HEAD_BYTES);
  if (head.length === 0) throw new InputError(`The lexicon ${path} is empty.`);
  // A term may hold a control character, but hardly a zero.
  if (head.includes(0) && !looksLikeText(head))
    throw new InputError(`${path} is not text. A lexicon is CSV, TSV, JSON or JSON Lines.`);
  const text = blankFences(textOfSource(source));
  const uncommented = text.replace(/^(?:\s*(?:\/\/|#).*\n){1,20}/, blank);
  const cells = looksLikeJson(uncommented) ? readJson(path, uncommented) : readDelimited(path, text);
  if (cells.rowCount === 0) throw new InputError(`The lexicon ${path} has no rows.`);
  tables.set(source, (table = new LexiconTable(path, cells, !head.includes(0) && !isUtf8(source))));
  return table;
}

function isUtf8(source: ByteSource): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(readBytes(source, 0, source.length));
    return true;
  } catch {
    return false;
  }
}
