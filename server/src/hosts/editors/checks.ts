import type { EntryValidator } from '../../content/setup/entry-validator';
import { hasDrafts } from '../../content/schema';
import type { Finding } from '../../engine/finding';
import type { HttpContext } from '../../http/context';
import type { Strapi } from '../strapi/types';
import type { Checks, Form, Problem } from './contract';
import { withoutHidden } from './form-data';
import { joinErrors, Review } from './review';
import { Wording } from './wording';

/** What the Checks panel lists for a form. `undefined` if the administrator may not write that entry. */
export async function checkForm(
  strapi: Strapi,
  validator: EntryValidator,
  ctx: HttpContext,
  form: Form,
): Promise<Checks | undefined> {
  const data = withoutHidden(validator.schema, form.data, strapi.components);
  const review = await Review.open(strapi, validator, ctx.state, { ...form, data });
  if (!review) return undefined;
  const wording = await Wording.load(strapi, validator, ctx);
  const worded = (errors: Finding[]): Problem[] => errors.map((error) => wording.problem(error));

  const save = joinErrors((await review.rules('save')).errors, await review.constraints('save'));
  const whole = await review.rules('publish');
  const isNew = ({ field }: Finding): boolean => !save.some((error) => error.field === field);
  // Without drafts, a stored value that breaks a newer rule stops nothing until it is changed.
  if (!hasDrafts(validator.schema)) {
    return { save: worded(save), warnings: worded([...whole.errors.filter(isNew), ...whole.warnings]) };
  }
  const publish = joinErrors(whole.errors, await review.constraints('publish')).filter(isNew);
  return { save: worded(save), publish: worded(publish), warnings: worded(whole.warnings) };
}
