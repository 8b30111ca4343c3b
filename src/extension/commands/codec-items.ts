// The rows of the codec picker.
import * as vscode from 'vscode';
import {
  type ComparisonRow,
  type Summary,
  answersTo,
  byAlgorithm,
  bySize,
  isSized,
} from '../../core/analysis/compare/report';
import { ALIASES } from '../../core/codecs/aliases';
import { joinSpec } from '../../core/layout/spec-text';
import { formatSize, plural } from '../../core/wording';
import { asPlainText } from '../feedback';

export const EDIT_OPTIONS: vscode.QuickInputButton = {
  iconPath: new vscode.ThemeIcon('gear'),
  tooltip: 'Edit the options',
};

export interface CodecItem extends vscode.QuickPickItem {
  readonly spec: string;
  readonly row?: ComparisonRow;
  /** Set on an item that stands for a whole algorithm. */
  readonly algorithm?: string;
}

/** What has been measured so far, and how to show it. */
export interface Measurements {
  readonly rows: ComparisonRow[];
  summary: Summary | undefined;
  /** The output has no container to choose a gap transform, so the spec must name the one that was measured. */
  readonly isRaw: boolean;
  /** Whether the present size is worth comparing with. */
  readonly showsChange: boolean;
}

function itemOf(row: ComparisonRow, { summary, isRaw, showsChange }: Measurements): CodecItem {
  const buttons = [EDIT_OPTIONS];
  if (!isSized(row)) {
    const description = '$(circle-slash) cannot hold these values';
    return { label: row.spec, description, detail: asPlainText(row.refusal), spec: row.spec, row, buttons };
  }
  const now = showsChange ? summary?.currentBitsPerValue : undefined;
  const percent = now ? Math.round(100 * (row.bitsPerValue / now - 1)) : undefined;
  const figures = [
    `${row.bitsPerValue.toFixed(2)} bits/value`,
    `${summary?.sampleNote ? 'about ' : ''}${formatSize(Math.ceil(row.bits / 8))}`,
  ];
  if (percent !== undefined)
    figures.push(percent === 0 ? 'same size' : `${percent > 0 ? '+' : '−'}${Math.abs(percent)}%`);
  const spec = isRaw ? row.storedAs : row.spec;
  const detail = row.warning && `$(warning) ${row.warning}`;
  return { label: spec, description: figures.join(' · '), detail, spec, row, buttons };
}

/** Each algorithm once, as its smallest layout, with the others under it where it is unfolded. */
export function foldedItems(measurements: Measurements, unfolded: ReadonlySet<string>): CodecItem[] {
  return byAlgorithm(measurements.rows.toSorted(bySize)).flatMap((rows) => {
    const { algorithm } = rows[0];
    const [best, ...others] = rows.map((row) => itemOf(row, measurements));
    const isUnfolded = unfolded.has(algorithm);
    const toggle = {
      iconPath: new vscode.ThemeIcon(isUnfolded ? 'fold' : 'unfold'),
      tooltip: `${isUnfolded ? 'Hide' : 'Show'} ${plural(others.length, 'other layout')}`,
    };
    const more = others.length > 0 && !isUnfolded ? ` and ${others.length} more` : '';
    const heading = {
      ...best,
      algorithm,
      label: algorithm,
      description: `${best.description} · ${best.spec}${more}`,
      buttons: others.length > 0 ? [toggle, EDIT_OPTIONS] : best.buttons,
    };
    const indented = others.map((item) => ({ ...item, label: `$(blank) ${item.label}` }));
    return isUnfolded ? [heading, ...indented] : [heading];
  });
}

/** Every layout and alias by its spec, for VS Code to filter. Those whose names in words match stay too. */
export function searchedItems(measurements: Measurements, typed: string): CodecItem[] {
  const layouts = measurements.rows.toSorted(bySize).map((row) => {
    const item = itemOf(row, measurements);
    return {
      ...item,
      description: `${item.description} · ${row.title}`,
      alwaysShow: answersTo({ ...row, aliases: [] }, typed),
    };
  });
  const aliases = [...ALIASES].flatMap(([alias, { id, options = {} }]): CodecItem[] => {
    const spec = joinSpec(
      id,
      Object.entries(options).map(([name, value]) => [name, String(value)]),
    );
    const item = layouts.find(({ row }) => row?.spec === spec) ?? { spec, buttons: [EDIT_OPTIONS] };
    return alias.startsWith(typed.toLowerCase())
      ? [{ ...item, label: alias, description: `another name for ${item.spec}` }]
      : [];
  });
  const isOwnSpec = typed.includes(':') && !layouts.some(({ spec }) => spec === typed);
  const own = { label: typed, description: 'as typed', spec: typed, alwaysShow: true };
  return [...(isOwnSpec ? [own] : []), ...layouts, ...aliases];
}
