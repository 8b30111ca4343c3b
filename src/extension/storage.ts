import * as vscode from 'vscode';
import { InputError } from '../core/errors';
import { siblingNames } from '../core/formats/format';
import { formatSize } from '../core/wording';
import { MAX_WHOLE_FILE_BYTES } from '../document/limits';
import type { Preference } from '../document/reading';
import { folderOf, nameOf } from './uris';
import type { CallOptions, RemoteDocument } from './worker-client';

const { fs } = vscode.workspace;

/**
 * Moves bytes between a URI and the worker. A file on disk is read by ranges and replaced atomically;
 * other file systems only offer whole files. A fingerprint tells one state of a file from another.
 */
export class Storage {
  constructor(private readonly hasDisk: boolean) {}

  /** Reads a file into a revision of a document, and returns its fingerprint. */
  async load(
    remote: RemoteDocument,
    uri: vscode.Uri,
    revision: number,
    preference: Preference,
  ): Promise<string | undefined> {
    if (this.isOnDisk(uri))
      return remote.call('load', { origin: { kind: 'disk', path: uri.fsPath }, revision, preference });
    const fingerprint = await this.fingerprint(remote, uri);
    const [bytes, siblings] = await Promise.all([readWhole(uri), this.readSiblings(remote, uri)]);
    await remote.call('load', { origin: { kind: 'bytes', bytes, siblings }, revision, preference });
    return fingerprint;
  }

  /** Undefined when there is no such file. */
  async fingerprint(remote: RemoteDocument, uri: vscode.Uri): Promise<string | undefined> {
    if (this.isOnDisk(uri)) return remote.call('fingerprint', { path: uri.fsPath });
    try {
      const { size, mtime } = await fs.stat(uri);
      return `${size}:${mtime}`;
    } catch (error) {
      if (error instanceof vscode.FileSystemError && error.code === 'FileNotFound') return undefined;
      throw error;
    }
  }

  /** Writes a document over a file that is in the state `replacing`, and returns the new fingerprint. */
  async write(
    remote: RemoteDocument,
    uri: vscode.Uri,
    replacing: string | undefined,
    options?: CallOptions,
  ): Promise<string | undefined> {
    if (this.isOnDisk(uri)) return remote.call('writeToDisk', { path: uri.fsPath, replacing }, options);
    await fs.writeFile(uri, await remote.call('readAll', {}, options));
    return this.fingerprint(remote, uri);
  }

  /** For a place that the user has just chosen, and agreed to replace. */
  async overwrite(
    remote: RemoteDocument,
    uri: vscode.Uri,
    options?: CallOptions,
  ): Promise<string | undefined> {
    return this.write(remote, uri, await this.fingerprint(remote, uri), options);
  }

  private isOnDisk(uri: vscode.Uri): boolean {
    return this.hasDisk && uri.scheme === 'file';
  }

  private async readSiblings(remote: RemoteDocument, uri: vscode.Uri): Promise<Record<string, Uint8Array>> {
    // Such a URI names its file in the query, so another path would give the same bytes again.
    if (uri.query !== '') return {};
    const names = (await remote.call('siblingExtensions', {})).flatMap((extension) =>
      siblingNames(nameOf(uri), extension),
    );
    const read = await Promise.allSettled(
      names.map((name) => readWhole(vscode.Uri.joinPath(folderOf(uri), name))),
    );
    return Object.fromEntries(
      read.flatMap((result, at) => (result.status === 'fulfilled' ? [[names[at], result.value]] : [])),
    );
  }
}

export async function readWhole(uri: vscode.Uri): Promise<Uint8Array> {
  const { size } = await fs.stat(uri);
  if (size > MAX_WHOLE_FILE_BYTES) {
    throw new InputError(
      `${nameOf(uri)} has ${formatSize(size)}. It must be read whole here, and the limit is ${formatSize(MAX_WHOLE_FILE_BYTES)}.`,
    );
  }
  // A copy, because the bytes may be a view of a larger buffer, all of which a message would carry.
  return new Uint8Array(await fs.readFile(uri));
}
