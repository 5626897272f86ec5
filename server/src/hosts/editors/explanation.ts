/** The message and the `details` of a refusal, for the screen that it will be shown on. */
import { MEDIA } from '../../content/schema';
import type { EntryValidator } from '../../content/setup/entry-validator';
import { asLocale, PUBLISHED_CREATE } from '../../content/write';
import type { Finding } from '../../engine/finding';
import { readInTime } from '../../engine/time-limit';
import type { HttpContext, ParsedRequest } from '../../http/context';
import { toStrapiDetail } from '../../http/respond';
import { groupBy, isObject, own, type Fields } from '../../language/values';
import type { Refused } from '../strapi/refused';
import type { Strapi } from '../strapi/types';
import type { Version } from '../strapi/version';
import { refusedEntries } from './bulk';
import type { Problem, RefusedEntry } from './contract';
import { tellWithHints } from './hints';
import { Reader } from './reader';
import { joinErrors, Review } from './review';
import { fromStrapi } from './schema-errors';
import { asSentence, sentenceOf } from './wording';

interface Refusal {
  strapi: Strapi;
  version: Version;
  ctx: HttpContext;
  validator: EntryValidator;
  error: Error;
  /** Absent if the refusal is Strapi's own. */
  refused: Refused | undefined;
}

interface Explanation {
  message: string;
  details: object;
}

/** The Content Manager's actions that take the edit view's form. "Duplicate" in the list sends an empty one. */
const FORM_ACTIONS = ['create', 'update', 'createOrUpdate', 'clone', 'autoClone', 'publish'];

/** The Content Manager's action that this request is for, if that writes the content type `uid`. */
function actionOf({ state, params }: HttpContext, uid: string): string {
  const handler = String(own(own(state, 'route'), 'handler'));
  return (own(params, 'model') === uid && /^(?:collection|single)-types\.(\w+)$/.exec(handler)?.[1]) || '';
}

function bodyOf(ctx: HttpContext): Fields {
  const { body } = ctx.request as ParsedRequest;
  return isObject(body) ? body : {};
}

/** `undefined` if there is nothing to add to one of Strapi's own. */
export async function explain(refusal: Refusal): Promise<Explanation | undefined> {
  const { strapi, ctx, validator, refused } = refusal;
  const action = actionOf(ctx, validator.schema.uid);
  if (!refused && action !== 'bulkPublish' && !FORM_ACTIONS.includes(action)) return undefined;
  const reader = await Reader.open(strapi, validator, ctx);
  if (refused?.action) {
    const problems = await reader.ofWrite(refused.write).tell(refused.errors);
    // Among several entries, the editor needs to know which one it is.
    const title = action.startsWith('bulk') ? `“${await reader.titleOf(refused.write)}” – ` : '';
    return { message: title + reader.wording.list(problems, sentenceOf), details: { errors: detailsOf(problems) } };
  }
  return action === 'bulkPublish' ? ofBulk(refusal, reader) : ofForm(refusal, reader, action);
}

async function ofBulk(
  { strapi, version, ctx, validator, refused }: Refusal,
  reader: Reader,
): Promise<Explanation | undefined> {
  const { wording } = reader;
  const writes = await readInTime(validator.program.setup, version.bulkWrites(validator, bodyOf(ctx)));
  const entries = await refusedEntries(strapi, reader, writes, { first: refused });
  if (entries.length === 0) return undefined;
  const inOneLocale = writes.every(({ locale }) => locale === writes[0]?.locale);
  const sentences = ({ title, locale, errors }: RefusedEntry): string =>
    `“${title}”${inOneLocale ? '' : ` (${locale})`} – ${wording.list(errors, sentenceOf)}`;
  const problems = refused ? await reader.ofWrite(refused.write).tell(refused.errors) : (entries[0]?.errors ?? []);
  return {
    message: `${wording.phrases.nonePublished} ${wording.list(entries, sentences)}`,
    details: { errors: detailsOf(problems), entries },
  };
}

