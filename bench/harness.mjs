/** Lends the benchmarks the tests' way of starting real hosts, which is TypeScript and cleans up through Jest. */
import { transformFileSync } from '@swc/core';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
require.extensions['.ts'] = (module, file) =>
  module._compile(transformFileSync(file, { module: { type: 'commonjs' }, jsc: { target: 'es2022' } }).code, file);
globalThis.afterAll = (cleanUp) => process.on('exit', cleanUp);

export const support = (name) => require(`../test/hosts/support/${name}.ts`);
