import type { JSX } from 'preact';
import type { ListPage } from '../../src/document/describe';

interface HeadingsProps {
  readonly headings: ListPage['headings'];
  /** The list whose heading is shown. */
  readonly list: number;
  readonly onChoose: (firstList: number) => void;
}

/** Says what the lists on screen stand under, such as their segment and field, and leads to the other headings. */
export function Headings({ headings, list, onChoose }: HeadingsProps): JSX.Element | null {
  if (headings.length === 0) return null;
  return (
    <select
      aria-label="Heading of the lists"
      value={headings.findLast(({ first }) => first <= list)?.first}
      onChange={(event) => onChoose(Number(event.currentTarget.value))}
    >
      {headings.map(({ path, first }) => (
        <option key={first} value={first}>
          {path.join(' › ')}
        </option>
      ))}
    </select>
  );
}
