import { unlessDamaged } from '../../decode/diagnostic';
import { FREQUENCIES, IDS, POSITIONS } from '../parts';
import type { RegionEnd } from '../regions';
import { contentsEndOf, contentsOf, headerEndOf } from './envelope';
import type { Field } from './field';
import { type StoredFile, extensionOf } from './files';

/** The regions of a file, and of the files inside it. Those of terms and lists are divided by field. */
export function regionsOf(file: StoredFile, fields: readonly Field[]): RegionEnd[] {
  const byField = fieldsIn(file, fields);
  const inside = file.inner?.flatMap((inner): RegionEnd[] => [
    ['padding', inner.from],
    ...regionsOf(inner, fields),
  ]);
  if (!inside && byField.length === 0) return [[contentsOf(file), file.to]];
  const end = contentsEndOf(file);
  const contents =
    inside ?? byField.map(([name, to, parts]): RegionEnd => [name, Math.min(file.from + to, end), parts]);
  return [
    ['header', headerEndOf(file)],
    ...contents,
    [inside ? 'padding' : contentsOf(file), end],
    ['footer', file.to],
  ];
}

/** The ends count from the file's own start. Where damage hides one, the field's bytes go to the next. */
function fieldsIn(file: StoredFile, fields: readonly Field[]): RegionEnd[] {
  const extension = extensionOf(file.name);
  const base = file.name.slice(0, -extension.length);
  const own = fields.filter(({ files }) => files.doc.name === `${base}doc`);
  return own.flatMap((field): RegionEnd[] => {
    const { hasFrequencies, hasOffsets, hasPayloads } = field.info;
    const postings = hasFrequencies ? [IDS, FREQUENCIES] : [IDS];
    const region = (name: string, to = 0, parts?: RegionEnd[2]): RegionEnd[] => [
      [`${field.info.name}: ${name}`, to, parts],
    ];
    switch (extension) {
      case 'doc':
        // The format Lucene84 has one more byte before its first list.
        return [
          ...(field === own[0] ? [['header', field.offsetIn('doc', 0) ?? 0] as const] : []),
          ...region('lists', field.endIn('doc'), postings),
        ];
      case 'pos':
        return field.uses('pos') ? region('positions', field.endIn('pos'), [POSITIONS]) : [];
      case 'pay': {
        const name = [hasOffsets && 'offsets', hasPayloads && 'payloads'].filter(Boolean).join(' and ');
        return field.uses('pay') ? region(name, field.endIn('pay')) : [];
      }
      case 'tim':
        // It holds the posting of each term that has only one.
        return region(
          'term dictionary',
          unlessDamaged(() => field.dictionary.findEnd()),
          postings,
        );
      case 'tip':
        return region('term index', field.next?.summary.indexStart ?? Infinity);
      default:
        return [];
    }
  });
}
