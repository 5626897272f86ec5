import { initTRPC } from '@trpc/server';
import * as entry from '../../server/src';
import { memoryStore } from '../support/memory-store';
import { ref, registryOf } from '../support/verdicts';

const { compile, ValidationError } = entry;
const user = compile({ status: 422, rules: { email: 'trim|required|email', 'tags.*': 'string' } });
const stored = compile({ rules: { id: 'exists:id,plan' } }, { store: memoryStore({ plan: [{ id: 1 }] }) });

test('the entry exports what is documented, and no more', () => {
  expect(Object.keys(entry).sort()).toEqual([
    'ConfigError',
    'ValidationError',
    'compile',
    'defineRule',
    'formatRule',
    'loadValidators',
    'parseRule',
  ]);
});

test('validate gives the output or the errors', async () => {
  expect(await user.validate({ email: ' a@b.c' })).toStrictEqual({ valid: true, value: { email: 'a@b.c' } });
  expect(await user.validate({})).toStrictEqual({
    valid: false,
    message: 'Bad Request',
    errors: [{ message: 'email is required', validation: 'required', field: 'email' }],
  });
});

test('validateSync refuses an async validator, whatever the body', () => {
  expect(() => stored.validateSync({})).toThrow('Use validate()');
});

test('assert gives the output or throws', async () => {
  expect(await user.assert({ email: 'a@b.c ' })).toEqual({ email: 'a@b.c' });
  const error = await user.assert({}).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ValidationError);
  expect(error).toMatchObject({ status: 422, message: 'Bad Request', errors: [{ field: 'email' }] });
});

test('assertSync and guardSync do the same without a promise', () => {
  const { assertSync, guardSync } = compile({ status: 422, rules: { name: 'trim|required' } });
  const greeter = {
    word: 'Hi',
    greet: guardSync(function ({ name }, mark) {
      return `${this.word} ${name}${mark}`;
    }),
  };
  expect([assertSync({ name: ' A ' }), greeter.greet({ name: ' A ' }, '!')]).toEqual([{ name: 'A' }, 'Hi A!']);
  for (const refused of [() => assertSync({}), () => greeter.greet({})])
    expect(refused).toThrow(expect.objectContaining({ name: 'ValidationError', status: 422 }));

  const later = compile({ rules: { f: 'file' } });
  expect(() => later.assertSync({})).toThrow('Use assert()');
  expect(() => later.guardSync(() => 1)).toThrow('Use guard()');
});

test('guard calls a function with the output, its other arguments and its this, or not at all', async () => {
  const save = jest.fn(() => 'saved');
  const service = { save: user.guard(save) };
  await expect(service.save({})).rejects.toThrow(ValidationError);
  expect(await service.save({ email: ' a@b.c' }, 2)).toBe('saved');
  expect(save.mock.calls).toEqual([[{ email: 'a@b.c' }, 2]]);
  expect(save.mock.contexts).toEqual([service]);
});

test('describe resolves references, and stops where they recur', () => {
  const v = {
    labels: { text: 'Text' },
    rules: { text: { 'min:2': 'Short', trim: true }, 'replies.*': ref('v') },
    query: { n: 'integer' },
  };
  expect(registryOf({ v }).get(ref('v')).describe()).toEqual({
    path: ref('v'),
    status: 400,
    fields: [
      {
        field: 'text',
        label: 'Text',
        rules: [
          { name: 'trim', args: [] },
          { name: 'min', args: ['2'], message: 'Short' },
        ],
      },
      { field: 'replies', rules: [{ name: 'array', args: [] }] },
      { field: 'replies.*', reference: ref('v'), rules: [{ name: 'object', args: [] }] },
    ],
    query: [{ field: 'n', rules: [{ name: 'integer', args: [] }] }],
  });
});

test('tRPC takes a validator as a Standard Schema', async () => {
  const t = initTRPC.create();
  const echo = (schema) => t.procedure.input({ '~standard': schema['~standard'] }).query(({ input }) => input);
  const caller = t.router({ user: echo(user), stored: echo(stored) }).createCaller({});

  expect(await caller.user({ email: ' a@b.c ' })).toEqual({ email: 'a@b.c' });
  await expect(caller.user({ email: 'a@b.c', tags: [1] })).rejects.toMatchObject({
    code: 'BAD_REQUEST',
    cause: { issues: [{ message: 'tags.0 must be a string', path: ['tags', 0] }] },
  });
  expect(await caller.stored({ id: 1 })).toEqual({ id: 1 });
  await expect(caller.stored({ id: 2 })).rejects.toMatchObject({ code: 'BAD_REQUEST' });
});

test('tRPC given the validator itself, which it could take for Yup’s, still refuses bad input', async () => {
  const t = initTRPC.create();
  const caller = t.router({ user: t.procedure.input(user).query(({ input }) => input) }).createCaller({});
  expect(await caller.user({ email: ' a@b.c ' })).toEqual({ email: 'a@b.c' });
  await expect(caller.user({})).rejects.toMatchObject({ code: 'BAD_REQUEST', cause: { errors: [{ field: 'email' }] } });
});
