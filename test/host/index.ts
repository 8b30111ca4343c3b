// VS Code calls `run` inside its extension host. The bundled tests lie beside this file's bundle.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'node:util';
import Mocha from 'mocha';

export async function run(): Promise<void> {
  // The extension host's console forwards its arguments as they are, without filling in "%s".
  Mocha.reporters.Base.consoleLog = (...args: unknown[]) => console.log(format(...args));

  const mocha = new Mocha({ timeout: 60_000, color: false, failZero: true });
  if (process.env.BITSTREAM_GREP) mocha.grep(process.env.BITSTREAM_GREP);
  for (const name of readdirSync(__dirname).sort()) {
    if (name.endsWith('.test.js')) mocha.addFile(join(__dirname, name));
  }

  const failures = await new Promise<number>((finish) => mocha.run(finish));
  if (failures > 0) throw new Error('The extension host tests failed.');
}
