/** The sign-up as a form's script sends it: padded, in mixed case, with numbers as text and keys that nobody asked for. */
import vine from '@vinejs/vine';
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

/** Ajv and fastest-validator clean a body by changing it, which is other work, and could be done only once. */
export const peers = {
  ours: { run: compile(validator).validateSync, output: ({ value }) => value },
  'Zod, compiled': zod(z.compile),
  Zod: zod((schema) => schema),
  VineJS: vinejs(),
  Yup: yupPeer(),
};
