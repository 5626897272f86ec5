import { execFileSync } from 'child_process';
import { join } from 'path';

beforeAll(() => execFileSync(process.execPath, [join(__dirname, '../../scripts/prepare.mjs')], { stdio: 'inherit' }));

test.each(['process', 'database'])('the heap stays flat under claims of the mode %s', (mode) => {
  const output = execFileSync(process.execPath, ['--expose-gc', join(__dirname, 'claims-heap-app.js'), mode]);
  const { handled, growth } = JSON.parse(String(output));
  expect(handled).toBe(72_000);
  // The keys alone of those ten rounds take 4 MB.
  expect(growth).toBeLessThan(1_000_000);
});
