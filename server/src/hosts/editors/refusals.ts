/** Completes and rewords a refusal on its way to an administrator. By then the write's transaction is over. */
import { isEditor } from '../../content/writer';
import { MEDIA } from '../../content/schema';
import type { EntryValidator } from '../../content/setup/entry-validator';
import { asLocale } from '../../content/write';
import type { Finding } from '../../engine/finding';
import { readInTime } from '../../engine/time-limit';
import type { HttpContext, Middleware, ParsedRequest } from '../../http/context';
import { toStrapiDetail } from '../../http/respond';
import { isObject, own, type Fields } from '../../language/values';
import type { Gates } from '../strapi/gate';
import { reasonOf, type Refused } from '../strapi/refused';
import type { Strapi } from '../strapi/types';
import type { Version } from '../strapi/version';
import { refusedEntries, titleOf } from './bulk';
import type { Problem, RefusedEntry } from './contract';
import { joinErrors, Review } from './review';
import { fromStrapi } from './schema-errors';
import { sentenceOf, Wording } from './wording';

interface ValidationError extends Error {
  details: { errors: unknown[]; entries?: RefusedEntry[] };
}

const isValidationError = (error: unknown): error is ValidationError =>
  error instanceof Error && error.name === 'ValidationError' && Array.isArray(own(own(error, 'details'), 'errors'));

/** The Content Manager's actions that take the edit view's form. */
const FORM_ACTIONS = ['create', 'update', 'createOrUpdate', 'clone', 'publish'];

/** The Content Manager's action that this request is for, if that writes the content type `uid`. */
function actionOf({ state, params }: HttpContext, uid: string): string | undefined {
  const handler = String(own(own(state, 'route'), 'handler'));
  return own(params, 'model') === uid ? /^(?:collection|single)-types\.(\w+)$/.exec(handler)?.[1] : undefined;
}

function bodyOf(ctx: HttpContext): Fields {
  const { body } = ctx.request as ParsedRequest;
  return isObject(body) ? body : {};
}

/** The form keeps the last message at a path, so a list's own would wipe out those of its items. */
function detailsOf(problems: readonly Problem[]): object[] {
  const holdsOthers = ({ path }: Problem): boolean =>
    problems.some((other) => other.path.length > path.length && path.every((key, at) => key === other.path[at]));
  return [...problems.filter(holdsOthers), ...problems.filter((problem) => !holdsOthers(problem))].map(
    ({ message, validation, field, path }) => ({ ...toStrapiDetail({ message, validation, field }), path }),
  );
}

export function wordRefusals(strapi: Strapi, version: Version, gates: Gates): Middleware {
  /** Publishing is a save and then a publish, and Strapi's own constraints come last. Each stops at its own errors. */
  async function laterErrors(ctx: HttpContext, validator: EntryValidator, action = ''): Promise<Finding[]> {
    if (!version.hasAdminPage || !FORM_ACTIONS.includes(action)) return [];
    const data = bodyOf(ctx);
    const documentId = (own(ctx.params, 'id') ?? own(ctx.params, 'sourceId')) as string | undefined;
    const form = {
      uid: validator.schema.uid,
      documentId,
      clone: action === 'clone',
      locale: asLocale(data.locale),
      data,
    };
    const review = await Review.open(strapi, validator, ctx.state, form);
    if (!review) return [];
    if (action !== 'publish') return review.constraints('save');
    return joinErrors((await review.rules('publish')).errors, await review.constraints('publish'));
  }

  async function explain(
    ctx: HttpContext,
    error: ValidationError,
    validator: EntryValidator,
    refused?: Refused,
  ): Promise<void> {
    const action = actionOf(ctx, validator.schema.uid);
    // An error of the app's own, such as one from a lifecycle, is left as it was written.
    if (!refused && !(error.constructor.name === 'YupValidationError' && FORM_ACTIONS.includes(action ?? ''))) return;
    const wording = await Wording.load(strapi, validator, ctx);
    const { phrases } = wording;
    const found = refused?.errors ?? fromStrapi(error.details.errors, bodyOf(ctx));
    const problems = joinErrors(found, await laterErrors(ctx, validator, action)).map((each) => wording.problem(each));

    if (refused?.action) {
      // Among several entries, the editor needs to know which one it is.
      const title = action?.startsWith('bulk')
        ? `“${await titleOf(strapi, validator, ctx, wording, refused.write)}” – `
        : '';
      error.message = title + wording.list(problems, sentenceOf);
    } else if (refused && action === 'bulkPublish') {
      const writes = await readInTime(validator.program.setup, version.bulkWrites(validator, bodyOf(ctx)));
      const entries = await refusedEntries(strapi, validator, ctx, wording, writes, refused);
      const inOneLocale = writes.every(({ locale }) => locale === writes[0]?.locale);
      const sentences = ({ title, locale, errors }: RefusedEntry): string =>
        `“${title}”${inOneLocale ? '' : ` (${locale})`} – ${wording.list(errors, sentenceOf)}`;
      error.message = `${phrases.nonePublished} ${wording.list(entries, sentences)}`;
      error.details.entries = entries;
    } else {
      const { plan, setup } = validator.program;
      const message = setup.messages.pick(plan.message, wording.locale);
      // The validator's own `message` is all that is said, unless the form has nowhere to show a problem.
      const hasForm = validator.schema.uid !== MEDIA;
      const listed =
        message && hasForm ? problems.filter(({ zone, path }) => zone !== undefined || path.length === 0) : problems;
      const lead = message ?? (action === 'publish' ? phrases.notPublished : phrases.notSaved);
      error.message = `${lead} ${wording.list(listed, sentenceOf)}`.trim();
    }
    error.details.errors = detailsOf(problems);
  }

  return async (ctx, next) => {
    try {
      await next();
    } catch (error) {
      if (!isValidationError(error)) throw error;
      const refused = reasonOf(error);
      if (!isEditor(ctx)) {
        // An API client reads the fields from `details`, and gets the same message as from a route's validator.
        if (refused) error.message = refused.message;
        throw error;
      }
      const validator = refused?.validator ?? gates.get(String(own(ctx.params, 'model')))?.validator;
      // The write is refused either way, so a failure here must not take the place of the reason.
      if (validator) {
        await explain(ctx, error, validator, refused).catch((cause: unknown) =>
          strapi.log.error(`[validator] A refusal could not be worded for the admin panel: ${String(cause)}`),
        );
      }
      throw error;
    }
  };
}
