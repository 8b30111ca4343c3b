// The editor's figures, from the packaged extension in the real workbench.
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { packageExtension } from '../../../scripts/package';
import { Workbench } from '../../support/workbench';
import { EditorBench } from './bench';
import { benchComparing } from './comparing';
import { benchHost } from './host';
import { benchMoving } from './moving';
import { benchOpening } from './opening';

const PARTS = { opening: benchOpening, moving: benchMoving, comparing: benchComparing, host: benchHost };

export async function benchEditor(scratch: string, gcide: string, only?: string): Promise<void> {
  const vsix = join(scratch, 'inspector.vsix');
  const hostLogs = mkdtempSync(join(scratch, 'hosts-'));
  const hexEditor = process.env.BITSTREAM_HEX_EDITOR;
  await packageExtension(vsix);
  const workbench = await Workbench.start({
    vsixFiles: [vsix],
    extensionFolders: [join(__dirname, 'baseline'), ...(hexEditor ? [hexEditor] : [])],
    env: { BITSTREAM_HOST_LOGS: hostLogs },
  });
  try {
    const bench = new EditorBench(workbench, gcide, hostLogs, Boolean(hexEditor));
    for (const [name, part] of Object.entries(PARTS)) if (!only || only === name) await part(bench);
  } finally {
    await workbench.stop();
  }
}
