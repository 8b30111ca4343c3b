import * as v from 'valibot';
import { InputError } from '../core/errors';
import { RAW_CHOICE } from '../protocol';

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

export function backupIdOf(backup: Backup): string {
  return JSON.stringify({ version: 1, ...backup });
}

export function parseBackupId(id: string): Backup {
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), BACKUP_ID), id);
  if (!parsed.success)
    throw new InputError(
      'The unsaved edits were kept by a later release of Bitstream Inspector. Update it to restore them.',
    );
  return parsed.output;
}
