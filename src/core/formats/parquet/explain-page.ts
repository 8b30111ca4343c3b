import { type Span, byteSpan } from '../../bits/span';
import type { Explainer } from '../../decode/explainer';
import type { FoldedStyle } from '../../decode/fold';
import type { Role } from '../../decode/trace';
import { formatBitCount, formatInt, plural } from '../../wording';
import type { Body, SectionName } from './body';
import { explainThrift } from './explain-thrift';
import { COLUMN_VALUES, type ColumnPart } from './parts';

/** Bits that another part explains one by one, or none does. */
function explainWhole(
  explain: Explainer,
  span: Span,
  name: string,
  remark: string,
  role: Role = 'header',
): void {
  const note = {
    role,
    label: name,
    meaning: `${formatBitCount(span.length)}${remark}`,
    owner: 'none',
  } as const;
  if (span.length > 0) explain.field({ ...span, order: 'msb' }, name, note);
}

function explainLevels(explain: Explainer, body: Body, kind: SectionName): void {
  const { page } = body;
  const reader = body.section(kind);
  const { countedValues } = page;
  const held =
    kind === 'definition' && countedValues !== undefined ? `, ${formatInt(countedValues)} with a value` : '';
  const remark = ` for ${plural(page.entries, 'entry', 'entries')}${held}`;
  explainWhole(explain, reader.span(reader.position, reader.remaining), `${kind} levels`, remark);
}

/** The heading of a page, and the fields of its header. The view folds them where it shows the values. */
export function explainHeader(explain: Explainer, { chunk, page }: Body, part: ColumnPart): void {
  const facts = [page.isData && page.kind, page.encoding, plural(page.entries, 'entry', 'entries')];
  const style: FoldedStyle = {
    shape: 'block',
    caption: facts.filter(Boolean).join(' · '),
    foldsInto: part === COLUMN_VALUES ? 'page header' : undefined,
  };
  explain.unit(chunk.nameOf(page), style);
  page.replayHeader({ field: (field) => explainThrift(explain, field) });
}

/** The body of a page that holds nothing of the part. It is not decompressed. */
export function explainPassedBody(explain: Explainer, { chunk, page, isPacked }: Body): void {
  const span = byteSpan(page.bodyStart, page.end - page.bodyStart);
  const remark = ` of ${plural(page.entries, 'entry', 'entries')}${isPacked ? `, under ${chunk.compressor}` : ''}`;
  explain.unit('Entries', { shape: 'block' });
  explainWhole(explain, span, 'dictionary', remark, 'dictionary');
}

/** What lies between the header and the section that is read, which starts at the bit `start`. May throw `Damage`. */
export function explainLead(explain: Explainer, body: Body, wanted: SectionName, start?: number): void {
  const { chunk, page } = body;
  let isInFile = true;
  explain.unit('Body', { shape: 'block' });
  for (const name of ['repetition', 'definition', 'values'] as const) {
    if (isInFile && !body.liesInFile(name)) {
      isInFile = false;
      const size = plural(page.unpackedSize, 'byte');
      const stored = byteSpan(page.packedStart, page.end - page.packedStart);
      explain.unit('Compressed body', { shape: 'block' });
      explainWhole(explain, stored, chunk.compressor, ` that decompress to ${size}`);
      explain.unit('Decompressed', { shape: 'block', caption: `offsets with + count in these ${size}` });
    }
    if (name === wanted) break;
    explainLevels(explain, body, name);
  }
  const section = body.section(wanted);
  explainWhole(
    explain,
    section.span(section.position, (start ?? section.position) - section.position),
    'prefixes',
    '',
  );
}
