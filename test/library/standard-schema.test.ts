import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { FormApi } from '@tanstack/react-form';
import Ajv from 'ajv';
import Ajv2020 from 'ajv/dist/2020';
import { compile } from '../../server/src';
import { ref, registryOf } from '../support/verdicts';

const signUp = compile({ rules: { name: 'trim|required', 'pets.*.age': 'integer' }, cast: true });

test('react-hook-form gets the errors at their fields, or the output', async () => {
  const resolve = (values) => standardSchemaResolver(signUp)(values, undefined, { fields: {} });
  expect((await resolve({ name: ' ', pets: [{ age: 'x' }] })).errors).toMatchObject({
    name: { message: 'name is required' },
    pets: [{ age: { message: expect.stringContaining('pets.0.age') } }],
  });
  expect((await resolve({ name: ' a ', pets: [{ age: '2' }] })).values).toEqual({ name: 'a', pets: [{ age: 2 }] });
});

test('TanStack Form gets the errors at their fields', () => {
  const form = new FormApi({ defaultValues: { name: '', pets: [{ age: 'x' }] } });
  expect(Object.keys(form.parseValuesWithSchema(signUp).fields)).toEqual(['name', 'pets[0].age']);
});

test.each([
  [{ 'example.com': { port: 'x' } }, ['hosts', 'example.com', 'port']],
  [{ 'example.com': {} }, ['hosts', 'example.com', 'port']],
  [{ example: { port: 1 }, 'example.com': { port: 'x' } }, ['hosts', 'example.com', 'port']],
  [{ '10.0.0.1': { port: 'x' } }, ['hosts', '10.0.0.1', 'port']],
  [{ 7: { port: 'x' } }, ['hosts', '7', 'port']],
])('a path has the keys of %j as they are', (hosts, path) => {
  const validator = compile({ rules: { hosts: 'object', 'hosts.*.port': 'required|integer' } });
  expect(validator['~standard'].validate({ hosts }).issues.map((issue) => issue.path)).toEqual([path]);
});

describe.each([
  ['draft-2020-12', Ajv2020],
  ['draft-07', Ajv],
])('Standard JSON Schema for %s', (target, Checker) => {
  const order = () =>
    registryOf({
      order: {
        unknown: 'strip',
        rules: {
          name: 'trim|alias:nome|required|string|max:3',
          kind: 'default:post|string',
          terms: 'required|boolean|omit',
          note: 'required_without_any:terms',
          'point.0': 'required|integer',
          'point.1': 'required|string',
          tree: ref('tree'),
        },
        labels: { tree: 'Tree' },
      },
      tree: { rules: { $ref: 'string', size: 'required|integer', 'children.*': ref('tree') } },
    }).get(ref('order'));
  const checkerOf = (side) => new Checker({ strict: false }).compile(order()['~standard'].jsonSchema[side]({ target }));
  const sent = { nome: ' abc ', terms: true, point: [1, 'a'], tree: { size: 1, children: [{ size: 2 }] }, extra: 1 };

  test('the input is what a client sends', () => {
    const wrong = [{ terms: null }, { point: ['a', 1] }, { tree: { size: 1, children: [{}] } }];
    expect([sent, ...wrong.map((change) => ({ ...sent, ...change }))].map((one) => checkerOf('input')(one))).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });

  test('the output is cleaned, filled and stripped', () => {
    const { value } = order().validateSync(sent);
    const passes = checkerOf('output');
    expect(passes(value)).toBe(true);
    const wrong = [{ name: ' abc ' }, { kind: undefined }, { terms: true }, { extra: 1 }];
    expect(wrong.filter((change) => passes({ ...value, ...change }))).toEqual([]);
  });
});

test('another target is refused', () => {
  expect(() => signUp['~standard'].jsonSchema.input({ target: 'draft-04' })).toThrow('"draft-04" is not supported');
});
