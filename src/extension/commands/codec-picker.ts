import * as vscode from 'vscode';
import { isSized } from '../../core/analysis/compare/report';
import type { Scope } from '../../core/convert/scope';
import { InputError, messageOf } from '../../core/errors';
import type { PartId } from '../../core/formats/parts';
import { joinSpec, splitSpec } from '../../core/layout/spec-text';
import type { CodecDescription } from '../../document/describe';
import type { ComparisonUpdate } from '../../document/view-methods';
import { answered, choose } from '../feedback';
import type { RemoteDocument } from '../worker-client';
import { type CodecItem, EDIT_OPTIONS, type Measurements, foldedItems, searchedItems } from './codec-items';

const REDRAW_MS = 250;

export interface PickerRequest extends Pick<Measurements, 'isRaw' | 'showsChange'> {
  readonly title: string;
  readonly remote: RemoteDocument;
  readonly scope: Scope;
  readonly part: PartId;
}

/** Lists every algorithm with the size it would give, smallest first, and returns the chosen spec. */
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

function showPicker(request: PickerRequest): Promise<{ item: CodecItem; wantsOptions: boolean } | undefined> {
  const { title, remote, scope, part, isRaw, showsChange } = request;
  const picker = vscode.window.createQuickPick<CodecItem>();
  const cancellation = new vscode.CancellationTokenSource();
  const measurements: Measurements = { rows: [], summary: undefined, isRaw, showsChange };
  const unfolded = new Set<string>();

  function redraw(): void {
    const active = picker.activeItems.at(0);
    const typed = picker.value.trim();
    const hasMoved = active !== undefined && active !== picker.items.at(0) && typed === '';
    picker.items = typed === '' ? foldedItems(measurements, unfolded) : searchedItems(measurements, typed);
    if (hasMoved) picker.activeItems = picker.items.filter(({ label }) => label === active.label);
    if (measurements.summary?.sampleNote) picker.placeholder = measurements.summary.sampleNote;
  }

  Object.assign(picker, {
    title,
    busy: true,
    ignoreFocusOut: true,
    placeholder: 'Choose a codec, or type a name or a spec such as simple9:endian=big',
  });
  const timer = setInterval(redraw, REDRAW_MS);
  return new Promise((resolve, reject) => {
    const onPartial = (partial: unknown): void => {
      const { row, summary: known } = partial as ComparisonUpdate;
      measurements.summary ??= known;
      if (row) measurements.rows.push(row);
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
    picker.onDidChangeValue(() => {
      picker.keepScrollPosition = false;
      redraw();
    });
    picker.onDidTriggerItemButton(({ item, button }) => {
      if (button === EDIT_OPTIONS || item.algorithm === undefined) {
        resolve({ item, wantsOptions: true });
        return;
      }
      if (!unfolded.delete(item.algorithm)) unfolded.add(item.algorithm);
      picker.keepScrollPosition = true;
      redraw();
    });
    picker.onDidAccept(() => {
      const item = picker.selectedItems.at(0);
      const typed = picker.value.trim();
      // A quick typist may name a codec before its row is there, or while the rows are still folded.
      if (item && (typed === '' || item.algorithm === undefined)) resolve({ item, wantsOptions: false });
      else
        void finished.then(() =>
          searchedItems(measurements, typed)
            .filter(({ label, row }) => label === typed || row?.spec === typed)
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
