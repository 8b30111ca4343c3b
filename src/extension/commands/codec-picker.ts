import * as vscode from 'vscode';
import { type ComparisonRow, type Summary, bySize, isSized } from '../../core/analysis/compare/report';
import type { Scope } from '../../core/convert/scope';
import { InputError, messageOf } from '../../core/errors';
import type { PartId } from '../../core/formats/parts';
import { joinSpec, splitSpec } from '../../core/layout/spec-text';
import { formatSize } from '../../core/wording';
import type { CodecDescription } from '../../document/describe';
import type { ComparisonUpdate } from '../../document/view-methods';
import { answered, choose, asPlainText } from '../feedback';
import type { RemoteDocument } from '../worker-client';

const REDRAW_MS = 250;
const EDIT_OPTIONS: vscode.QuickInputButton = {
  iconPath: new vscode.ThemeIcon('gear'),
  tooltip: 'Edit the options',
};

export interface PickerRequest {
  readonly title: string;
  readonly remote: RemoteDocument;
  readonly scope: Scope;
  readonly part: PartId;
  /** The output has no container to choose a gap transform, so the spec must name the one that was measured. */
  readonly isRaw: boolean;
  /** Whether the present size is worth comparing with. */
  readonly showsChange: boolean;
}

interface Item extends vscode.QuickPickItem {
  readonly spec: string;
  readonly row?: ComparisonRow;
}

/** Lists every codec with the size it would give, smallest first, and returns the chosen spec. */
export async function pickCodec(request: PickerRequest): Promise<string> {
  const { item, wantsOptions } = answered(await showPicker(request));
  if (wantsOptions) return editSpec(request, item.spec);
  const { row } = item;
  if (row && !isSized(row)) throw new InputError(`${row.spec} cannot hold these values. ${row.refusal}`);
  if (row?.warning)
    answered(
      await vscode.window.showWarningMessage(
        `${row.spec}: ${row.warning}`,
        { modal: true },
        'Re-encode Anyway',
      ),
    );
  return item.spec;
}

function showPicker(request: PickerRequest): Promise<{ item: Item; wantsOptions: boolean } | undefined> {
  const { title, remote, scope, part } = request;
  const picker = vscode.window.createQuickPick<Item>();
  const cancellation = new vscode.CancellationTokenSource();
  const rows: ComparisonRow[] = [];
  let summary: Summary | undefined;

  function redraw(): void {
    const active = picker.activeItems.at(0);
    const hasMoved = active !== undefined && active !== picker.items.at(0) && picker.value === '';
    const items = rows.toSorted(bySize).map((row) => itemOf(row, summary, request));
    const typed = picker.value.trim();
    const isOwnSpec = typed.includes(':') && !items.some(({ spec }) => spec === typed);
    picker.items = isOwnSpec
      ? [{ label: typed, description: 'as typed', spec: typed, alwaysShow: true }, ...items]
      : items;
    if (hasMoved) picker.activeItems = items.filter(({ spec }) => spec === active.spec);
    if (summary?.sampleNote) picker.placeholder = summary.sampleNote;
  }

  Object.assign(picker, {
    title,
    busy: true,
    ignoreFocusOut: true,
    placeholder: 'Choose a codec, or type a spec such as simple9:endian=big',
  });
  const timer = setInterval(redraw, REDRAW_MS);
  return new Promise((resolve, reject) => {
    const onPartial = (partial: unknown): void => {
      const { row, summary: known } = partial as ComparisonUpdate;
      summary ??= known;
      if (row) rows.push(row);
    };
    const measured = remote.call(
      'compare',
      { scope: { ...scope, lists: scope.lists?.slice() }, part, sizesOnly: true },
      { token: cancellation.token, onPartial },
    );
    const finished = measured.then(redraw, reject).finally(() => {
      clearInterval(timer);
      picker.busy = false;
    });
    let wasTyped = false;
    picker.onDidChangeValue((value) => {
      if (value.includes(':') || wasTyped) redraw();
      wasTyped = value.includes(':');
    });
    picker.onDidTriggerItemButton(({ item }) => resolve({ item, wantsOptions: true }));
    picker.onDidAccept(() => {
      const item = picker.selectedItems.at(0);
      // A quick typist may name a codec before its row is there.
      if (item) resolve({ item, wantsOptions: false });
      else
        void finished.then(() =>
          picker.items
            .filter(({ label }) => label === picker.value.trim())
            .forEach((named) => resolve({ item: named, wantsOptions: false })),
        );
    });
    picker.onDidHide(() => resolve(undefined));
    picker.show();
  }).finally(() => {
    cancellation.cancel();
    clearInterval(timer);
    picker.dispose();
  }) as ReturnType<typeof showPicker>;
}

function itemOf(
  row: ComparisonRow,
  summary: Summary | undefined,
  { isRaw, showsChange }: PickerRequest,
): Item {
  const buttons = [EDIT_OPTIONS];
  if (!isSized(row))
    return {
      label: row.spec,
      description: '$(circle-slash) cannot hold these values',
      detail: asPlainText(row.refusal),
      spec: row.spec,
      row,
      buttons,
    };
  const now = showsChange ? summary?.currentBitsPerValue : undefined;
  const percent = now ? Math.round(100 * (row.bitsPerValue / now - 1)) : undefined;
  const figures = [
    `${row.bitsPerValue.toFixed(2)} bits/value`,
    `${summary?.sampleNote ? 'about ' : ''}${formatSize(Math.ceil(row.bits / 8))}`,
  ];
  if (percent !== undefined)
    figures.push(percent === 0 ? 'same size' : `${percent > 0 ? '+' : '−'}${Math.abs(percent)}%`);
  const spec = isRaw ? row.storedAs : row.spec;
  return {
    label: spec,
    description: figures.join(' · '),
    detail: row.warning && `$(warning) ${row.warning}`,
    spec,
    row,
    buttons,
  };
}

/** Lets the user change one option after another. */
async function editSpec({ remote, title }: PickerRequest, initial: string): Promise<string> {
  const { id, given } = splitSpec(initial);
  const { options } = (await remote.call('codecs', {})).find((codec) => codec.id === id) as CodecDescription;

  for (;;) {
    const items = options.map((option) => ({
      label: option.name,
      description: given.get(option.name) ?? `${option.default} (default)`,
      detail: option.summary,
      option,
    }));
    const done = { label: `$(check) Use ${joinSpec(id, given)}`, option: undefined };
    const { option } = await choose([done, ...items], {
      title,
      placeHolder: 'Choose an option to change',
    });
    if (!option) return joinSpec(id, given);
    const validateInput = (value: string): Promise<string | undefined> =>
      remote
        .call('checkSpec', { spec: joinSpec(id, new Map(given).set(option.name, value)) })
        .then(() => undefined, messageOf);
    const value = option.isFree
      ? await vscode.window.showInputBox({
          title: option.name,
          prompt: `${option.summary} Takes ${option.takes}.`,
          value: given.get(option.name) ?? String(option.default),
          validateInput,
        })
      : await vscode.window.showQuickPick(option.choices.map(String), {
          title: option.name,
          placeHolder: option.summary,
        });
    if (value !== undefined) given.set(option.name, value.trim());
  }
}
