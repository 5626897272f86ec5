/**
 * The suite that every host must pass over HTTP. A row of its table is a route and one request to it:
 *
 * - `validator`, `references`, `route`: the route's validator, those that it refers to, and more `config` keys.
 * - `send`, `id`, `user`: the request, its `:id`, and who is signed in.
 * - `expect`: the errors, as `field/validation`. Without any, the controller runs, and must receive:
 * - `output` as the validated body; `entry` as the JSON in `data` or `fields` as the body, on a host that keeps
 *   uploads apart; `files` as `ctx.request.files`; `receives` as part of all that it got.
 */
import { readdirSync } from 'fs';
import { project } from '../../support/project';
import { brief } from '../../support/verdicts';
import { askOnce } from '../live/client';
import { json, typed } from './forms';
import { nesting } from './nesting';
import { mistaken, recorded } from './recorded';
import { requests } from './requests';
import { uploads } from './uploads';

const BOOT = 240_000;

const slug = (name) => name.replace(/\W/g, (sign) => sign.charCodeAt(0).toString(16));
const dotPath = ({ name }) => `api.probe.config.validators.${slug(name)}`;
const pathOf = ({ name }) => `/rows/${slug(name)}`;

function appOf(rows) {
  const own = (row) => row.validator && { [dotPath(row)]: row.validator };
  return {
    validators: Object.assign({}, ...rows.flatMap((row) => [row.references, own(row)])),
    routes: rows.map((row) => ({
      method: 'POST',
      path: pathOf(row) + (row.id ? '/:id' : ''),
      handler: 'probe.echo',
      config: { validate: dotPath(row), ...row.route },
    })),
  };
}

const MESSAGE = 'Please check the form.';
const ERROR = { message: 'Name the item.', validation: 'required', field: 'items.0.name' };
const refused = {
  name: 'a refusal',
  validator: { message: MESSAGE, status: 422, rules: { 'items.*.name': { required: ERROR.message } } },
  send: json({ items: [{}] }),
};

const optional = { name: 'optional', validator: { rules: { age: 'integer' } }, route: { validate_live: true } };

const FORMATS = {
  classic: ['application/json', { statusCode: 422, error: 'Unprocessable Entity', message: MESSAGE, data: [ERROR] }],
  strapi: [
    'application/json',
    {
      data: null,
      error: {
        status: 422,
        name: 'ValidationError',
        message: MESSAGE,
        details: { errors: [{ path: ['items', '0', 'name'], name: 'ValidationError', ...ERROR }] },
      },
    },
  ],
  problem: [
    'application/problem+json',
    { type: 'about:blank', title: 'Unprocessable Entity', status: 422, detail: MESSAGE, errors: [ERROR] },
  ],
};

async function send(app, row, seeded) {
  const resolve = (value) => (typeof value === 'function' ? value(seeded) : value);
  const { query = '', headers, body } = resolve(row.send) ?? {};
  const authorization = row.user && { authorization: `Bearer ${seeded.tokens[row.user]}` };
  const url = app.url + pathOf(row) + (row.id ? `/${resolve(row.id)}` : '') + query;
  const response = await fetch(url, { method: 'POST', headers: { ...headers, ...authorization }, body });
  return { status: response.status, type: response.headers.get('content-type'), body: await response.json() };
}

async function expectFormat(app, format) {
  const [type, body] = FORMATS[format];
  expect(await send(app, refused)).toEqual({ status: 422, type: expect.stringContaining(type), body });
}

function expectReceived(row, got, { unwrapsEntry }) {
  const same = (value) => (row.unordered ? JSON.parse(JSON.stringify(value), sortLists) : value);
  if (row.receives) expect(got).toMatchObject(row.receives);
  if (row.files) expect(same(got.files)).toEqual(row.files);
  if (row.output) expect(same(got.validated.body)).toEqual(row.output);
  if (row.entry && !unwrapsEntry) {
    // A controller may read the entry from either place.
    const { data, ...beside } = got.body;
    expect([JSON.parse(data), beside]).toEqual([row.entry, row.entry]);
  } else if (row.output) {
    expect(same(got.body)).toEqual((!unwrapsEntry && row.fields) || row.output);
  }
}

