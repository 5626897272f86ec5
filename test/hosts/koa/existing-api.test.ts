/** An API that has its own error body, an envelope and settings for all its routes. */
import multer from '@koa/multer';
import { koaBody } from 'koa-body';
import { compile, ConfigError, loadValidators } from '../../../server/src';
import { createValidate } from '../../../server/src/koa';
import { project } from '../../support/project';
import { filesOf, ref } from '../../support/verdicts';
import { json, multipart, png, textNamedPng, typed, urlencoded } from '../suite/forms';
import { start, startRoute } from './support';

const user = { rules: { name: 'trim|required', email: 'required|email|min:5' } };
const sendTo = async (options, definition, flags?, before = []) =>
  startRoute([...before, koaBody({ multipart: true }), createValidate(options)(definition, flags)]);

describe('errorFormat', () => {
  test('laravel is 422, with the messages by field', async () => {
    const { send } = await sendTo({ errorFormat: 'laravel' }, user);
    expect(await send(json({ email: 'x' }))).toMatchObject({
      status: 422,
      body: {
        message: 'Unprocessable Entity',
        errors: { name: ['name is required'], email: [expect.any(String), expect.any(String)] },
      },
    });
  });

  test('laravel keeps another status, and has no errors where there is no verdict', async () => {
    const { send } = await sendTo({ errorFormat: 'laravel' }, { status: 409, rules: { n: 'integer' } });
    expect((await send(json({ n: 'x' }))).status).toBe(409);
    const { status, body } = await send(typed('image/png', 'x'));
    expect([status, Object.keys(body)]).toEqual([415, ['message']]);
  });

  test.each([
    ['at once', (format) => format],
    ['later', (format) => async (refusal, ctx) => format(await refusal, ctx)],
  ])('a function gives the body %s, and may set the status', async (_, wrap) => {
    const errorFormat = wrap((refusal, ctx) => ((ctx.status = 418), { refusal }));
    const { send, handler } = await sendTo({ errorFormat }, { rules: { n: 'integer' } });
    const errors = [{ field: 'n', validation: 'integer', message: expect.any(String) }];
    const { status, body } = await send(json({ n: 'x' }));
    expect([status, body]).toEqual([418, { refusal: { status: 400, message: 'Bad Request', errors } }]);
    expect((await send(typed('image/png', 'x'))).body.refusal).toMatchObject({ status: 415, errors: [] });
    expect(handler).not.toHaveBeenCalled();
  });

  test('what a function throws reaches the app’s error middleware', async () => {
    const catcher = (ctx, next) => next().catch(({ fields }) => Object.assign(ctx, { status: 422, body: { fields } }));
    const errorFormat = ({ errors }) => {
      throw Object.assign(new Error(), { fields: errors.map(({ field }) => field) });
    };
    const { send, handler } = await sendTo({ errorFormat }, user, {}, [catcher]);
    for (const request of [json({}), multipart([['photo', png()]])])
      expect(await send(request)).toMatchObject({ status: 422, body: { fields: ['name', 'email'] } });
    expect(handler).not.toHaveBeenCalled();
  });

  test('a function that gives nothing still refuses', async () => {
    const { send } = await sendTo({ errorFormat: () => undefined }, user);
    expect((await send(json({}))).status).toBe(400);
  });

  test('the default message is the name of the status', async () => {
    const messageOf = async (more) => (await (await sendTo({}, { ...user, ...more })).send(json({}))).body.message;
    expect(await messageOf({})).toBe('Bad Request');
    expect(await messageOf({ status: 422 })).toBe('Unprocessable Entity');
    expect(await messageOf({ status: 422, message: 'No.' })).toBe('No.');
  });
});

describe('envelope', () => {
  const flags = { envelope: 'user', partial: true };

  test('partial starts inside it, errors leave it out, and the output goes back into it', async () => {
    const show = (ctx) => (ctx.body = [ctx.request.body, ctx.state.validated.body]);
    const { send } = await startRoute([koaBody({ multipart: true }), createValidate()(user, flags), show]);
    const expected = [{ user: { name: 'Ann' }, other: '1' }, { name: 'Ann' }];
    const other = ['other', '1'];
    for (const request of [
      json({ user: { name: ' Ann ' }, other: '1' }),
      urlencoded('user[name]=+Ann&other=1'),
      urlencoded('user.name=+Ann&other=1'),
      multipart([['user[name]', ' Ann'], other]),
      multipart([['user', '{"name":" Ann"}'], other]),
    ]) {
      expect((await send(request)).body).toEqual(expected);
    }
    expect((await send(json({ user: { name: '' } }))).errors).toEqual(['name/required']);
  });

  test.each([
    ['missing', json({ name: 'Ann' })],
    ['null', json({ user: null })],
    ['a list', json({ user: [] })],
    ['a text', urlencoded('user=Ann')],
    ['missing from a form', multipart([['name', 'Ann']])],
    [
      'a list, as JSON beside a file',
      multipart([
        ['user', '[]'],
        ['user[a]', png()],
      ]),
    ],
    ['missing from a body that is a list', json([{ name: 'Ann' }])],
    ['missing with the whole body', {}],
  ])('one that is %s is refused', async (_, request) => {
    const { send } = await sendTo({}, user, flags);
    expect((await send(request)).errors).toEqual(['user/object']);
  });

  test.each([
    ['koa-body', koaBody({ multipart: true })],
    ['multer', multer().any()],
  ])('its uploads are judged, with %s', async (_, parser) => {
    const { send } = await startRoute([parser, createValidate()({ rules: { photo: 'file:image' } }, flags)]);
    expect((await send(multipart([['user[photo]', png()]]))).body.body).toEqual({ user: { photo: '<a.png>' } });
    for (const name of ['user[photo]', 'user.photo', 'photo'])
      expect((await send(multipart([[name, textNamedPng]]))).errors).toEqual(['photo/file']);
  });

  test('a live form may name a field with it or without', async () => {
    const { send } = await sendTo({}, user, { envelope: 'user', live: true });
    const { headers, body } = json({ user: {} });
    const only = { precognition: 'true', 'precognition-validate-only': 'user.name,email' };
    expect(Object.keys((await send({ headers: { ...headers, ...only }, body })).body.errors)).toEqual([
      'user.name',
      'email',
    ]);
  });

  test('a missing parser is still named as the cause', async () => {
    const { send, logged } = await startRoute([createValidate()(user, flags)]);
    expect((await send(json({ user: {} }))).status).toBe(500);
    expect(logged).toEqual([expect.stringContaining('body parser')]);
  });

  test('is a key of routes.json too', async () => {
    const config = { validate: user, validate_envelope: 'user' };
    const { send } = await start((router, echo) =>
      createValidate().routes(router.use(koaBody()), [{ method: 'POST', path: '/', handler: 'echo', config }], {
        echo,
      }),
    );
    expect((await send(json({ user: { name: 'Ann' } }))).errors).toEqual(['email/required']);
  });

  test.each(['', 'a.b', 'a[b]', '__proto__', true])('%j is a mistake', (envelope) => {
    expect(() => createValidate()(user, { envelope })).toThrow(/"envelope" is the one key/);
  });
});

