import type { Role, Trace } from '../../decode/trace';
import type { FieldRole } from './definition';

const ROLES: Record<FieldRole, true> = {
  header: true,
  pointer: true,
  checksum: true,
  dictionary: true,
  selector: true,
  continuation: true,
  length: true,
  payload: true,
  high: true,
  low: true,
  member: true,
  absent: true,
  exception: true,
  patch: true,
  free: true,
  padding: true,
};

function textOf(text: unknown): string | undefined {
  return text === undefined ? undefined : String(text);
}

function numberOf(number: unknown): number | undefined {
  return Number.isFinite(Number(number)) ? Number(number) : undefined;
}

/**
 * No compiler has checked a plugin's notes, and the view relies on their types. They are mended and not refused,
 * because a list must decode alike whether or not it is being shown.
 */
export function tidyTrace(trace: Trace): Trace {
  return {
    hears: (index) => trace.hears?.(index) ?? true,
    unit: (name, style) =>
      trace.unit(String(name), {
        shape: style?.shape === 'block' || style?.shape === 'word' ? style.shape : undefined,
        caption: textOf(style?.caption),
      }),
    field(spans, { role, name, meaning, label, value, governs, lane, tag }, spelled) {
      const note = {
        role: Object.hasOwn(ROLES, role) ? role : ('payload' satisfies Role),
        name: textOf(name) ?? 'bits',
        meaning: textOf(meaning) ?? '',
        label: textOf(label),
        value: numberOf(value),
        governs: governs && { first: numberOf(governs.first) ?? 0, count: numberOf(governs.count) ?? 0 },
        lane: textOf(lane),
        tag: numberOf(tag),
      } as const;
      trace.field(spans, note, spelled);
    },
    derive: (index, name, arithmetic) => trace.derive(index, String(name), String(arithmetic)),
    gap: (index, gap) => trace.gap(index, gap),
  };
}
