// A program for 0.2 that uses each of its exported types. It is compiled inside the Koa example of 0.2, and never run.
import Router from '@koa/router';
import mongoose from 'mongoose';
import {
  compile,
  ConfigError,
  defineRule,
  formatRule,
  loadValidators,
  parseRule,
  ValidationError,
} from 'strapi-plugin-request-validator';
import type * as Api from 'strapi-plugin-request-validator';
import { knexStore, type KnexConnection } from 'strapi-plugin-request-validator/knex';
import { createValidate } from 'strapi-plugin-request-validator/koa';
import type * as Koa from 'strapi-plugin-request-validator/koa';
import { mongooseStore, type MongooseConnection } from 'strapi-plugin-request-validator/mongoose';

const SIGNUP = 'api.user.config.validators.signup' satisfies Api.ValidatorPath;

const model: Api.StoreModel = {
  name: 'plan',
  columns: ['id', 'code'],
  kind: 'collection',
  drafts: false,
  column: () => ({ read: (value: Api.Scalar) => value, text: true }),
  has: async (_column: string, probes: readonly Api.Probe[], { contentLocale }: Api.StoreRequest) =>
    probes.map(({ value, scope, ignoreCase, published, except, where, anyLocale }) =>
      Boolean(
        value && scope.code && ignoreCase && published && except?.id && where?.code && anyLocale && contentLocale,
      ),
    ),
  read: async ({ id }: Api.RecordKey) => ({ id: id ?? null }),
  violates: (error, column) => String(error).includes(column),
};
const image: Api.MediaEntry = {
  mime: 'image/png',
  extension: 'png',
  bytes: 1,
  width: 1,
  height: 1,
  alternativeText: '',
};
const store: Api.Store = {
  model: (name, plugin) => (name === 'plan' && !plugin ? model : undefined),
  modelNames: () => ['plan'],
  options: ['where', 'any_locale'],
  claim: async () => async () => undefined,
  transaction: async () => ({ ended: Promise.resolve() }),
  relation: (): Api.RelationInput => ({ targets: [1], untouched: false }),
  media: async (ids) => ids.map(() => image),
};

const text: Api.Text = { en: 'No', fr: 'Non' };
const plainRule: Api.RuleDefinition = {
  message: text,
  description: 'Anything',
  presence: true,
  test: (value, [first], { user, params, query, headers, locale, field, parent, body }: Api.RuleContext) =>
    [first, user, params.id, query.q, headers.host, locale, field, parent, body].includes(value),
  schema: (): Api.JsonSchema => ({ type: 'string' }),
  example: (_args, { attempt, value, written }: Api.Draft) => [attempt, value, written].join(),
};
/** A user's test of a rule makes up its context. */
export const ruleContext: Api.RuleContext = {
  params: {},
  query: {},
  headers: {},
  locale: 'en',
  field: 'v',
  parent: {},
  body: {},
};

const limits: Api.Limits = { depth: 8, lookups: 10, errors: 10, timeout: 100 };
const flags: Api.VariantFlags = {
  partial: true,
  ignoreRequired: true,
  ignoreRequiredWhen: true,
  ignoreRequiredIf: true,
};
const options: Api.Options = {
  ...flags,
  store,
  limits: { ...limits, queue: 1, lease: 1000 },
  claims: 'database',
  locales: ['en'],
  messages: { en: { required: 'Fill it in' } },
  timeZone: 'UTC',
  verifyPassword: async (plain: string, user: { password: string }) => plain === user.password,
  rules: {
    plainRule,
    near: defineRule({ args: ['number', 'text?'], test: (value, [by, unit]) => by.toFixed() + unit?.trim() === value }),
    told: defineRule({ async: true, test: async (value, _args, { fail }) => value === 1 || fail(text) }),
    squish: defineRule({ transform: (value) => String(value).trim() }),
  },
};

