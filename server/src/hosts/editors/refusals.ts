/** Completes and rewords a refusal on its way to an administrator. By then the write's transaction is over. */
import { isEditor } from '../../content/writer';
import { USER } from '../../content/schema';
import type { HttpContext, Middleware } from '../../http/context';
import { own } from '../../language/values';
import type { Gates } from '../strapi/gate';
import { lastRefusalIn, reasonOf } from '../strapi/refused';
import type { Strapi } from '../strapi/types';
import { strapiUtilsOf } from '../strapi/utils-package';
import type { Version } from '../strapi/version';
import { explain } from './explanation';
import { isTakenUser } from './user-errors';

/** Strapi's own refusals, as opposed to those of the app's hooks, which are left as they were written. */
function isStrapiRefusal(error: Error, uid: string): boolean {
  if (error.name !== 'ValidationError') return uid === USER && isTakenUser(error);
  return error.constructor.name === 'YupValidationError' || /^Document with id .* not found$/.test(error.message);
}

export function wordRefusals(strapi: Strapi, version: Version, gates: Gates): Middleware {
  /** The error to answer with. */
  async function reworded(ctx: HttpContext, caught: Error): Promise<Error> {
    // users-permissions replaces the refusal of a new user with an error that has only its message.
    const last = lastRefusalIn(ctx.state);
    const error = last?.message === caught.message ? last : caught;
    const refused = reasonOf(error);
    const validator = refused?.validator ?? gates.get(String(own(ctx.params, 'model')))?.validator;
    if (!validator || !(refused || isStrapiRefusal(error, validator.schema.uid))) return error;

    const explanation = await explain({ strapi, version, ctx, validator, error, refused });
    if (!explanation) return error;
    const { message, details } = explanation;
    const kept = error.name === 'ValidationError' ? (own(error, 'details') as object) : {};
    return new (strapiUtilsOf(strapi).errors.ValidationError)(message, { ...kept, ...details });
  }

  return async (ctx, next) => {
    try {
      await next();
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      if (!isEditor(ctx)) {
        // An API client reads the fields from `details`, and gets the same message as from a route's validator.
        const refused = reasonOf(error);
        if (refused) error.message = refused.message;
        throw error;
      }
      // The write is refused either way, so a failure here must not take the place of the reason.
      throw await reworded(ctx, error).catch((cause: unknown) => {
        strapi.log.error(`[validator] A refusal could not be worded for the admin panel: ${String(cause)}`);
        return error;
      });
    }
  };
}
