import { documented } from '../hosts/lookups/documented';
import { runExample } from '../support/docs';
import { brief } from '../support/verdicts';

test('the store of the manual answers lookups', async () => {
  const validator = runExample(documented('Writing a store', 'js', 'docs/stores.md'));
  expect(await validator.validate({ plan: 'pro' })).toEqual({ valid: true, value: { plan: 'pro' } });
  expect(brief((await validator.validate({ plan: 'gold' })).errors)).toEqual(['plan/exists']);
});
