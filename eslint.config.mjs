import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

const nodeModules = ['node:*', ...builtinModules.map((name) => `/${name}`)];

/** Keeps a folder from importing what does not belong in it. */
function importRule(files, forbidden, message) {
  return {
    files,
    rules: { 'no-restricted-imports': ['error', { patterns: [{ group: forbidden, message }] }] },
  };
}

/** Within the core, a folder imports only from those before it. `text/` imports only from `bits/`. */
const CORE_LAYERS = ['bits', 'decode', 'codecs', 'layout', 'formats', 'convert', 'analysis'];

const OUTSIDE_CORE = {
  group: ['vscode', 'preact', ...nodeModules, '**/document/**', '**/extension/**', '**/cli/**', '**/node/**'],
  message: 'The core runs anywhere: no VS Code, Node.js or DOM.',
};

/** Keeps files of the core from importing the given layers, or anything outside the core. */
function coreRule(files, layers) {
  const later = {
    regex: `^(\\.\\.?/)+(${layers.join('|')})(/|$)`,
    message: `Within the core, imports go leftward: ${CORE_LAYERS.join(' → ')}.`,
  };
  const patterns = layers.length > 0 ? [OUTSIDE_CORE, later] : [OUTSIDE_CORE];
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['dist/', '.cache/', '.vscode-test/', 'test-results/'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { files: ['**/*.{mjs,cjs,js}'], languageOptions: { globals: globals.node } },
  {
    files: ['{src,webview,scripts}/**/*.{ts,tsx}'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-unsafe-argument': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-member-access': 'error',
      '@typescript-eslint/no-unsafe-return': 'error',
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  coreRule(['src/core/**'], CORE_LAYERS),
  ...CORE_LAYERS.map((layer, at) => coreRule([`src/core/${layer}/**`], CORE_LAYERS.slice(at + 1))),
  coreRule(['src/core/text/**'], CORE_LAYERS.slice(1)),
  coreRule(['src/core/index.ts'], []),
  {
    files: ['src/core/**'],
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'process', 'Buffer', 'require'] },
  },
  importRule(
    ['src/{document,cli,node}/**'],
    ['vscode', '**/extension/**', '**/protocol'],
    'Only src/extension talks to VS Code and to the view.',
  ),
  {
    ...importRule(
      ['src/extension/debug/**'],
      ['vscode'],
      'What talks to a debug adapter is tested without VS Code.',
    ),
    ignores: ['**/{caveats,memory-files}.ts'],
  },
  importRule(
    ['webview/**'],
    ['vscode', ...nodeModules, '**/codecs/**', '**/formats/**', '**/extension/**'],
    'The webview draws fields by role and knows no codec.',
  ),
);
