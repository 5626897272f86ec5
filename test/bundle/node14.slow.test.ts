import { node14 } from '../hosts/support/strapi3';
import { checkBundle } from './check';

test('every rule runs on Node 14, file types and dimensions included', () => checkBundle(node14(), 'node14'), 300_000);
