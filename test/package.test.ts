import { execFileSync } from 'child_process';
import { readFileSync } from 'fs';
import { join } from 'path';
import { minVersion, satisfies } from 'semver';
import { packages } from '../package-lock.json';
import { bin, engines, name } from '../package.json';

const ROOT = join(__dirname, '..');

// Yarn 1 refuses to install a package whose `engines` leave out the running Node.
test('every package that is installed with this one takes each Node that this one claims', () => {
  const installed = Object.entries(packages).filter(([, one]) => !one.dev && one.engines?.node);
  expect(installed.length).toBeGreaterThan(5);
  const oldest = minVersion(engines.node);
  const claimed = Array.from({ length: 20 }, (_, later) => `${oldest.major + later}.0.0`).filter((one) =>
    satisfies(one, engines.node),
  );
  const takesAll = (range) => [oldest, ...claimed].every((version) => satisfies(version, range));
  expect(installed.filter(([, one]) => !takesAll(one.engines.node)).map(([path]) => path)).toEqual([]);
});

test('the command has the name of the package too, and nothing tells users to run it by the short one', () => {
  expect(bin[name]).toBe(bin['request-validator']);
  const files = execFileSync('git', ['ls-files', '-z', 'admin', 'bench', 'config', 'examples', 'scripts', 'server'], {
    cwd: ROOT,
  });
  const isShort = (file) =>
    /(?<![\w-])request-validator (?:--|<|(?:init|check|run|types|schema|audit)\b)/.test(
      readFileSync(join(ROOT, file), 'utf8'),
    );
  expect(String(files).split('\0').filter(Boolean).filter(isShort)).toEqual([]);
});
