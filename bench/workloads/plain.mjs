/** The sign-up in each library, collecting all errors. `run` is what is timed; `fields` reads its answer. */
import vine from '@vinejs/vine';
import Ajv from 'ajv';
import { type } from 'arktype';
import FastestValidator from 'fastest-validator';
import indicative from 'indicative/validator.js';
import * as S from 'sury';
import Type from 'typebox';
import { Compile } from 'typebox/compile';
import * as yup from 'yup';
import { z } from 'zod';
import { compile } from '../../dist/server/index.js';
import { EMAIL, ROLES, rules, ZIP } from '../signup.mjs';

const dotted = (path) => path.replace(/\[(\d+)\]/g, '.$1');

function ours() {
  const { validateSync } = compile({ rules });
  return { run: validateSync, fields: ({ errors = [] }) => errors.map(({ field }) => field) };
}

/** Its bare predicate, which is its fastest way, and its errors only when that fails. */
function arktype() {
  const item = type({ sku: '1 <= string <= 20', quantity: 'number.integer > 0', price: 'number >= 0' });
  const schema = type({
    name: '2 <= string <= 50',
    email: EMAIL,
    password: 'string >= 8',
    age: '18 <= number.integer <= 120',
    'newsletter?': 'boolean',
    role: type.enumerated(...ROLES),
    address: { street: '1 <= string <= 100', city: '1 <= string <= 100', zip: ZIP },
    items: item.array().atLeastLength(1),
  });
  // It works out its errors only when they are read.
  const worded = ({ issues }) => issues.map(({ path, message }) => ({ path, message }));
  return {
    run: (body) => schema.allows(body) || worded(schema(body)),
    fields: (errors) => (errors === true ? [] : errors.map(({ path }) => path.join('.'))),
  };
}

/** As ArkType. */
function typebox() {
  const text = (minLength, maxLength) => Type.String({ minLength, ...(maxLength && { maxLength }) });
  const item = Type.Object({
    sku: text(1, 20),
    quantity: Type.Integer({ exclusiveMinimum: 0 }),
    price: Type.Number({ minimum: 0 }),
  });
  const schema = Compile(
    Type.Object({
      name: text(2, 50),
      email: Type.String({ pattern: EMAIL }),
      password: text(8),
      age: Type.Integer({ minimum: 18, maximum: 120 }),
      newsletter: Type.Optional(Type.Boolean()),
      role: Type.Enum(ROLES),
      address: Type.Object({ street: text(1, 100), city: text(1, 100), zip: Type.String({ pattern: ZIP }) }),
      items: Type.Array(item, { minItems: 1 }),
    }),
  );
  const fieldOf = ({ instancePath, params }) =>
    [...instancePath.split('/').slice(1), ...(params.requiredProperties ?? [])].join('.');
  return {
    run: (body) => schema.Check(body) || schema.Errors(body),
    fields: (errors) => (errors === true ? [] : errors.map(fieldOf)),
  };
}

/** As ArkType, but it stops at the first error. */
function sury() {
  const text = (least, most) => S.string.with(S.minLength, least).with(S.maxLength, most);
  const item = { sku: text(1, 20), quantity: S.integer.with(S.gt, 0), price: S.number.with(S.gte, 0) };
  const schema = S.schema({
    name: text(2, 50),
    email: S.string.with(S.pattern, EMAIL),
    password: S.string.with(S.minLength, 8),
    age: S.integer.with(S.gte, 18).with(S.lte, 120),
    newsletter: S.optional(S.boolean),
    role: S.union(ROLES),
    address: { street: text(1, 100), city: text(1, 100), zip: S.string.with(S.pattern, ZIP) },
    items: S.array(item).with(S.minLength, 1),
  });
  const [allows, parse] = [S.isInput(schema), S.parseAsResult(schema)];
  return {
    firstErrorOnly: true,
    run: (body) => allows(body) || parse(body),
    fields: ({ error }) => (error ? [error.path.join('.')] : []),
  };
}

function ajv() {
  const text = (minLength, maxLength) => ({ type: 'string', minLength, maxLength });
  const object = (properties, optional = []) => {
    return { type: 'object', properties, required: Object.keys(properties).filter((key) => !optional.includes(key)) };
  };
  const item = object({
    sku: text(1, 20),
    quantity: { type: 'integer', exclusiveMinimum: 0 },
    price: { type: 'number', minimum: 0 },
  });
  const fields = {
    name: text(2, 50),
    email: { type: 'string', format: 'email' },
    password: text(8),
    age: { type: 'integer', minimum: 18, maximum: 120 },
    newsletter: { type: 'boolean' },
    role: { enum: ROLES },
    address: object({ street: text(1, 100), city: text(1, 100), zip: { type: 'string', pattern: ZIP.source } }),
    items: { type: 'array', minItems: 1, items: item },
  };
  const validate = new Ajv({ allErrors: true, formats: { email: EMAIL } }).compile(object(fields, ['newsletter']));
  const fieldOf = ({ instancePath, params }) =>
    [...instancePath.split('/').slice(1), ...[params.missingProperty ?? []].flat()].join('.');
  return {
    run: (body) => validate(body) || validate.errors,
    fields: (errors) => (errors === true ? [] : errors.map(fieldOf)),
  };
}

