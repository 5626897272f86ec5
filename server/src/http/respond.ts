import { STATUS_CODES } from 'http';
import type { FieldError } from '../engine/result';
import { ConfigError } from '../language/config-error';
import { nearest } from '../language/names';
import { groupBy } from '../language/values';
import type { HttpContext } from './context';

/** An answer that keeps the controller from running. With no `errors`, there was no verdict. */
interface Refusal {
  status: number;
  message: string;
  errors: FieldError[];
}

/** Declared as a method, so that a caller may give `ctx` a type of their own. */
interface OwnFormat {
  body(refusal: Refusal, ctx: HttpContext): unknown;
}

type FormatName = 'classic' | 'strapi' | 'problem' | 'laravel';

/** A function gives the body, and may be async. It may set `ctx.status`, or throw for the app's error middleware. */
export type ErrorFormat = FormatName | OwnFormat['body'];

/** An error as Strapi's admin panel and SDKs read it. */
export const toStrapiDetail = ({ message, ...rest }: FieldError): object => ({
  path: rest.field === '' ? [] : rest.field.split('.'),
  name: 'ValidationError',
  message,
  ...rest,
});

const ifAny = (errors: FieldError[]): FieldError[] | undefined => (errors.length > 0 ? errors : undefined);

const messagesByField = (errors: readonly FieldError[]): object =>
  Object.fromEntries(
    [...groupBy(errors, ({ field }) => field)].map(([field, found]) => [field, found.map(({ message }) => message)]),
  );

const FORMATS: Record<FormatName, (refusal: Refusal) => object> = {
  classic: ({ status, message, errors }) => ({
    statusCode: status,
    error: STATUS_CODES[status],
    message,
    data: ifAny(errors),
  }),
  strapi: ({ status, message, errors }) => ({
    data: null,
    error: ifAny(errors)
      ? { status, name: 'ValidationError', message, details: { errors: errors.map(toStrapiDetail) } }
      : { status, name: `${STATUS_CODES[status]?.replace(/ /g, '')}Error`, message, details: {} },
  }),
  problem: ({ status, message, errors }) => ({
    type: 'about:blank',
    title: STATUS_CODES[status],
    status,
    detail: message,
    errors: ifAny(errors),
  }),
  laravel: ({ message, errors }) => ({ message, errors: ifAny(errors) && messagesByField(errors) }),
};

/** Checks the option `errorFormat`. Throws a `ConfigError`. */
export function readErrorFormat(written: unknown, fallback: ErrorFormat): ErrorFormat {
  if (typeof written === 'function') return written as ErrorFormat;
  const known = Object.keys(FORMATS) as FormatName[];
  const format = written === undefined ? fallback : known.find((name) => name === written);
  if (format) return format;
  const message = `"errorFormat" is one of ${known.join(', ')}, or a function.`;
  throw new ConfigError([{ file: 'options', message, suggestion: nearest(String(written), known) }]);
}

/** Sets the answer rather than throwing it, so that no host's error handler can reshape it. */
export function respond(ctx: HttpContext, format: ErrorFormat, refusal: Refusal): void | Promise<void> {
  ctx.status = refusal.status;
  if (typeof format === 'function') return respondInOwnFormat(ctx, format, refusal);
  ctx.body = FORMATS[format](refusal);
  if (format === 'problem') ctx.type = 'application/problem+json';
}

async function respondInOwnFormat(ctx: HttpContext, format: OwnFormat['body'], refusal: Refusal): Promise<void> {
  const body = await format(refusal, ctx);
  // Koa would answer an empty body with 204, which reads as success.
  if (body !== undefined && body !== null) ctx.body = body;
}
