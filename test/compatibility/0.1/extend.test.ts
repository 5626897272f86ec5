import { extend as extendSanitizer } from 'indicative/sanitizer';
import { extend } from 'indicative/validator';
import { createRequire } from 'module';
import { compile } from '../../../server/src';
import { camelCase, snakeCase } from '../../../server/src/language/names';
import { BUILT_IN } from '../../../server/src/rules';
import { brief } from '../../support/verdicts';
import OLD_NAMES from './rule-names.json';

const tables = createRequire(require.resolve('indicative'))('indicative-rules');
const shipped = { validations: { ...tables.validations }, sanitizations: { ...tables.sanitizations } };

afterEach(() => {
  for (const [kind, table] of Object.entries(shipped)) {
    for (const name of Object.keys(tables[kind])) delete tables[kind][name];
    Object.assign(tables[kind], table);
  }
});

const theirs = { async: false, validate: (data, field, args) => data.tip[field] === `theirs ${args}` };
const failures = (rule, v) => brief(compile({ rules: { v: rule } }).validateSync({ v }).errors);

// Taken from the rules as they are now, so that one which is added later is covered too.
const laterNames = [...BUILT_IN.keys()].filter((name) => !OLD_NAMES.includes(snakeCase(name)));

test('the rules that came after 0.1 include min_of and max_of', () => {
  expect(laterNames).toEqual(expect.arrayContaining(['minOf', 'maxOf', 'phone']));
});

describe.each(laterNames)('a program that gives the name %s to Indicative’s extend', (name) => {
  test('runs its own validation, in either spelling', () => {
    extend(name, theirs);
    for (const written of [name, snakeCase(name)]) {
      expect(failures(`${written}:1,a`, 'theirs 1,a')).toEqual([]);
      expect(failures(`${written}:1,a`, 'other')).toEqual([`v/${name}`]);
    }
  });

  test('runs its own sanitizer', () => {
    extendSanitizer(name, { sanitize: (data, field) => void (data.tip[field] = 'theirs') });
    expect(compile({ rules: { v: snakeCase(name) } }).validateSync({ v: 'x' }).value).toEqual({ v: 'theirs' });
  });
});

test('a name that 0.1 had built in stays ours, as it did then', () => {
  for (const name of ['email', 'hex_color']) {
    extend(camelCase(name), theirs);
    expect(failures(name, 'theirs ')).toEqual([`v/${camelCase(name)}`]);
  }
});
