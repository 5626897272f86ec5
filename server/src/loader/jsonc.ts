import { isBundled } from '../language/bundled';

/** Its CommonJS build hands `require` around, which a bundler cannot follow. Node cannot require the other build. */
export const jsonc = (
  isBundled ? require('jsonc-parser/lib/esm/main.js') : require('jsonc-parser')
) as typeof import('jsonc-parser');
