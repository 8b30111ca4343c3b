// Writes dist/types/: the declarations of the library's entry, and of no more than those refer to.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const root = fileURLToPath(new URL('../..', import.meta.url));
const entry = join(root, 'src/core/index.ts');
const outDir = join(root, 'dist/types');

const program = ts.createProgram([entry], {
  declaration: true,
  emitDeclarationOnly: true,
  // `npm run typecheck` checks the sources.
  noCheck: true,
  strict: true,
  target: ts.ScriptTarget.ES2022,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  types: [],
  rootDir: dirname(entry),
  outDir,
});

rmSync(outDir, { recursive: true, force: true });
const reached = new Set([entry]);
for (const path of reached) {
  const source = program.getSourceFile(path);
  if (!source) throw new Error(`The library's types refer to ${path}, which is not a file of the core.`);
  program.emit(source, (fileName, text) => {
    mkdirSync(dirname(fileName), { recursive: true });
    writeFileSync(fileName, text);
    for (const imported of ts.preProcessFile(text).importedFiles)
      reached.add(resolve(dirname(path), `${imported.fileName}.ts`));
  });
}
