import { STATUS_CODES } from 'http';
import type { FieldError } from '../engine/result';
import { ConfigError } from '../language/config-error';
import { nearest } from '../language/names';
import type { HttpContext } from './context';

export type ErrorFormat = 'classic' | 'strapi' | 'problem';

/** An answer that keeps the controller from running. Without `errors`, there was no verdict. */
export interface Refusal {
  status: number;
  message: string;
  errors?: FieldError[];
}

/** An error as Strapi's admin panel and SDKs read it. */
export const toStrapiDetail = ({ message, ...rest }: FieldError): object => ({
  path: rest.field === '' ? [] : rest.field.split('.'),
  name: 'ValidationError',
  message,
  ...rest,
});

const FORMATS: Record<ErrorFormat, (refusal: Refusal) => object> = {
  classic: ({ status, message, errors }) => ({
    statusCode: status,
    error: STATUS_CODES[status],
    message,
    data: errors,
  }),
  strapi: ({ status, message, errors }) => ({
    data: null,
    error: errors
      ? { status, name: 'ValidationError', message, details: { errors: errors.map(toStrapiDetail) } }
      : { status, name: `${STATUS_CODES[status]?.replace(/ /g, '')}Error`, message, details: {} },
  }),
  problem: ({ status, message, errors }) => ({
    type: 'about:blank',
    title: STATUS_CODES[status],
    status,
    detail: message,
    errors,
  }),
};

/** Checks the option `errorFormat`. Throws a `ConfigError`. */
export function readErrorFormat(written: unknown, fallback: ErrorFormat): ErrorFormat {
  const known = Object.keys(FORMATS) as ErrorFormat[];
  const format = written === undefined ? fallback : known.find((name) => name === written);
  if (format) return format;
  const message = `"errorFormat" is one of ${known.join(', ')}.`;
  throw new ConfigError([{ file: 'options', message, suggestion: nearest(String(written), known) }]);
}

/** Sets the answer rather than throwing it, so that no host's error handler can reshape it. */
export function respond(ctx: HttpContext, format: ErrorFormat, refusal: Refusal): void {
  ctx.status = refusal.status;
  ctx.body = FORMATS[format](refusal);
  if (format === 'problem') ctx.type = 'application/problem+json';
}