describe('defaults', () => {
  const defaults = { status: 422, unknown: 'strip', cast: true, blank: 'null' };
  const rules = { n: 'integer', note: 'string' };

  test('hold for a validator that does not set them', async () => {
    const { send } = await sendTo({ defaults }, { rules });
    expect((await send(json({ n: '1', note: '', role: 'x' }))).body.body).toEqual({ n: 1, note: null });
    expect((await send(json({ n: 'x' }))).status).toBe(422);
    expect(compile({ rules }, { defaults: { strict: true } }).validateSync({ n: '1' }).valid).toBe(false);
  });

  test('give way to its own settings, and to those that it inherits', async () => {
    const validators = { base: { status: 400, unknown: 'reject' } };
    const { send } = await sendTo({ defaults, validators }, { extends: 'base', cast: false, rules });
    expect((await send(json({ n: '1' }))).body.body).toEqual({ n: '1' });
    expect(await send(json({ role: 'x' }))).toMatchObject({ status: 400, errors: ['role/unknown'] });
  });

  test.each([
    [{ unkown: 'strip' }, /Unknown default "unkown".*unknown/s],
    [{ rules: {} }, /Unknown default "rules"/],
    [{ status: 200 }, /from 400 to 499/],
    [{ unknown: 'drop' }, /"drop"/],
    ['strip', /"defaults" is an object/],
  ])('%j is a mistake', (given, message) => {
    expect(() => createValidate({ defaults: given })).toThrow(message);
  });
});

describe('validators', () => {
  const root = () => project(filesOf({ address: { rules: { zip: 'required' } } }));
  const validators = {
    'shared.name': { rules: { first: 'required' } },
    signup: { rules: { name: 'shared.name', home: ref('address') } },
  };

  test('stand beside the files, and refer to them and to each other', async () => {
    const { send } = await sendTo({ root: root(), validators }, 'signup');
    expect((await send(json({ name: {}, home: {} }))).errors).toEqual(['name.first/required', 'home.zip/required']);
    expect(loadValidators(root(), { validators }).list()).toEqual([ref('address'), 'shared.name', 'signup']);
    expect(compile('user', { validators: { user } }).validateSync({}).errors).toHaveLength(2);
  });

  test('are checked at start-up, used or not, and cannot replace one of a file', () => {
    expect(() => createValidate({ validators: { a: { rules: { b: 'requird' } } } })).toThrow(/Unknown rule "requird"/);
    expect(() => createValidate({ validators: { user } })('usr')).toThrow(/Unknown validator "usr".*user/s);
    expect(() => createValidate({ root: root(), validators: { [ref('address')]: user } })).toThrow(/already/);
  });
});

describe('a compiled validator on a route', () => {
  test('keeps its options, and takes the route’s flags', async () => {
    const rules = { even: { test: (value) => value % 2 === 0 } };
    const compiled = compile({ rules: { a: 'required', n: 'even' } }, { rules });
    const { send } = await sendTo({}, compiled, { partial: true });
    expect((await send(json({ n: 1 }))).errors).toEqual(['n/even']);
    const fromFile = loadValidators(project(filesOf({ user }))).get(ref('user'), { partial: true });
    expect((await (await sendTo({}, fromFile)).send(json({ name: '' }))).errors).toEqual(['name/required']);
  });

  test('cannot be that of one value', () => {
    expect(() => createValidate()(compile('email'))).toThrow(ConfigError);
  });
});

test('a body that a middleware has made a FormData is read, and a Map or a Buffer is refused', async () => {
  const outcome = async (body) => {
    const set = (ctx, next) => ((ctx.request.body = body), next());
    const { send } = await startRoute([set, createValidate()({ rules: { n: 'integer' } })]);
    return (await send()).errors;
  };
  const form = new FormData();
  form.set('n', 'x');
  expect(await outcome(form)).toEqual(['n/integer']);
  expect(await outcome(new Map([['n', 'x']]))).toEqual(['/object']);
  expect(await outcome(Buffer.from('{"n":"x"}'))).toEqual(['/object']);
});
