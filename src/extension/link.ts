import type { Scope } from '../core/convert/scope';
import type { ViewAction } from '../protocol';
import type { InspectorDocument } from './inspector-document';
import type { InspectorView, ViewEvent } from './inspector-view';
import type { InspectorProvider } from './provider';

/** How places in one document map to places in the other. */
interface Mapping {
  list(list: number): number | undefined;
  /** Added to an index, for those in `[from, to)`. */
  readonly shift: number;
  readonly from: number;
  readonly to: number;
}

/** Makes hover and selection in an original and its re-encoded copy follow each other, until one closes. */
export function linkDocuments(
  provider: InspectorProvider,
  original: InspectorDocument,
  copy: InspectorDocument,
  scope: Scope,
): void {
  const { lists, from = 0, to = Infinity } = scope;
  const toCopy: Mapping = {
    list: (list) => (!lists ? list : lists.includes(list) ? lists.indexOf(list) : undefined),
    shift: -from,
    from,
    to,
  };
  const toOriginal: Mapping = {
    list: (list) => (lists ? lists.at(list) : list),
    shift: from,
    from: 0,
    to: to - from,
  };

  const subscriptions = [
    provider.onViewEvent(({ view, event }) => {
      if (view.document !== original && view.document !== copy) return;
      const [other, mapping] = view.document === original ? [copy, toCopy] : [original, toOriginal];
      const action = actionFor(view, event, mapping);
      if (!action) return;
      for (const target of provider.views)
        if (target.document === other && target.panel.visible) target.perform(action);
    }),
    ...[original, copy].map((document) =>
      document.onDidChange((change) => {
        if (change === 'closed') for (const subscription of subscriptions) subscription.dispose();
      }),
    ),
  ];
}

function actionFor(
  view: InspectorView,
  event: ViewEvent,
  { list: mapList, shift, from, to }: Mapping,
): ViewAction | undefined {
  const { ref, selection } = view.state;
  const list = mapList(ref.list);
  if (list === undefined || ref.isHeader) return undefined;
  if (event.type === 'hover') {
    const isShared = event.index !== undefined && event.index >= from && event.index < to;
    return { name: 'linkHover', list, index: isShared ? (event.index ?? 0) + shift : undefined };
  }
  // Only what the user does leads, or the two views would answer each other for ever.
  if (event.type !== 'state' || !event.isByUser) return undefined;
  const shared = selection && {
    from: Math.max(selection.from, from) + shift,
    to: Math.min(selection.to, to) + shift,
  };
  return {
    name: 'linkSelection',
    ref: { list, part: ref.part },
    selection: shared && shared.from < shared.to ? shared : undefined,
  };
}
