import type { FieldError } from '../engine/result';
import type { Fields } from '../language/values';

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
  request: { query: object; headers: object };
  is(...types: string[]): string | false | null;
  vary(field: string): void;
}

/** What a body parser leaves on `ctx.request`. */
export interface ParsedRequest {
  body?: unknown;
  files?: Fields;
}

export type Middleware<Context = HttpContext> = (ctx: Context, next: () => Promise<unknown>) => Promise<unknown>;

/** `ctx.state.validated`. A part that the validator does not declare is as it was sent. */
export interface Validated<Body = unknown> {
  body: Body;
  query: Fields;
  params: Fields;
  headers: Fields;
  /** The failures of the `warn` rules. It is there only if the validator has some. */
  warnings?: FieldError[];
}
