// Holds the manual to the product: its commands run and print what it shows, and what it names exists.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import manifest from '../../package.json';
import { PROJECT_ROOT } from '../../scripts/run';
import { Sandbox } from './cli/program';

const PAGES = ['README.md', ...readdirSync(join(PROJECT_ROOT, 'docs')).map((name) => `docs/${name}`)];
const CODE_BLOCK = /^ *```(\w*)\n([^]*?)^ *```$/gm;

interface Example {
  command: string;
  /** Undefined where the page shows no output. */
  output?: string;
}

function read(page: string): string {
  return readFileSync(join(PROJECT_ROOT, page), 'utf8');
}

function proseOf(page: string): string {
  return read(page).replace(CODE_BLOCK, '');
}

function captures(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map(([, capture]) => capture);
}

/** Every command of a `console` block with its output, and the calls of `bitstream` in `sh` blocks. */
function examplesIn(page: string): Example[] {
  return [...read(page).matchAll(CODE_BLOCK)].flatMap(([, language, block]): Example[] => {
    if (language === 'sh') return captures(block, /^(bitstream .*)/gm).map((command) => ({ command }));
    if (language !== 'console') return [];
    const steps = [...block.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)];
    return steps.map(([, command, output]) => ({ command, output }));
  });
}

/** A line of only "…" stands for any lines, and a "…" within a line for any text there. */
function patternOf(output: string): RegExp {
  const literal = output.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(`^${literal.replace(/^…\n/gm, '(?:.*\n)*').replaceAll('…', '.*')}$`);
}

function isReachable(page: string, link: string): boolean {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  if (!existsSync(join(PROJECT_ROOT, target))) return false;
  const anchorOf = (heading: string) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  return (
    !anchor ||
    captures(proseOf(target), /^#+ (.*)/gm)
      .map(anchorOf)
      .includes(anchor)
  );
}

/** Asserts that `exists` holds for what the pattern captures, in every page. */
function assertAllExist(
  pattern: RegExp,
  exists: (name: string, page: string) => boolean,
  textOf = read,
): void {
  const named = PAGES.flatMap((page) => captures(textOf(page), pattern).map((name) => ({ page, name })));
  assert.ok(named.length > 0);
  assert.deepEqual(
    named.filter(({ name, page }) => !exists(name, page)),
    [],
  );
}

describe('the manual', () => {
  for (const page of PAGES) {
    const examples = examplesIn(page);
    if (examples.length === 0) continue;
    it(`shows commands that work, with their real output, in ${page}`, function () {
      if (process.platform === 'win32') this.skip();
      const box = new Sandbox();
      cpSync(join(PROJECT_ROOT, 'samples'), box.path('samples'), { recursive: true });
      for (const { command, output } of examples) {
        const { status, stdout } = box.shell(`exec 2>&1\n${command}`);
        const message = `$ ${command}\n${stdout}`;
        assert.equal(status, Number(/# exits with (\d)$/.exec(command)?.[1] ?? 0), message);
        if (output !== undefined) assert.match(stdout, patternOf(output), message);
      }
    });
  }

  it('has no broken link or anchor', () => {
    assertAllExist(/\]\((?!https?:)([^)]+)\)/g, (link, page) => isReachable(page, link), proseOf);
  });

  it('links to every page from the README', () => {
    assert.deepEqual(
      PAGES.slice(1).filter((page) => !read('README.md').includes(`](${page})`)),
      [],
    );
  });

  it('names only files of the repository that exist', () => {
    const path = /[` ]((?:src|test|scripts|samples|webview|media|\.ci)\/[\w./-]*[\w/])/g;
    assertAllExist(path, (name) => existsSync(join(PROJECT_ROOT, name)));
  });

  it('names only npm scripts and editor commands that exist', () => {
    const titles = manifest.contributes.commands.map(({ title }) => title);
    assertAllExist(/npm run ([\w:]+)/g, (script) => script in manifest.scripts);
    assertAllExist(/\*\*Bitstream:\s([^*]+)\*\*/g, (title) => titles.includes(title.replace(/\s+/g, ' ')));
  });

  it('lists exactly the commands and settings of the manifest', () => {
    const { commands, configuration } = manifest.contributes;
    const offered = [...commands.map(({ command }) => command), ...Object.keys(configuration.properties)];
    const listed = new Set(captures(read('docs/commands.md'), /`(bitstream\.\w+)`/g));
    assert.deepEqual([...listed].sort(), offered.sort());
  });
});
