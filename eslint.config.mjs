import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';
import noImportCycle from './scripts/eslint/no-import-cycle.mjs';
import noRuleNames from './scripts/eslint/no-rule-names.mjs';

export default ts.config(
  { ignores: ['**/dist/', '**/build/', '**/.cache/', '**/.tmp/', '**/.strapi/', '**/coverage/'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      // The package is CommonJS, and loads its heavy libraries on first use.
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  { plugins: { local: { rules: { 'no-import-cycle': noImportCycle, 'no-rule-names': noRuleNames } } } },
  {
    files: ['server/src/**'],
    rules: { 'local/no-import-cycle': 'error' },
  },
  {
    files: ['server/src/**'],
    ignores: ['server/src/rules/**'],
    rules: { 'local/no-rule-names': 'error' },
  },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
);
