import { spawnSync } from 'child_process';
import { join } from 'path';

const ROOT = join(__dirname, '../..');

/** What the project's own ESLint rules say if a source file has these lines. */
function lint(file, ...lines) {
  const args = [
    'node_modules/eslint/bin/eslint.js',
    '--format',
    'json',
    '--stdin',
    '--stdin-filename',
    `server/src/${file}`,
  ];
  const { stdout } = spawnSync(process.execPath, args, { cwd: ROOT, input: lines.join('\n'), encoding: 'utf8' });
  return JSON.parse(stdout)[0].messages.filter(({ ruleId }) => !ruleId || ruleId.startsWith('local/'));
}

test('an import that closes a circle is refused, even if it brings only a type', () => {
  const messages = lint(
    'language/rule.ts',
    "import type { Plan } from './plan';",
    "import { type Tier } from './tiers';",
    "export * from '../rules';",
    "type Lazy = typeof import('./bind');",
    "const lazy = () => require('./arguments');",
    "import { nearest } from './names';",
  );
  expect(messages.map(({ line }) => line)).toEqual([1, 2, 3, 4, 5]);
  expect(messages[0].message).toBe('This import closes a circle: plan.ts → definition.ts → rule.ts.');
});

test('only rules/ may single out a rule', () => {
  const refused = [
    "import { minOf } from '../rules/content';",
    "name === 'required';",
    "'not_null' !== error?.validation;",
    "switch (check.name) { case 'default': }",
    "['gt', 'lt'].includes(check.name);",
    "const SET = new Set(['regex']); () => SET.has(name);",
    "const MAP = new Map([['gt', 1]]); MAP.get(name);",
    'const TABLE = { uuid: 36 }; TABLE[name];',
    '/^(?:min|max)$/.test(name);',
  ];
  const allowed = [
    "name === 'unknown' || name === 'array';",
    "attribute.type === 'email';",
    "rule.blanks === 'required';",
  ];
  expect(lint('lint/new.ts', ...refused, ...allowed).map(({ line }) => line)).toEqual(refused.map((_, at) => at + 1));
  expect(lint('rules/new.ts', ...refused)).toEqual([]);
});
