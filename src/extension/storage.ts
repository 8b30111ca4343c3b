import * as vscode from 'vscode';
import { InputError } from '../core/errors';
import { formatSize } from '../core/wording';
import type { Neighbours } from '../document/edit-methods';
import { MAX_WHOLE_FILE_BYTES } from '../document/limits';
import type { LoadRequest, Origin } from '../document/open-document';
import { asPlainText } from './feedback';
import { beside, folderOf, nameOf } from './uris';
import type { CallOptions, RemoteDocument } from './worker-client';

const { fs } = vscode.workspace;

/** The files that the user chooses for a document. */
type Chosen = 'terms' | 'lexicon';

/** A file, and a fingerprint that tells one state of it from another. Undefined means that it is not there. */
export interface FileState {
  readonly uri: vscode.Uri;
  readonly fingerprint: string | undefined;
}

/** The URI schemes whose paths a host with Node.js can open itself. */
export function diskSchemesOf({ remoteName }: Pick<typeof vscode.env, 'remoteName'>): string[] {
  // A desktop window with no folder keeps its backups under this scheme. In a remote window it is the client's.
  return remoteName === undefined ? ['file', 'vscode-userdata'] : ['file'];
}

/**
 * Moves bytes between a URI and the worker. A file on disk is read by ranges and replaced atomically;
 * other file systems only offer whole files.
 */
export class Storage {
  constructor(private readonly diskSchemes: readonly string[]) {}

  /** Reads a file into a revision of a document. Returns the states in which it and its companions were read. */
  async load(
    remote: RemoteDocument,
    uri: vscode.Uri,
    {
      terms: termsUri,
      lexicon: lexiconUri,
      ...rest
    }: Omit<LoadRequest, 'origin' | Chosen> & Partial<Record<Chosen, vscode.Uri>>,
    options?: CallOptions,
  ): Promise<{ fingerprint: string | undefined; companions: FileState[] }> {
    const chosen: FileState[] = [];
    const originIfThere = async (file: vscode.Uri | undefined): Promise<Origin | undefined> => {
      if (file) chosen.push(await this.stateOf(remote, file));
      return file && chosen.at(-1)?.fingerprint !== undefined ? this.originOf(file) : undefined;
    };
    const termsOrigin = await originIfThere(termsUri);
    const terms = termsUri && termsOrigin && { name: nameOf(termsUri), origin: termsOrigin };
    const request = { ...rest, lexicon: await originIfThere(lexiconUri) };
    if (this.isOnDisk(uri)) {
      const loaded = await remote.call(
        'load',
        { ...request, terms, origin: await this.originOf(uri) },
        options,
      );
      const found = [...(loaded.companions ?? [])].map(([path, fingerprint]) => ({
        uri: vscode.Uri.file(path),
        fingerprint,
      }));
      return { fingerprint: loaded.fingerprint, companions: [...chosen, ...found] };
    }
    const fingerprint = await this.fingerprint(remote, uri);
    const [bytes, { siblings, states }] = await Promise.all([
      readWhole(uri),
      this.readCompanions(remote, uri),
    ]);
    await remote.call('load', { ...request, terms, origin: { kind: 'bytes', bytes, siblings } }, options);
    return { fingerprint, companions: [...chosen, ...states] };
  }

  /** Undefined when there is no such file. */
  async fingerprint(remote: RemoteDocument, uri: vscode.Uri): Promise<string | undefined> {
    if (this.isOnDisk(uri)) return remote.call('fingerprint', { path: pathOf(uri) });
    try {
      const { size, mtime } = await fs.stat(uri);
      return `${size}:${mtime}`;
    } catch (error) {
      if (error instanceof vscode.FileSystemError && error.code === 'FileNotFound') return undefined;
      throw error;
    }
  }

  /** For a file that a document can do without, so one that cannot be looked at counts as missing. */
  async stateOf(remote: RemoteDocument, uri: vscode.Uri): Promise<FileState> {
    return { uri, fingerprint: await this.fingerprint(remote, uri).catch(() => undefined) };
  }

