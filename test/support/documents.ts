import { memorySource } from '../../src/core/bits/source';
import { MemorySpool } from '../../src/core/bits/spool';
import { finish } from '../../src/core/work';
import type { Call } from '../../src/document/method';
import { OpenDocument } from '../../src/document/open-document';
import type { Disk } from '../../src/document/platform';
import { METHODS, type WorkerMethods, isWork } from '../../src/document/server';
import type { Outcome } from '../../src/protocol';

/** Opens the worker's documents on a folder of these files. Without a name, a document starts empty. */
export function documentsOver(files: Record<string, Uint8Array>) {
  const documents: OpenDocument[] = [];
  const sibling = (name: string) => (name in files ? memorySource(files[name]) : undefined);
  const open = (name: string) => ({
    name,
    source: sibling(name),
    sibling,
    fingerprint: name,
    currentFingerprint: () => name,
    close: () => undefined,
  });
  const platform = { disk: { open } as Disk, createSpool: () => new MemorySpool(), defer: setImmediate };

  return (path?: string) => {
    const document = new OpenDocument(path ?? 'untitled', platform);
    const context: Call = { document, other: (id) => documents[id], report: () => undefined };
    function call<Name extends keyof WorkerMethods>(name: Name, params: Parameters<WorkerMethods[Name]>[0]) {
      const returned = (METHODS[name] as (params: unknown, call: Call) => unknown)(params, context);
      const result = isWork(returned) ? finish(returned) : returned;
      return structuredClone(result) as Outcome<ReturnType<WorkerMethods[Name]>>;
    }
    if (path) call('load', { origin: { kind: 'disk', path }, revision: 0, preference: {} });
    return { id: documents.push(document) - 1, document, call };
  };
}
