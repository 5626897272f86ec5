import type { FieldError } from '../engine/result';
import type { Fields } from '../language/values';

/** As much of Node's request as we use, in HTTP/1 and 2. */
export interface NodeRequest {
  readableEnded: boolean;
  readableFlowing: boolean | null;
  readableLength: number;
  destroyed: boolean;
  stream?: { endAfterHeaders: boolean };
  /** Where Express's parsers, and serverless platforms, leave the body. */
  body?: unknown;
  on(event: string, listener: () => void): unknown;
  removeListener(event: string, listener: () => void): unknown;
}

/** As much of Koa's context as we use. Koa 2 and 3, and every Strapi, give this. */
export interface HttpContext {
  method: string;
  status: number;
  body: unknown;
  type: string;
  state: object;
  params?: object;
  query: object;
  headers: object;
  /** `ctx` forwards these to it through accessors that V8 cannot inline. */
  request: { query: object; querystring: string; headers: object };
  req: NodeRequest;
  is(...types: string[]): string | false | null;
  set(field: string, value: string): void;
  vary(field: string): void;
}

/** What a body parser leaves on `ctx.request`. */
export interface ParsedRequest {
  body?: unknown;
  rawBody?: unknown;
  /** By input name; a plain list from multer's `array` and `any`. */
  files?: Fields | unknown[];
  /** From multer's `single`. */
  file?: unknown;
}

export type Middleware<Context = HttpContext> = (ctx: Context, next: () => Promise<unknown>) => Promise<unknown>;

/** `ctx.state.validated`. A part that the validator does not declare is as it was sent. */
export interface Validated<Body = unknown, Query = Fields, Params = Fields, Headers = Fields> {
  body: Body;
  query: Query;
  params: Params;
  headers: Headers;
  /** The failures of the `warn` rules. It is there only if the validator has some. */
  warnings?: FieldError[];
}