  /** What `target` is to the file at `uri`. On a disk, links and other spellings are seen through. */
  async relationTo(
    remote: RemoteDocument,
    uri: vscode.Uri,
    target: vscode.Uri,
  ): Promise<'itself' | 'companion' | undefined> {
    const isTarget = (other: vscode.Uri): boolean => other.toString() === target.toString();
    if (isTarget(uri)) return 'itself';
    if (this.isOnDisk(uri) && this.isOnDisk(target))
      return remote.call('relationTo', { path: pathOf(uri), target: pathOf(target) });
    const paths = await pathsOf(uri, await remote.call('relatedFiles', {}));
    return paths.some((path) => isTarget(beside(uri, path))) ? 'companion' : undefined;
  }

  /** Writes a document over a file that is in the state `replacing`, and returns the new fingerprint. */
  async write(
    remote: RemoteDocument,
    uri: vscode.Uri,
    replacing: string | undefined,
    options?: CallOptions,
  ): Promise<string | undefined> {
    if (!this.isOnDisk(uri)) {
      await fs.writeFile(uri, await remote.call('readAll', {}, options));
      return this.fingerprint(remote, uri);
    }
    const { fingerprint, warnings } = await remote.call(
      'writeToDisk',
      { path: pathOf(uri), replacing },
      options,
    );
    for (const warning of warnings) void vscode.window.showWarningMessage(asPlainText(warning));
    return fingerprint;
  }

  /** For a place that the user has just chosen, and agreed to replace. */
  async overwrite(
    remote: RemoteDocument,
    uri: vscode.Uri,
    options?: CallOptions,
  ): Promise<string | undefined> {
    return this.write(remote, uri, await this.fingerprint(remote, uri), options);
  }

  isOnDisk(uri: vscode.Uri): boolean {
    return this.diskSchemes.includes(uri.scheme);
  }

  private async originOf(uri: vscode.Uri): Promise<Origin> {
    return this.isOnDisk(uri)
      ? { kind: 'disk', path: pathOf(uri) }
      : { kind: 'bytes', bytes: await readWhole(uri) };
  }

  /** The worker cannot ask for a file here, so it gets every one that it might want. */
  private async readCompanions(
    remote: RemoteDocument,
    uri: vscode.Uri,
  ): Promise<{ siblings: Record<string, Uint8Array>; states: FileState[] }> {
    // Such a URI names its file in the query, so another path would give the same bytes again.
    const paths = uri.query === '' ? await pathsOf(uri, await remote.call('possibleCompanions', {})) : [];
    const siblings: Record<string, Uint8Array> = {};
    const read = async (path: string): Promise<FileState> => {
      const state = await this.stateOf(remote, beside(uri, path));
      const bytes = state.fingerprint && (await readWhole(state.uri).catch(() => undefined));
      if (bytes) siblings[path] = bytes;
      return state;
    };
    return { siblings, states: await Promise.all(paths.map(read)) };
  }
}

function pathOf(uri: vscode.Uri): string {
  return uri.with({ scheme: 'file' }).fsPath;
}

export async function namesIn(folder: vscode.Uri): Promise<string[]> {
  return (await fs.readDirectory(folder)).map(([name]) => name);
}

/** The folder is listed only for the few files that need it. */
async function pathsOf(uri: vscode.Uri, { paths, patterns }: Neighbours): Promise<string[]> {
  const names = patterns.length === 0 ? [] : await namesIn(folderOf(uri)).catch(() => []);
  const matching = names.filter(
    (name) => name !== nameOf(uri) && patterns.some((pattern) => pattern.test(name)),
  );
  return [...new Set([...paths, ...matching])];
}

export async function readWhole(uri: vscode.Uri): Promise<Uint8Array> {
  const { size, type } = await fs.stat(uri);
  // Reading a pipe would wait for ever.
  if ((type & vscode.FileType.File) === 0) throw new InputError(`${nameOf(uri)} is not a regular file.`);
  if (size > MAX_WHOLE_FILE_BYTES) {
    throw new InputError(
      `${nameOf(uri)} has ${formatSize(size)}. It must be read whole here, and the limit is ${formatSize(MAX_WHOLE_FILE_BYTES)}.`,
    );
  }
  // A copy, because the bytes may be a view of a larger buffer, all of which a message would carry.
  return new Uint8Array(await fs.readFile(uri));
}
