import { execFileSync } from 'child_process';
import { buildSync } from 'esbuild';
import { join } from 'path';
import { parseRule } from '../../server/src';
import { camelCase } from '../../server/src/language/names';
import { BUILT_IN } from '../../server/src/rules';
import { project } from '../support/project';
import { filesOf } from '../support/verdicts';

const ROOT = join(__dirname, '../..');

/** Bundles ./app.ts with the built package, and runs it on this Node. `target` and `format` are all that differs from the defaults. */
export function checkBundle(node, target?, format = 'cjs') {
  execFileSync(process.execPath, ['scripts/prepare.mjs'], { cwd: ROOT, stdio: 'inherit' });
  const cwd = project(filesOf({ code: { rules: { code: 'required|regex:^[A-Z]{3}$' } } }));
  const entryPoints = [join(__dirname, 'app.ts')];
  const outfile = join(cwd, format === 'esm' ? 'app.mjs' : 'app.js');
  const { warnings } = buildSync({ entryPoints, outfile, bundle: true, platform: 'node', target, format });
  expect(warnings).toEqual([]);

  const options = { cwd, encoding: 'utf8', stdio: 'pipe', env: {} };
  const printed = JSON.parse(execFileSync(node, [outfile, join(ROOT, 'test/cases/files')], options));
  expect(printed.verdicts.filter(([, isRight]) => !isRight)).toEqual([]);
  const ran = printed.verdicts.map(([rule]) => camelCase(parseRule(rule).name));
  const steers = ({ flag, excludes }) => flag || excludes;
  expect([...BUILT_IN].filter(([name, rule]) => !steers(rule) && !ran.includes(name))).toEqual([]);
  expect(printed).toMatchObject({
    exported: [{ code: expect.stringMatching(/^[A-Z]{3}$/) }, ['code']],
    entries: ['function', 'function'],
  });
}
