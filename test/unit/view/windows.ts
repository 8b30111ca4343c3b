import { type Window, explainWindow } from '../../../src/core/decode/window';
import type { Int } from '../../../src/core/integers';
import { layOut } from '../../../webview/rows/layout';
import { type Metrics, metricsOf, needsOf } from '../../../webview/rows/metrics';
import type { Row } from '../../../webview/rows/row';
import { streamOfValues } from '../../support/codec-checks';

export function windowOf(spec: string, values: readonly Int[]): Window {
  return explainWindow(streamOfValues(spec, values), 0);
}

/** A window as a view of that many pixels draws it. */
export function drawn(window: Window, width = 1000): { rows: Row[]; metrics: Metrics } {
  const metrics = metricsOf(width, needsOf([window], 0));
  return { rows: layOut(window, metrics), metrics };
}
