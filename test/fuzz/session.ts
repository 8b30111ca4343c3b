import { MemorySpool } from '../../src/core/bits/spool';
import type { Call } from '../../src/document/method';
import { OpenDocument } from '../../src/document/open-document';
import type { Disk } from '../../src/document/platform';
import type { Preference } from '../../src/document/reading';
import { METHODS, type WorkerMethods, isWork } from '../../src/document/server';
import type { Outcome } from '../../src/protocol';
import { pagedSource } from '../support/codec-checks';
import type { Files } from './case';
import type { Meter } from './meter';

type ParamsOf<Name extends keyof WorkerMethods> = Parameters<WorkerMethods[Name]>[0];
type ResultOf<Name extends keyof WorkerMethods> = Outcome<ReturnType<WorkerMethods[Name]>>;

const LONGEST_LABEL = 300;

/** Serves files in pages of any size, and fails on a read outside them. */
function diskOf(files: Files, pageSize: number): Disk {
  const sibling = (name: string) =>
    Object.hasOwn(files, name) ? pagedSource(files[name], pageSize) : undefined;
  return {
    open: (name) => ({
      name,
      source: pagedSource(files[name], pageSize),
      sibling,
      siblingNames: () => Object.keys(files),
      fingerprint: name,
      currentFingerprint: () => name,
      close: () => undefined,
    }),
    fingerprint: (name) => name,
    write() {
      throw new Error('The fuzzer saves nothing.');
    },
  };
}

/** One document of the worker. Its methods are called directly, since the server hides the kind of an error. */
export class Session {
  readonly document: OpenDocument;
  /** Work is cancelled after this many pauses. */
  maxPauses = Infinity;
  /** The document that a method means by any other number. */
  other: Session = this;
  private readonly name: string;

  /** The first of the files is the document's, and the others lie beside it. */
  constructor(
    readonly meter: Meter,
    files: Files = {},
    pageSize = 4096,
  ) {
    this.name = Object.keys(files).at(0) ?? 'untitled';
    const platform = {
      disk: diskOf(files, pageSize),
      createSpool: () => new MemorySpool(),
      defer: setImmediate,
    };
    this.document = new OpenDocument(this.name, platform);
  }

  load(preference: Preference = {}): this {
    this.call('load', { origin: { kind: 'disk', path: this.name }, revision: 0, preference });
    return this;
  }

  /** Undefined after a refusal or a cancellation. */
  call<Name extends keyof WorkerMethods>(name: Name, params: ParamsOf<Name>): ResultOf<Name> | undefined {
    const { meter, document } = this;
    const shown = JSON.stringify(params, (_, value: unknown) => (ArrayBuffer.isView(value) ? '…' : value));
    const label = `${name} ${shown}`.slice(0, LONGEST_LABEL);
    const call: Call = {
      document,
      other: () => this.other.document,
      report: (part) => structuredClone(part),
    };
    const method = METHODS[name] as (params: unknown, call: Call) => unknown;
    const returned = meter.attempt(label, () => method(params, call));
    const result = isWork(returned) ? meter.drain(label, returned, this.maxPauses) : returned;
    // Every result must cross to the extension host.
    return structuredClone(result) as ResultOf<Name> | undefined;
  }
}
