import { closeSync, openSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { joinSources } from '../core/bits/pieces';
import type { ByteSource } from '../core/bits/source';
import { MemorySpool } from '../core/bits/spool';
import { InputError } from '../core/errors';
import { describeFileError } from './file-errors';
import { PagedFile } from './file-source';

const MAX_MEMORY_BYTES = 2 ** 24;
const TEMP_VARIABLE = process.platform === 'win32' ? 'TEMP' : 'TMPDIR';

/** A spool that keeps its first 16 MB in memory and the rest in a temporary file. */
export class FileSpool extends MemorySpool {
  private memoryBytes = 0;
  private fileBytes = 0;
  private descriptor: number | undefined = undefined;

  override finish(): ByteSource {
    const inMemory = super.finish();
    const inFile = new PagedFile(this.fileBytes, (use) => {
      // The number of a closed descriptor may already stand for another file.
      if (this.descriptor === undefined) throw new InputError('The file has been closed or reloaded.');
      use(this.descriptor);
    });
    return joinSources([inMemory, inFile]);
  }

  /** Frees the temporary file. The finished source cannot be read afterwards. */
  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  protected override keep(chunk: Uint8Array): void {
    if (this.memoryBytes < MAX_MEMORY_BYTES) {
      this.memoryBytes += chunk.length;
      super.keep(chunk);
      return;
    }
    try {
      writeFileSync((this.descriptor ??= openNameless()), chunk);
    } catch (error) {
      throw new InputError(
        `Cannot write a temporary file in ${tmpdir()}: ${describeFileError(error)}. The variable ${TEMP_VARIABLE} chooses another folder.`,
      );
    }
    this.fileBytes += chunk.length;
  }
}

/** A file that is unlinked at once, so that not even a crash leaves it behind. */
function openNameless(): number {
  const path = join(tmpdir(), `bitstream-${crypto.randomUUID()}`);
  const descriptor = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return descriptor;
}
