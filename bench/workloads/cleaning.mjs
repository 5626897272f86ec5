/** The sign-up as a form's script sends it: padded, in mixed case, with numbers as text and keys that nobody asked for. */
import vine from '@vinejs/vine';
import { type } from 'arktype';
import * as S from 'sury';
import * as yup from 'yup';
import { z } from 'zod';
import { compile } from '../../dist/server/index.js';
import { EMAIL, ROLES, signup, ZIP } from '../signup.mjs';

export const validator = {
  cast: true,
  unknown: 'strip',
  rules: {
    name: 'trim|required|string|min:2|max:50',
    email: 'trim|lower_case|required|email',
    password: 'required|string|min:8',
    age: 'required|integer|range:18,120',
    newsletter: 'default:false|boolean',
    role: `default:reader|in:${ROLES}`,
    address: 'required|object',
    'address.street': 'trim|required|string|max:100',
    'address.city': 'trim|required|string|max:100',
    'address.zip': `required|string|regex:${ZIP.source}`,
    items: 'required|array|min:1',
    'items.*.sku': 'trim|lower_case|required|string|max:20',
    'items.*.quantity': 'required|integer|above:0',
    'items.*.price': 'required|number',
  },
};

export const untidySignup = (seed, itemCount) =>
  signup(seed, itemCount, (body) => {
    body.name = ` ${body.name} `;
    body.email = `${body.email.toUpperCase()} `;
    body.age = String(body.age);
    body.utm_source = 'newsletter';
    if (seed % 2 === 0) delete body.role;
    if (seed % 4 === 0) body.address.street += ' ';
    body.items.forEach((item, index) => {
      item.quantity = String(item.quantity);
      if ((seed + index) % 4 === 0) item.note = 'gift';
    });
  });

/** `z.compile` leaves `z.coerce` to its interpreter. This is the fastest cast that it compiles. */
const cast = (number) => z.preprocess(Number, number);

function zod(prepare) {
  const text = (most) => z.string().trim().min(1).max(most);
  const schema = prepare(
    z.object({
      name: z.string().trim().min(2).max(50),
      email: z.string().trim().toLowerCase().regex(EMAIL),
      password: z.string().min(8),
      age: cast(z.int().min(18).max(120)),
      newsletter: z.boolean().default(false),
      role: z.enum(ROLES).default('reader'),
      address: z.object({ street: text(100), city: text(100), zip: z.string().regex(ZIP) }),
      items: z
        .array(
          z.object({
            sku: text(20).toLowerCase(),
            quantity: cast(z.int().gt(0)),
            price: cast(z.number().min(0)),
          }),
        )
        .min(1),
    }),
  );
  return { run: (body) => schema.safeParse(body), output: ({ data }) => data };
}

function arktype() {
  const text = (rules) => type('string.trim').to(rules);
  const lower = (rules) =>
    type('string')
      .pipe((value) => value.trim().toLowerCase())
      .to(rules);
  const number = (rules) =>
    type('string | number')
      .pipe((value) => Number(value))
      .to(rules);
  const item = type({
    sku: lower('1 <= string <= 20'),
    quantity: number('number.integer > 0'),
    price: number('number >= 0'),
  });
  const schema = type({
    name: text('2 <= string <= 50'),
    email: lower(EMAIL),
    password: 'string >= 8',
    age: number('18 <= number.integer <= 120'),
    newsletter: 'boolean = false',
    role: type.enumerated(...ROLES).default('reader'),
    address: { street: text('1 <= string <= 100'), city: text('1 <= string <= 100'), zip: ZIP },
    items: item.array().atLeastLength(1),
  }).onDeepUndeclaredKey('delete');
  return { run: (body) => schema(body), output: (data) => data };
}

function sury() {
  const through = (from, decode, to) => from.with(S.to, to, { decode, encode: (value) => value });
  const sized = (least, most) => S.string.with(S.minLength, least).with(S.maxLength, most);
  const text = (least, most) => through(S.string, (value) => value.trim(), sized(least, most));
  const lower = (to) => through(S.string, (value) => value.trim().toLowerCase(), to);
  const number = (to) => through(S.unknown, Number, to);
  const item = {
    sku: lower(sized(1, 20)),
    quantity: number(S.integer.with(S.gt, 0)),
    price: number(S.number.with(S.gte, 0)),
  };
  const parse = S.parseAsResult(
    S.schema({
      name: text(2, 50),
      email: lower(S.string.with(S.pattern, EMAIL)),
      password: S.string.with(S.minLength, 8),
      age: number(S.integer.with(S.gte, 18).with(S.lte, 120)),
      newsletter: S.optional(S.boolean, false),
      role: S.optional(S.union(ROLES), 'reader'),
      address: { street: text(1, 100), city: text(1, 100), zip: S.string.with(S.pattern, ZIP) },
      items: S.array(item).with(S.minLength, 1),
    }),
  );
  return { run: (body) => parse(body), output: ({ value }) => value };
}

function vinejs() {
  const text = (most) => vine.string().trim().minLength(1).maxLength(most);
  const schema = vine.create({
    name: vine.string().trim().minLength(2).maxLength(50),
    email: vine.string().trim().toLowerCase().regex(EMAIL),
    password: vine.string().minLength(8),
    age: vine.number().withoutDecimals().range([18, 120]),
    newsletter: vine.boolean().parse((value) => value ?? false),
    role: vine.enum(ROLES).parse((value) => value ?? 'reader'),
    address: vine.object({ street: text(100), city: text(100), zip: vine.string().regex(ZIP) }),
    items: vine
      .array(
        vine.object({
          sku: text(20).toLowerCase(),
          quantity: vine.number().withoutDecimals().min(1),
          price: vine.number().min(0),
        }),
      )
      .minLength(1),
  });
  return { async: true, run: (body) => schema.tryValidate(body), output: ([, data]) => data };
}

function yupPeer() {
  const text = () => yup.string().trim().required();
  const number = () => yup.number().required();
  const schema = yup.object({
    name: text().min(2).max(50),
    email: text().lowercase().matches(EMAIL),
    password: yup.string().required().min(8),
    age: number().integer().min(18).max(120),
    newsletter: yup.boolean().default(false),
    role: yup.string().oneOf(ROLES).default('reader'),
    address: yup
      .object({ street: text().max(100), city: text().max(100), zip: yup.string().required().matches(ZIP) })
      .required(),
    items: yup
      .array(
        yup.object({
          sku: text().lowercase().max(20),
          quantity: number().integer().moreThan(0),
          price: number().min(0),
        }),
      )
      .required()
      .min(1),
  });
  const options = { abortEarly: false, stripUnknown: true, disableStackTrace: true };
  return { run: (body) => schema.validateSync(body, options), output: (data) => data };
}

/** Ajv, TypeBox and fastest-validator clean a body by changing it, which is other work, and could be done only once. */
export const peers = {
  ours: { run: compile(validator).validateSync, output: ({ value }) => value },
  ArkType: arktype(),
  Sury: sury(),
  'Zod, compiled': zod(z.compile),
  Zod: zod((schema) => schema),
  VineJS: vinejs(),
  Yup: yupPeer(),
};
