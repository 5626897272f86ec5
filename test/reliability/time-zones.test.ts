import { execFileSync } from 'child_process';
import { join } from 'path';
import { VALUES } from '../rules/values';

const root = join(__dirname, '../..');

const CASES = [
  ...VALUES.filter(({ rule }) => /^(date|after|before)/.test(rule)),
  // Clocks in São Paulo skipped this hour, and went through that one twice.
  { rule: 'datetime', good: ['2018-11-04 00:00', '2018-02-17 23:30'] },
  { rule: 'date_format:YYYY-MM-DD HH:mm', good: ['2018-11-04 00:30'] },
  { rule: 'after:2024-03-09T00:00Z', good: ['2024-03-09T00:01'], bad: ['2024-03-09', '2024-03-08T23:59'] },
].flatMap(({ rule, before = [], good = [], bad = [], with: others }) =>
  [...good, ...bad].flatMap((v, index) =>
    typeof v === 'string' ? { rules: [before, rule].flat(), body: { ...others, v }, valid: index < good.length } : [],
  ),
);

const SCRIPT = `
  const { compile } = require('./dist/server');
  const judge = ({ rules, body }) => ({ rules, body, valid: compile({ rules: { v: rules, a: [] } }).validateSync(body).valid });
  console.log(JSON.stringify([new Date(2024, 0).getTimezoneOffset(), JSON.parse(process.argv[1]).map(judge)]));
`;

beforeAll(() => execFileSync(process.execPath, ['scripts/prepare.mjs'], { cwd: root }), 300_000);

test.each([
  ['America/Sao_Paulo', 180],
  ['Asia/Tokyo', -540],
  ['UTC', 0],
])('the verdicts on dates hold under TZ=%s', (TZ, offset) => {
  const output = execFileSync(process.execPath, ['-e', SCRIPT, JSON.stringify(CASES)], {
    cwd: root,
    env: { ...process.env, TZ },
  });
  expect(JSON.parse(output)).toEqual([offset, CASES]);
});