async function ofForm(refusal: Refusal, reader: Reader, action: string): Promise<Explanation | undefined> {
  const { ctx, validator, error, refused } = refusal;
  const { wording } = reader;
  const review = await reviewOf(refusal, action);
  const intent = action === 'publish' ? 'publish' : 'save';
  // Publishing is a save and then a publish, and Strapi's own constraints come last. Each stops at its own errors.
  const rules = review && (intent === 'publish' || !refused) ? await review.rules(intent) : undefined;
  const later = joinErrors(rules?.errors ?? [], (await review?.constraints(intent)) ?? []);
  const findings = joinErrors(refused?.errors ?? strapiFindings(error, bodyOf(ctx), later), later);
  if (findings.length === 0) return undefined;
  const write = refused?.write ?? rules?.rows[0]?.write ?? PUBLISHED_CREATE;
  const problems = await tellWithHints(reader, write, findings, bodyOf(ctx));

  const { plan, setup } = validator.program;
  const message = setup.messages.pick(plan.message, wording.locale);
  // The validator's own `message` is all that is said, unless the form has nowhere to show a problem.
  const hasForm = validator.schema.uid !== MEDIA;
  const listed =
    message && hasForm ? problems.filter(({ zone, path }) => zone !== undefined || path.length === 0) : problems;
  const lead = message ?? (intent === 'publish' ? wording.phrases.notPublished : wording.phrases.notSaved);
  return {
    message: `${lead} ${wording.list(listed, sentenceOf)}`.trim(),
    details: { errors: detailsOf(problems), ...(action === 'autoClone' && { prohibitedFields: toChange(problems) }) },
  };
}

function reviewOf(
  { strapi, version, ctx, validator }: Refusal,
  action: string,
): Promise<Review | undefined> | undefined {
  if (!version.hasAdminPage || !FORM_ACTIONS.includes(action)) return undefined;
  const data = bodyOf(ctx);
  return Review.open(strapi, validator, ctx.state, {
    uid: validator.schema.uid,
    documentId: (own(ctx.params, 'id') ?? own(ctx.params, 'sourceId')) as string | undefined,
    clone: own(ctx.params, 'sourceId') !== undefined,
    locale: asLocale(data.locale),
    data,
  });
}

/** Of a link that leads nowhere Strapi names no field, and of a user's role a part of one. The review has those better. */
function strapiFindings(error: Error, body: Fields, later: readonly Finding[]): Finding[] {
  const details = own(own(error, 'details'), 'errors');
  const isSaidBetter = ({ field }: Finding): boolean =>
    later.some((other) =>
      field === '' ? !other.rule.check : field.startsWith(`${other.field}.`) && !other.rule.check,
    );
  return Array.isArray(details) ? fromStrapi(details, body).filter((one) => !isSaidBetter(one)) : [];
}

/** The form keeps the last message at a path, so a list's own would wipe out those of its items. */
function detailsOf(problems: readonly Problem[]): object[] {
  const holdsOthers = ({ path }: Problem): boolean =>
    problems.some((other) => other.path.length > path.length && path.every((key, at) => key === other.path[at]));
  return [...problems.filter(holdsOthers), ...problems.filter((problem) => !holdsOthers(problem))].map(
    ({ message, validation, field, path }) => ({ ...toStrapiDetail({ message, validation, field }), path }),
  );
}

/** What the "Duplicate" dialog lists: the names on the way to each field, and a reason, which it reads as an ICU message. */
function toChange(problems: readonly Problem[]): [names: string[], reason: string][] {
  const quoted = (text: string): string => text.replace(/[{}<>'][{}<>']*/g, quoteRun);
  return [...groupBy(problems, ({ names }) => names.join()).values()].map((some) => [
    some[0].names,
    quoted(some.map(({ message }) => asSentence(message)).join(' ')),
  ]);
}

/** An apostrophe is doubled, and braces and angle brackets go between apostrophes. */
const quoteRun = (run: string): string => run.replace(/'/g, "''").replace(/[{}<>].*/, (special) => `'${special}'`);
