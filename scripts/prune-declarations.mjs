// The last step of the build. It removes the declarations that no entry of the package leads to.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readJson, ROOT } from './steps/command.mjs';

const DECLARATION = /\.d\.c?ts$/;

const targetsOf = (entry) => (typeof entry === 'string' ? [entry] : Object.values(entry).flatMap(targetsOf));
const declarationOf = (path) =>
  [path.replace(/\.(c?)js$/, '.d.$1ts'), `${path}.d.ts`, join(path, 'index.d.ts')].filter(
    (file) => DECLARATION.test(file) && existsSync(file),
  );

const reached = new Set(
  targetsOf(readJson(ROOT, 'package.json').exports).flatMap((target) => declarationOf(join(ROOT, target))),
);
for (const file of reached) {
  for (const [, path] of readFileSync(file, 'utf8').matchAll(/(?:from |import\(?\s?)['"](\.[^'"]*)['"]/g)) {
    for (const next of declarationOf(join(dirname(file), path))) reached.add(next);
  }
}

for (const name of readdirSync(join(ROOT, 'dist'), { recursive: true })) {
  const file = join(ROOT, 'dist', name);
  if (DECLARATION.test(file) && !reached.has(file)) rmSync(file);
}
