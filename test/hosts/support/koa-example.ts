import { execFileSync } from 'child_process';
import { join } from 'path';

const ROOT = join(__dirname, '../../..');

/** Installs the Koa example, and gives its folder. */
export function installKoaExample() {
  execFileSync(process.execPath, ['scripts/prepare.mjs', 'koa'], { cwd: ROOT, stdio: 'inherit' });
  return join(ROOT, 'examples/koa');
}
