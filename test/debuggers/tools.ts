// The adapters that are not Debian packages. Run as a script, this installs them all.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findOnPath, run, runScript } from '../../scripts/run';
import { cachedFolder } from '../../scripts/workbench/cache';

const DELVE = '1.27.2';
const DEBUGPY = '1.8.23';
const JAVA_DEBUG = '0.25.1';

const POM = `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>test</groupId><artifactId>adapter</artifactId><version>0</version>
  <dependencies><dependency>
    <groupId>com.microsoft.java</groupId>
    <artifactId>com.microsoft.java.debug.core</artifactId>
    <version>${JAVA_DEBUG}</version>
  </dependency></dependencies>
</project>`;

export function lldbDap(): string {
  const found = findOnPath(process.env.BITSTREAM_LLDB_DAP ?? 'lldb-dap-22') ?? process.env.BITSTREAM_LLDB_DAP;
  if (!found)
    throw new Error('lldb-dap-22 was not found. Run .ci/install-debuggers, or set BITSTREAM_LLDB_DAP.');
  return found;
}

export async function delve(): Promise<string> {
  const folder = await cachedFolder('delve', DELVE, (GOBIN) =>
    run('go', ['install', `github.com/go-delve/delve/cmd/dlv@v${DELVE}`], { env: { ...process.env, GOBIN } }),
  );
  return join(folder, 'dlv');
}

export async function debugpy(): Promise<string> {
  const folder = await cachedFolder('debugpy', DEBUGPY, (target) =>
    run('python3', ['-m', 'pip', 'install', '--target', target, `debugpy==${DEBUGPY}`]),
  );
  return join(folder, 'debugpy', 'adapter');
}

/** Returns a class path. */
export async function javaDebug(): Promise<string> {
  const folder = await cachedFolder('java-debug', JAVA_DEBUG, (cwd) => {
    writeFileSync(join(cwd, 'pom.xml'), POM);
    return run('mvn', ['--batch-mode', 'dependency:copy-dependencies', '-DoutputDirectory=lib'], { cwd });
  });
  return join(folder, 'lib', '*');
}

if (require.main === module)
  runScript(async () => void (await Promise.all([delve(), debugpy(), javaDebug()])));
