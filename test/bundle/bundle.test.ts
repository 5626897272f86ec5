import { checkBundle } from './check';

test('a plain esbuild bundle runs every rule', () => checkBundle(process.execPath), 300_000);
