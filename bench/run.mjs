// Usage: npm run bench [-- name…]
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../scripts/steps/command.mjs';
import { install } from '../scripts/steps/install.mjs';

const BENCHMARKS = [
  'throughput',
  'scale',
  'rich-text',
  'koa',
  'strapi3',
  'strapi5',
  'claims',
  'bulk',
  'audit',
  'protect',
  'startup',
];

const named = process.argv.slice(2);
const unknown = named.find((name) => ![...BENCHMARKS, 'compare'].includes(name));
if (unknown) {
  console.error(`Unknown benchmark "${unknown}". They are ${BENCHMARKS.join(', ')} and compare.`);
  process.exit(2);
}

const node = (...args) => execFileSync(process.execPath, args, { cwd: ROOT, stdio: 'inherit' });
node('scripts/prepare.mjs');
await install(join(ROOT, 'bench'));

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
// Each in a process of its own, so that none inherits another's heap or compiled code.
for (const name of named.length > 0 ? named : BENCHMARKS) {
  // With a young generation this large nothing is collected, so the heap's growth is what was allocated.
  const flags = name === 'scale' ? ['--expose-gc', '--min-semi-space-size=256', '--max-semi-space-size=256'] : [];
  node(...flags, `bench/${name}.mjs`);
}
