import Ajv from 'ajv/dist/2020';
import { compile } from '../../server/src';
import { VALUES } from '../rules/values';

const ajv = new Ajv({ strict: false, validateFormats: false });
const schemaOf = (validator) => ajv.compile(validator['~standard'].jsonSchema.output({ target: 'draft-2020-12' }));
const asJson = (value) => JSON.parse(JSON.stringify(value));

const SPELT = [
  'integer',
  'number',
  'float',
  'boolean',
  'integer|min:5',
  'required|integer|in:42',
  'string|integer',
].map((rule) => ({ rules: rule, good: ['42', ' 42 ', 42, '4.5', '1', 1, 0, 'true', true] }));

test.each([{}, { cast: true }, { strict: true }, { blank: 'null' }])('every real output fits, with %j', (settings) => {
  const ofRules = VALUES.map(({ rule, before, good, with: others }) => ({
    rules: before ? [before, rule] : [rule],
    good,
    others,
  }));
  const misfits = [...SPELT, ...ofRules].flatMap(({ rules, good = [], others }) => {
    const validator = compile({ ...settings, rules: { v: rules } });
    const fits = schemaOf(validator);
    const results = [...good, '', null, undefined].map((v) => validator.validateSync({ ...others, v }));
    return results
      .filter(({ valid, value }) => valid && !fits(asJson(value)))
      .map(({ value }) => `${rules} ${JSON.stringify(value)}`);
  });
  expect(misfits).toEqual([]);
});

test('text is allowed only where it is not cast, also in a validator that is used both ways', () => {
  const validators = {
    'x.count': { rules: { n: 'required|integer' } },
    'x.cast': { cast: true, rules: { inner: 'x.count' } },
  };
  const fits = schemaOf(compile({ rules: { cast: 'x.cast', plain: 'x.count' } }, { validators }));
  expect(fits({ cast: { inner: { n: 42 } }, plain: { n: '42' } })).toBe(true);
  expect(fits({ cast: { inner: { n: '42' } } })).toBe(false);
  expect(fits({ plain: { n: true } })).toBe(false);
});
