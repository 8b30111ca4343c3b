import { type Window, explainWindow } from '../../../src/core/decode/window';
import type { Int } from '../../../src/core/integers';
import { type Metrics, metricsOf } from '../../../webview/rows/metrics';
import { needsOf } from '../../../webview/rows/needs';
import type { PlacedRow, Row } from '../../../webview/rows/row';
import { DIGITS, type Scale } from '../../../webview/rows/scales';
import { SheetMaker } from '../../../webview/rows/sheet';
import { NO_FOLDS } from '../../../webview/rows/tables';
import { streamOfValues } from '../../support/codec-checks';

export function windowOf(spec: string, values: readonly Int[]): Window {
  return explainWindow(streamOfValues(spec, values), 0);
}

/** Windows as a view of that many pixels draws them. */
export function drawn(
  shown: Window | Window[],
  width = 1000,
  scale: Scale = DIGITS,
  folds = NO_FOLDS,
): { rows: Row[]; placed: readonly PlacedRow[]; metrics: Metrics } {
  const windows = [shown].flat();
  const metrics = metricsOf(width, needsOf(windows.slice(0, 1), 0), scale);
  const { rows: placed } = new SheetMaker(metrics, folds).sheetOf(windows);
  return { rows: placed.map(({ row }) => row), placed, metrics };
}

/** The rows' room in a 1400 × 850 window of VS Code, beside the Explorer and the list pane. */
export const VIEW = { width: 830, height: 660 };
