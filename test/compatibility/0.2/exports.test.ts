import manifest from '../../../package.json';
import { compile, loadValidators } from '../../../server/src';
import { createValidate } from '../../../server/src/koa';
import { project } from '../../support/project';
import { filesOf } from '../../support/verdicts';

// The exported types are in typed-program.ts.
const FUNCTIONS = {
  index: ['compile', 'ConfigError', 'defineRule', 'formatRule', 'loadValidators', 'parseRule', 'ValidationError'],
  koa: ['createValidate'],
  knex: ['knexStore'],
  mongoose: ['mongooseStore'],
};

const lacking = (holder, names) => names.filter((name) => typeof holder[name] !== 'function');

test('the package keeps its entry points and its command', () => {
  expect(Object.keys(manifest.exports)).toEqual(
    expect.arrayContaining([
      '.',
      './koa',
      './knex',
      './mongoose',
      './strapi-server',
      './strapi-admin',
      './package.json',
    ]),
  );
  expect(manifest.bin).toHaveProperty('request-validator');
  expect(manifest.strapi.name).toBe('validator');
});

test.each(Object.entries(FUNCTIONS))('the entry %s keeps its exports', (entry, names) => {
  expect(lacking(require(`../../../server/src/${entry}`), names)).toEqual([]);
});

test('a validator, a registry and the Koa middleware keep their members', () => {
  const validator = compile({ rules: { v: 'required' } });
  const verdicts = ['validate', 'assert', 'guard'].flatMap((name) => [name, `${name}Sync`]);
  expect(lacking(validator, [...verdicts, 'describe', 'toJSONSchema', 'example'])).toEqual([]);
  expect(lacking(validator['~standard'], ['validate'])).toEqual([]);
  expect(lacking(validator['~standard'].jsonSchema, ['input', 'output'])).toEqual([]);

  const registry = loadValidators(project(filesOf({ one: { rules: { v: 'required' } } })));
  expect(lacking(registry, ['get', 'list', 'reload', 'on', 'off'])).toEqual([]);

  const validate = createValidate();
  expect([typeof validate.routes, typeof validate.ready.then]).toEqual(['function', 'function']);
});

test('a description keeps its form', () => {
  const definition = { labels: { v: 'Value' }, rules: { v: { 'min:2': 'Short' } }, warn: { v: 'max:5' }, status: 422 };
  const rules = [
    { name: 'min', args: ['2'], message: 'Short' },
    { name: 'max', args: ['5'], tier: 'warn' },
  ];
  expect(compile(definition).describe()).toMatchObject({
    status: 422,
    fields: [{ field: 'v', label: 'Value', rules }],
  });
});
