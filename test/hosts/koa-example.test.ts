import { spawnSync } from 'child_process';
import { exampleTests } from './koa/example';
import { installKoaExample } from './support/koa-example';

describe('on SQLite', () => exampleTests());

test('it type-checks against the published declarations', () => {
  const { stdout, status } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc'], {
    cwd: installKoaExample(),
    encoding: 'utf8',
  });
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 });
});
