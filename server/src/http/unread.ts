/** Finds the body that no parser has handed over. Whatever read it later would get what no rule has seen. */
import { isHollow, own } from '../language/values';
import type { HttpContext, NodeRequest, ParsedRequest } from './context';

/** There is no verdict, since the rules could not see all of the request. The message is for the client. */
export class Unread extends Error {
  /** Tells Koa's default error listener that this is no crash. */
  readonly expose = true;

  constructor(
    readonly status: 413 | 415,
    readonly answer: string,
    /** What the developer can change. */
    advice: string,
  ) {
    super(`${answer} ${advice}`);
  }
}

export const unreadBody = (): Unread =>
  new Unread(
    415,
    'This route does not read a body of this type, or with this method.',
    'If it should, have a body parser set ctx.request.body before the validator runs.',
  );

/** `setting` is the one of koa-body that would let the form through. */
export const cutShort = (setting: string): Unread =>
  new Unread(
    413,
    'The form may have more fields than are read. Send it as JSON.',
    `To take such forms, give koa-body ${setting}.`,
  );

/** Something has taken the stream, or begun to. */
export const isConsumed = (req: NodeRequest): boolean => req.readableEnded || (req.readableFlowing ?? null) !== null;

/** A parser left the body on Node's request alone. */
export const isMisplaced = ({ req, request }: HttpContext): boolean => {
  const { body } = request as ParsedRequest;
  return req.body !== undefined && (body === undefined || (isHollow(body) && !isHollow(req.body)));
};

/** HTTP/2 needs neither header. */
export function announcesBody({ req, request: { headers } }: HttpContext): boolean {
  const length = own(headers, 'content-length');
  if (length !== undefined) return Number(length) !== 0;
  return own(headers, 'transfer-encoding') !== undefined || req?.stream?.endAfterHeaders === false;
}

/** That `ctx.request.body` is set proves nothing: `@koa/bodyparser` sets `{}` for each type that it does not read. */
export function isUnread(ctx: HttpContext): boolean {
  if (!announcesBody(ctx)) return false;
  if ((ctx.request as ParsedRequest).body === undefined || isMisplaced(ctx)) return true;
  const { req } = ctx;
  // A serverless platform parses the body itself, and leaves it in `req.body`. An empty one may be that same `{}`.
  return !isConsumed(req) && (req.body === undefined || isHollow(req.body));
}

/** A body of no stated length may turn out to be empty, as when a proxy passes on a DELETE in chunks. */
export function turnsOutEmpty({ req, request: { headers } }: HttpContext): Promise<boolean> {
  if (own(headers, 'content-length') !== undefined || isConsumed(req) || req.destroyed) return Promise.resolve(false);
  return new Promise((resolve) => {
    const events = ['readable', 'end', 'close'];
    const settle = (): void => {
      for (const event of events) req.removeListener(event, settle);
      // With nothing to read, a stream is only `readable` at its end.
      resolve(req.readableLength === 0);
    };
    for (const event of events) req.on(event, settle);
  });
}
