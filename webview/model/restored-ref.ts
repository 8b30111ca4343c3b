import { FIRST_LIST } from '../../src/document/first-view';
import type { StreamRef } from '../../src/document/requests';

/** The stream to reopen for a saved state. One saved by an earlier release has the header as a part. */
export function restoredRef(saved: StreamRef = FIRST_LIST): StreamRef {
  return saved.part === 'header' ? { list: saved.list, isHeader: true } : saved;
}
