import { checkBundle } from './check';

test('a plain esbuild bundle runs every rule', () => checkBundle(process.execPath), 300_000);

test('so does one that is an ES module', () => checkBundle(process.execPath, undefined, 'esm'), 300_000);
