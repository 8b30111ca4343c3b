import type { Decoder } from '../../decode/decoder';
import type { Reader } from '../../decode/reader';
import { formatInt, plural } from '../../wording';
import type { ListOptions } from './list';
import { aboveFlag, explainLeb, readLeb, unzigzag } from './numbers';
import { checkId } from './postings';

/**
 * A term with one document has its posting in its block of the dictionary, which has been read already.
 *
 *     id          [ bytes on in .doc, 0 ] [ id ]    or    [ zigzag step from the id of the term before, 1 ]
 *     frequency   [ count 1, 0 ] [ frequency − 1 ]  or    [ further terms that occur once, 1 ]
 */
export const ONLY_POSTING: Decoder<unknown, ListOptions> = {
  endsItself: true,
  unit(r, _state, { list, wanted }) {
    const { onlyId, occurrences } = list.term;
    r.explain?.unit('In the term dictionary', {
      shape: 'block',
      caption: 'a term with one document has no list of its own',
    });
    if (r.explain && wanted === 'ids') explainId(r, onlyId);
    else if (r.explain) explainFrequency(r, occurrences);
    r.position = r.raw.end;
    if (wanted === 'ids') checkId(r, list, onlyId);
    r.emit(wanted === 'ids' ? onlyId : occurrences);
    r.finish();
  },
};

function explainId(r: Reader, id: number): void {
  const code = readLeb(r.raw.fork());
  if (code % 2 === 0) {
    r.coded(readLeb, 'offset', {
      role: 'pointer',
      label: `+${formatInt(code / 2)} B`,
      meaning: `moves the place in the .doc file on by ${plural(code / 2, 'byte')}; it is even, so the id follows`,
    });
    explainLeb(r, r.position, 'id');
    return;
  }
  const meaning = 'this is a step from the id of the term before';
  explainLeb(r, r.position, 'step', { role: 'selector', label: 'Δ', meaning });
  const step = unzigzag(aboveFlag(code));
  r.explain?.derive('zigzag', `${formatInt(aboveFlag(code))} → ${formatInt(step)}`);
  const sum = `${formatInt(id - step)} ${step < 0 ? '−' : '+'} ${formatInt(Math.abs(step))}`;
  r.explain?.derive('value', `${sum} = ${formatInt(id)}`);
}

function explainFrequency(r: Reader, frequency: number): void {
  const code = r.coded(readLeb, 'statistics', (stored) => {
    const run = `it is odd, so ${plural(aboveFlag(stored) + 1, 'term')} in a row, this among them, occur once`;
    return stored % 2 === 1
      ? { role: 'selector', label: 'once', meaning: run }
      : { role: 'header', label: '1 id', meaning: 'twice the number of documents, which is 1' };
  });
  if (code % 2 === 1) return;
  explainLeb(r, r.position, 'frequency less one');
  r.explain?.derive('value', `${formatInt(frequency - 1)} + 1 = ${formatInt(frequency)}`);
}
