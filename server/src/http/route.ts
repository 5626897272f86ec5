import type { Turn } from '../engine/claims/entries';
import type { RequestContext } from '../engine/context';
import type { FailureEvent, Result } from '../engine/result';
import type { Run } from '../engine/run';
import type { PreviousFlag } from '../loader/route-config';
import type { HttpContext } from './context';
import type { Layout } from './payload';
import type { ErrorFormat } from './respond';

/** A request's parts after the validator's transforms, as the controller will see them. */
export interface Transformed {
  fields: unknown;
  query: unknown;
}

export interface Verdict {
  /** Its `value` is what the controller gets. */
  result: Result;
  /** Its pending rules explain a write that then violates a unique index. */
  run: Run;
}

/** What a host says of one route. */
export interface Route<Context extends HttpContext = HttpContext> extends Layout {
  errorFormat: ErrorFormat;
  /** It speaks the Precognition protocol. */
  live?: boolean;
  previous?: PreviousFlag;
  /** Whether a later validator of the route will answer this live request, with this one's errors too. */
  leavesLiveAnswer?(ctx: Context): boolean;
  /** What to change in the app, if that is why the request's body is unread. */
  parserFault?(ctx: Context): string | undefined;
  /** Its path pattern. */
  path(ctx: Context): string | undefined;
  /** The locale of the content that the request writes. */
  contentLocale?(ctx: Context, request: Transformed): string | undefined;
  /**
   * Judges in place of the program alone, for a host that knows what the controller will make of `fields`. Its runs
   * keep all of `context`, and any `ruleFilter` of its own narrows the one there. It may reject with a `StoreError`.
   */
  judge?(ctx: Context, fields: unknown, context: RequestContext): Promise<Verdict>;
  /** What the request waits for before it is judged, if its verdict rests on the record that it updates. */
  turn?(ctx: Context): Turn | undefined;
  /** Records why a request got no verdict. */
  log(cause: unknown, ctx: Context): void;
  /** Whether the controller, which threw `error` or answered, found a value taken without naming the column. */
  foundTaken?(ctx: Context, error?: unknown): boolean;
  /** Takes the place of `onFailure`, on a host that knows more of the request. */
  tell?(ctx: Context, event: FailureEvent): void;
  /** Told of each request that passes, before its controller runs. */
  passed?(ctx: Context, run: Run, output: unknown): void;
}
