import * as v from 'valibot';
import * as vscode from 'vscode';
import { InputError } from '../core/errors';
import { RAW_CHOICE } from '../document/requests';
import { folderOf } from './uris';

/** VS Code keeps a backup's id across restarts, so the id carries all but the bytes. */
const BACKUP_ID = v.object({
  version: v.literal(1),
  /** Where the whole content of the document was written. */
  uri: v.string(),
  /** The state of the file that the edits were made to. */
  fingerprint: v.optional(v.string()),
  choice: v.optional(RAW_CHOICE),
});

export type Backup = Omit<v.InferOutput<typeof BACKUP_ID>, 'version'>;

export function parseBackupId(id: string): Backup {
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), BACKUP_ID), id);
  if (!parsed.success)
    throw new InputError(
      'The unsaved edits were kept by a later release of Bitstream Inspector. Update it to restore them.',
    );
  return parsed.output;
}

/**
 * The file that holds a document's unsaved bytes. VS Code deletes it neither after Save As nor once it has
 * been restored from, so that is done here. Closing the document must not delete it: a window that exits
 * closes its documents too, and needs their backups at its next start.
 */
export class BackupFile {
  private uri: vscode.Uri | undefined = undefined;
  private timesDropped = 0;

  /** Takes over the file that the document was restored from. */
  adopt(uri: vscode.Uri): void {
    this.uri = uri;
  }

  /** Has `write` fill the destination, which then takes the place of the earlier backup. */
  async replace(
    destination: vscode.Uri,
    write: () => Promise<Omit<Backup, 'uri'>>,
  ): Promise<vscode.CustomDocumentBackup> {
    const { timesDropped } = this;
    await vscode.workspace.fs.createDirectory(folderOf(destination));
    const details = await write();
    if (timesDropped !== this.timesDropped) {
      deleteQuietly(destination);
      throw new vscode.CancellationError();
    }
    // VS Code numbers backups from 1 at each start, so the new one may have the name of the old.
    if (this.uri && this.uri.toString() !== destination.toString()) deleteQuietly(this.uri);
    this.uri = destination;
    return {
      id: JSON.stringify({ version: 1, uri: destination.toString(), ...details }),
      delete: () => deleteQuietly(destination),
    };
  }

  /** For when the edits have been saved or given up. A backup that is still being written goes too. */
  drop(): void {
    if (this.uri) deleteQuietly(this.uri);
    this.uri = undefined;
    this.timesDropped++;
  }
}

function deleteQuietly(uri: vscode.Uri): void {
  void vscode.workspace.fs.delete(uri).then(undefined, () => undefined);
}