const sortLists = (_, value) => (Array.isArray(value) ? value.sort() : value);

/**
 * `host.start({ validators, routes, settings, tmp })` gives `{ url, seed, stop }`, or rejects with what it printed.
 * Its routes lead to ./echo.js and its uploads go to `tmp`. `seed()` stores the cases' records, and gives the plans and
 * the users' tokens. `host.errorFormat` is its default. With `host.unwrapsEntry`, controllers get the output as it is.
 * With `host.checksModelsLater`, a start reports unknown models only once the files have no other mistake.
 */
export function describeHost(name, host) {
  describe(name, () => {
    describe('requests', () => {
      const rows = [...recorded, ...requests, ...nesting, ...uploads].map((row) => ({
        ...row,
        ...(host.unwrapsEntry && row.whereEntryIsUnwrapped),
      }));
      let app, seeded, tmp;
      const temporaryFiles = () => readdirSync(tmp, { withFileTypes: true }).filter((found) => found.isFile()).length;

      beforeAll(async () => {
        tmp = project({});
        app = await host.start({ ...appOf([...rows, refused, optional]), tmp });
        seeded = await app.seed();
      }, BOOT);
      afterAll(() => app?.stop());

      test.each(rows.map((row) => [row.name, row]))(
        '%s',
        async (_, row) => {
          const before = temporaryFiles();
          const { status, body } = await send(app, row, seeded);
          const errors = brief((host.errorFormat === 'classic' ? body.data : body.error?.details?.errors) ?? []);
          if (row.expectOneOf) expect(row.expectOneOf).toContainEqual(errors);
          else expect(errors).toEqual(row.expect ?? []);
          expect(status).toBe(errors.length > 0 ? 400 : 200);

          if (status === 200) expectReceived(row, body, host);
          const handedOver = Object.values(body.files ?? {}).flat().length;
          expect(temporaryFiles() - before).toBeLessThanOrEqual(handedOver);
        },
        30_000,
      );

      test('a body that nothing reads is not let through', async () => {
        const { status, body } = await send(app, {
          ...optional,
          send: typed('application/octet-stream', '{"age":"x"}'),
        });
        expect([status, JSON.stringify(body)]).toEqual([415, expect.stringContaining('does not read a body')]);
      });

      test('a live form is answered', async () => {
        const ask = (age) => askOnce(app.url + pathOf(optional), { age }, { only: ['age'] });
        expect([await ask('x'), await ask(7)]).toEqual([{ age: [expect.stringContaining('age must be')] }, 204]);
      });

      test(`errors are "${host.errorFormat}" by default`, () => expectFormat(app, host.errorFormat));
    });

    test.each(Object.keys(FORMATS).filter((format) => format !== host.errorFormat))(
      'errorFormat "%s"',
      async (errorFormat) => {
        const app = await host.start({ ...appOf([refused]), settings: { errorFormat }, tmp: project({}) });
        await expectFormat(app, errorFormat).finally(() => app.stop());
      },
      BOOT,
    );

    describe('mistakes stop the start', () => {
      const lines = [];
      beforeAll(async () => {
        const later = host.checksModelsLater ? mistaken.filter(({ cause }) => /model "/.test(cause)) : [];
        for (const rows of [mistaken.filter((row) => !later.includes(row)), later].filter(({ length }) => length > 0)) {
          const started = host.start({ ...appOf(rows), tmp: project({}) });
          const output = await started.then((app) => app.stop().then(() => 'It started.'), String);
          lines.push(...output.split('\n'));
        }
      }, BOOT);

      test.each(mistaken.map((row) => [row.name, row]))('%s', (_, row) => {
        const line = lines.find((text) => text.includes(`validator "${dotPath(row)}"`)) ?? lines.join('\n');
        expect(line).toMatch(/validators\.json:\d+:\d+: validator/);
        expect(line).toContain(row.cause);
      });
    });
  });
}