const fields: Api.FieldDefinition[] = ['required', ['required'], { required: true, 'min:2': text }];
const definition: Api.ValidatorDefinition = {
  ...{ description: 'All keys', message: text, labels: { v: text }, status: 422, enforce: 'api::plan.plan' },
  ...{ rules: { v: fields[0] }, publish: {}, warn: {}, query: {}, params: {}, headers: {} },
  ...{ extends: [SIGNUP], variants: { by: 'kind', cases: { a: SIGNUP } }, cast: true, strict: true },
  unknown: 'strip',
  blank: 'null',
};

const lineOf = ({ source, field, validation, message }: Api.FieldError): string =>
  [source?.length, field, validation, message].join();
const placeOf = ({ file, line, column, validator, field, message, suggestion }: Api.Problem): string =>
  [file, line, column, validator, field, message, suggestion].join();

export async function library(body: unknown): Promise<unknown> {
  const context: Api.Context = { user: {}, params: {}, query: {}, headers: {}, locale: 'en' };
  const validator: Api.Validator = compile(definition, options);
  const result: Api.Result = await validator.validate(body, context);
  if (!result.valid) return (result satisfies Api.Invalid).errors.map(lineOf).concat(result.message);

  const { value, query, warnings }: Api.Valid = result;
  const { fields, status }: Api.Description = validator.describe();
  const [{ rules, label }]: Api.FieldDescription[] = fields;
  const [{ name, args, tier }]: Api.RuleDescription[] = rules;
  const rule: Api.ParsedRule = parseRule(formatRule({ name, args }));
  const schema: Api.JsonSchema = validator.toJSONSchema({ part: 'query' });
  const standard = await validator['~standard'].validate(validator.example(context));
  return [value, query?.page, warnings?.map(lineOf), status, label, tier, rule.args[0], schema, standard.issues];
}

export async function typedByPath(body: unknown): Promise<string> {
  try {
    const registry: Api.Registry = loadValidators('.', options).on('reload', () => undefined);
    const signup = registry.get(SIGNUP);
    const user: Api.OutputOf<typeof SIGNUP> & Api.ValidatorTypes[typeof SIGNUP] = await signup.assert(body);
    const greet = signup.guardSync(({ name }, mark: string) => name + mark);
    // @ts-expect-error -- In a partial update the name may be absent.
    const name: string = registry.get(SIGNUP, { partial: true }).assertSync(body).name;
    // @ts-expect-error -- No validator has this path.
    registry.get('api.user.config.validators.signpu');
    return user.email + name + greet(body, '!') + (await signup.guard(({ email }) => email)(body));
  } catch (error) {
    if (error instanceof ConfigError) return error.problems.map(placeOf).join();
    if (error instanceof ValidationError) return error.status.toFixed() + error.errors.map(lineOf).join();
    throw error;
  }
}

export type DeclaredParts = keyof Api.ValidatorPartTypes;

export async function koa(knex: KnexConnection, routes: Koa.RouteEntry[]): Promise<Router> {
  const errorFormat: Koa.ErrorFormat = 'problem';
  const connection: MongooseConnection = mongoose.connection;
  const stores: Api.Store[] = [await knexStore(knex), mongooseStore(connection)];
  const settings: Koa.KoaOptions = { ...options, root: '.', errorFormat, store: stores[0] };
  const validate: Koa.Validate = createValidate(settings);
  const live: Koa.KoaFlags = { live: true, partial: true };

  const router = new Router();
  router.put('/inline', validate(definition, live));
  router.post('/users', validate(SIGNUP), (ctx) => {
    const validated: Koa.ValidatedBy<typeof SIGNUP> = ctx.state.validated;
    const { query, params, headers, warnings }: Koa.Validated = validated;
    ctx.body = [validated.body.email.trim(), query.page, params.id, headers.host, warnings?.map(lineOf)];
  });
  validate.routes(router, routes, {});
  await validate.ready;
  return router;
}
