/** What the Checks panel lists for a form: all that Save and Publish would meet on their way, for this administrator. */
import type { EntryValidator } from '../../content/setup/entry-validator';
import { hasDrafts } from '../../content/schema';
import type { Finding } from '../../engine/finding';
import type { HttpContext } from '../../http/context';
import { own } from '../../language/values';
import type { Enforcement } from '../strapi/enforcement';
import type { Strapi } from '../strapi/types';
import type { Checks, Form, Problem } from './contract';
import { withoutHidden } from './form-data';
import { formErrors } from './form-errors';
import { tellWithHints } from './hints';
import { problemsElsewhere } from './other-entries';
import { Reader } from './reader';
import { reportedProblems } from './reported';
import { joinErrors, Review, type Intent } from './review';

/** `validator` has the rules that refuse. What the others find is listed among the warnings. */
export async function checkForm(
  { strapi, enforcement }: { strapi: Strapi; enforcement: Enforcement },
  validator: EntryValidator,
  ctx: HttpContext,
  sent: Form,
): Promise<Checks | 'forbidden' | 'gone'> {
  const { schema } = validator;
  const { refusing, reporting } = enforcement.checkpoint;
  // The form of a copy is sent as it is.
  const data = sent.clone ? sent.data : withoutHidden(schema, sent.data, strapi.components);
  const review = await Review.open(strapi, validator, ctx.state, { ...sent, data });
  if (!review) return 'forbidden';
  const { form } = review;
  const whole = await review.rules('publish');
  const write = whole.rows[0]?.write;
  if (!write) return 'gone';
  const reader = await Reader.open(strapi, validator, ctx);
  if (form.clone && (await reader.entries({ id: write.source })).length === 0) return 'forbidden';

  const tell = (findings: readonly Finding[]): Promise<Problem[]> => tellWithHints(reader, write, findings, data);
  const errorsOf = async (intent: Intent): Promise<Finding[]> =>
    joinErrors(
      (await review.rules(intent)).errors,
      formErrors(strapi, schema, form, intent === 'save' && hasDrafts(schema)),
      await review.constraints(intent),
    );
  const elsewhere = (intent: Intent): Promise<Problem[]> => problemsElsewhere(refusing, reader, review.call(intent));

  const unsaved = form.maySave ? await errorsOf('save') : [];
  const save = form.maySave ? [...(await tell(unsaved)), ...(await elsewhere('save'))] : [];
  const isNew = ({ field }: Finding): boolean => !unsaved.some((error) => error.field === field);
  const common = {
    save,
    maySave: form.maySave,
    mayPublish: form.mayPublish,
    unsure: hasUnseenChecks(strapi, validator),
  };
  const warningsBeside = async (blockers: readonly Problem[], known: Problem[]): Promise<Problem[]> => [
    ...(await reportedProblems({ strapi, guards: reporting, ctx }, review, [...blockers, ...known])),
    ...known,
  ];

  // Without drafts, a stored value that breaks a newer rule stops nothing until it is changed.
  if (!hasDrafts(schema)) {
    const old = (await tell(whole.errors.filter(isNew))).filter(({ path }) => path.length > 0);
    return { ...common, warnings: await warningsBeside(save, [...old, ...(await tell(whole.warnings))]) };
  }

  const unpublished = [...(await tell((await errorsOf('publish')).filter(isNew))), ...(await elsewhere('publish'))];
  const isSaid = (one: Problem): boolean =>
    save.some(({ field, message }) => field === one.field && message === one.message);
  const warnings = await warningsBeside([...save, ...unpublished], await tell(whole.warnings));
  return { ...common, publish: unpublished.filter((one) => !isSaid(one)), warnings };
}

/** A lifecycle hook cannot be asked without writing, nor can Strapi's `strictRelations`. */
function hasUnseenChecks(strapi: Strapi, { schema }: EntryValidator): boolean {
  const hooks = own(strapi.contentType(schema.uid), 'lifecycles');
  const holders = [schema, ...Object.values(strapi.components)];
  const needsLinks = (): boolean =>
    holders.some(({ attributes }) => Object.values(attributes).some((one) => one.type === 'relation' && one.required));
  return (
    ['beforeCreate', 'beforeUpdate'].some((name) => own(hooks, name) !== undefined) ||
    (strapi.config.get('api.documents.strictRelations') === true && needsLinks())
  );
}