function zod(prepare) {
  const schema = prepare(
    z.object({
      name: z.string().min(2).max(50),
      email: z.string().regex(EMAIL),
      password: z.string().min(8),
      age: z.int().min(18).max(120),
      newsletter: z.boolean().optional(),
      role: z.enum(ROLES),
      address: z.object({
        street: z.string().min(1).max(100),
        city: z.string().min(1).max(100),
        zip: z.string().regex(ZIP),
      }),
      items: z
        .array(z.object({ sku: z.string().min(1).max(20), quantity: z.int().gt(0), price: z.number().min(0) }))
        .min(1),
    }),
  );
  return {
    run: (body) => schema.safeParse(body),
    fields: ({ error }) => error?.issues.map(({ path }) => path.join('.')) ?? [],
  };
}

function fastestValidator() {
  const text = (min, max) => ({ type: 'string', min, max });
  const item = {
    sku: text(1, 20),
    quantity: { type: 'number', integer: true, positive: true },
    price: { type: 'number', min: 0 },
  };
  const check = new FastestValidator().compile({
    name: text(2, 50),
    email: { type: 'string', pattern: EMAIL },
    password: text(8),
    age: { type: 'number', integer: true, min: 18, max: 120 },
    newsletter: { type: 'boolean', optional: true },
    role: { type: 'enum', values: ROLES },
    address: {
      type: 'object',
      props: { street: text(1, 100), city: text(1, 100), zip: { type: 'string', pattern: ZIP } },
    },
    items: { type: 'array', min: 1, items: { type: 'object', props: item } },
  });
  return {
    run: (body) => check(body),
    fields: (errors) => (errors === true ? [] : errors.map(({ field }) => dotted(field))),
  };
}

function vinejs() {
  const text = (most) => vine.string().minLength(1).maxLength(most);
  const validator = vine.create({
    name: vine.string().minLength(2).maxLength(50),
    email: vine.string().regex(EMAIL),
    password: vine.string().minLength(8),
    age: vine.number().withoutDecimals().range([18, 120]),
    newsletter: vine.boolean().optional(),
    role: vine.enum(ROLES),
    address: vine.object({ street: text(100), city: text(100), zip: vine.string().regex(ZIP) }),
    items: vine
      .array(
        vine.object({ sku: text(20), quantity: vine.number().withoutDecimals().min(1), price: vine.number().min(0) }),
      )
      .minLength(1),
  });
  return {
    async: true,
    run: (body) => validator.tryValidate(body),
    fields: ([error]) => error?.messages.map(({ field }) => field) ?? [],
  };
}

function yupPeer() {
  const text = () => yup.string().required();
  const number = () => yup.number().required();
  const schema = yup.object({
    name: text().min(2).max(50),
    email: text().matches(EMAIL),
    password: text().min(8),
    age: number().integer().min(18).max(120),
    newsletter: yup.boolean(),
    role: text().oneOf(ROLES),
    address: yup.object({ street: text().max(100), city: text().max(100), zip: text().matches(ZIP) }).required(),
    items: yup
      .array(yup.object({ sku: text().max(20), quantity: number().integer().moreThan(0), price: number().min(0) }))
      .required()
      .min(1),
  });
  const options = { abortEarly: false, strict: true, disableStackTrace: true };
  function run(body) {
    try {
      schema.validateSync(body, options);
      return [];
    } catch (error) {
      return error.inner;
    }
  }
  return { run, fields: (errors) => errors.map(({ path }) => dotted(path)) };
}

const indicativePeer = (config) => ({
  async: true,
  run: (body) =>
    indicative.validateAll(body, rules, {}, config).then(
      () => [],
      (errors) => errors,
    ),
  fields: (errors) => errors.map(({ field }) => field),
});

export const peers = {
  ours: ours(),
  ArkType: arktype(),
  'TypeBox, compiled': typebox(),
  Sury: sury(),
  Ajv: ajv(),
  'Zod, compiled': zod(z.compile),
  Zod: zod((schema) => schema),
  'fastest-validator': fastestValidator(),
  VineJS: vinejs(),
  Yup: yupPeer(),
  'Indicative, cached': indicativePeer({ cacheKey: 'signup' }),
  'Indicative, uncached': indicativePeer({}),
};
