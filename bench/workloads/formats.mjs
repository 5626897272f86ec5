/** An event from a webhook, whose checks are nearly all formats. Each library checks them with its own built-in rule. */
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { createHash } from 'node:crypto';
import * as S from 'sury';
import Type from 'typebox';
import { Compile } from 'typebox/compile';
import { z } from 'zod';
import { compile } from '../../dist/server/index.js';

const HOSTS = ['example.com', 'www.example.org', 'hooks.eu-west-1.example.net', 'api.example.com:8443'];

export function event(seed, spoil = () => {}) {
  const hex = createHash('md5').update(String(seed)).digest('hex');
  const at = new Date(Date.UTC(2030, 0, 1) + seed * 250_003_017).toISOString();
  const body = {
    id: hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-4$3-a$4-'),
    url: `https://${HOSTS[seed % 4]}/orders/${seed}${seed % 3 === 0 ? '?ref=mail' : ''}`,
    day: at.slice(0, 10),
    at,
    ip: `${1 + (seed % 220)}.${(seed * 7) % 256}.${(seed * 13) % 256}.${(seed * 31) % 256}`,
  };
  spoil(body);
  return JSON.parse(JSON.stringify(body));
}

/** One way to break each check. Every peer must refuse it. */
export const FAULTS = [
  (body) => (body.id = body.id.slice(1)),
  (body) => (body.url = 'no address'),
  (body) => (body.day = '2030-02-30'),
  (body) => (body.at = '2030-13-01T10:00:00Z'),
  (body) => (body.ip = '192.0.2.256'),
];

export const rules = {
  id: 'required|uuid',
  url: 'required|url',
  day: 'required|date',
  at: 'required|date',
  ip: 'required|ipv4',
};

const formats = { id: 'uuid', url: 'uri', day: 'date', at: 'date-time', ip: 'ipv4' };

function typebox() {
  const fields = Object.entries(formats).map(([key, format]) => [key, Type.String({ format })]);
  const schema = Compile(Type.Object(Object.fromEntries(fields)));
  return { run: (body) => (schema.Check(body) ? body : undefined), output: (body) => body };
}

function sury() {
  const allows = S.isInput(S.schema({ id: S.uuid, url: S.uri, day: S.isoDate, at: S.isoDateTime, ip: S.ipv4 }));
  return { run: (body) => (allows(body) ? body : undefined), output: (body) => body };
}

function ajv() {
  const properties = Object.fromEntries(
    Object.entries(formats).map(([key, format]) => [key, { type: 'string', format }]),
  );
  const validate = addFormats(new Ajv({ allErrors: true })).compile({
    type: 'object',
    properties,
    required: Object.keys(formats),
  });
  return { run: (body) => (validate(body) ? body : undefined), output: (body) => body };
}

function zod(prepare) {
  const schema = prepare(
    z.object({ id: z.uuid(), url: z.url(), day: z.iso.date(), at: z.iso.datetime(), ip: z.ipv4() }),
  );
  return { run: (body) => schema.safeParse(body), output: ({ data }) => data };
}

export const peers = {
  ours: { run: compile({ rules }).validateSync, output: ({ value }) => value },
  'TypeBox, compiled': typebox(),
  Sury: sury(),
  'Zod, compiled': zod(z.compile),
  Ajv: ajv(),
  Zod: zod((schema) => schema),
};
