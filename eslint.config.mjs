import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

const nodeModules = ['node:*', ...builtinModules.map((name) => `/${name}`)];

/** Keeps a room of the architecture from importing what does not belong in it. */
function room(files, forbidden, message) {
  return {
    files,
    rules: { 'no-restricted-imports': ['error', { patterns: [{ group: forbidden, message }] }] },
  };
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
  room(
    ['src/core/**'],
    ['vscode', 'preact', ...nodeModules, '**/document/**', '**/extension/**', '**/cli/**', '**/node/**'],
    'The core runs anywhere: no VS Code, Node.js or DOM.',
  ),
  {
    files: ['src/core/**'],
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'process', 'Buffer', 'require'] },
  },
  room(['src/{document,cli,node}/**'], ['vscode', '**/extension/**'], 'Only src/extension talks to VS Code.'),
  {
    ...room(
      ['src/extension/debug/**'],
      ['vscode'],
      'What talks to a debug adapter is tested without VS Code.',
    ),
    ignores: ['**/{caveats,memory-files}.ts'],
  },
  room(
    ['webview/**'],
    ['vscode', ...nodeModules, '**/codecs/**', '**/formats/**', '**/extension/**'],
    'The webview draws fields by role and knows no codec.',
  ),
);
