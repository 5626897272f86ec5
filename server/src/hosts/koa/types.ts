import type { Middleware, Validated } from '../../http/context';
import type { VariantFlags } from '../../language/plan';
import type { OutputOf, PartOf, Relaxed, ValidatorTypes } from '../../library/paths';
import type { KoaContext } from './guard';

/** `ctx.state.validated` after the validator at a dot path. */
export type ValidatedBy<Path, Flags extends VariantFlags = Record<never, never>> = Validated<
  OutputOf<Path, Flags>,
  PartOf<Path, 'query'>,
  PartOf<Path, 'params'>,
  PartOf<Path, 'headers'>
>;

/** The first signature fits any stack. Koa and its router infer the state of the next handler from the last. */
interface TypedMiddleware<Output> {
  (ctx: KoaContext, next: () => Promise<unknown>): Promise<unknown>;
  (ctx: KoaContext & { state: { validated: Output } }, next: () => Promise<unknown>): Promise<unknown>;
}

/** Without a generated type, the state stays as the app has declared it. */
export type MiddlewareOf<Source, Flags extends VariantFlags> = [Source] extends [keyof ValidatorTypes]
  ? TypedMiddleware<ValidatedBy<Source, Flags>>
  : Middleware<KoaContext>;

/** The same for a compiled validator, which may know the type of its output. */
export type MiddlewareFor<Output, Flags extends VariantFlags> = unknown extends Output
  ? Middleware<KoaContext>
  : TypedMiddleware<Validated<Relaxed<Output, Flags>>>;
