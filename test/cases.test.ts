import { ConfigError } from '../server/src';
import { cases, flagsOf } from './support/cases';
import { brief, loadCase, ref } from './support/verdicts';

const local = cases.filter((one) => !one.needsHost);

test.each(local.filter((one) => one.expect !== 'ConfigError'))('$id', async (one) => {
  const result = await loadCase(one).get(ref('case'), flagsOf(one)).validate(one.body);
  expect(brief(result.errors)).toEqual(one.expect);
});

test.each(local.filter((one) => one.expect === 'ConfigError'))('$id is refused at start-up', (one) => {
  expect(() => loadCase(one)).toThrow(ConfigError);
});
