/** What the validators in report mode would say to a form. None of it stops Save or Publish. */
import { dryRun } from '../../engine/dry-run';
import type { HttpContext } from '../../http/context';
import { bearOn, type Guards } from '../strapi/checkpoint';
import type { Strapi } from '../strapi/types';
import type { Problem } from './contract';
import { tellWithHints } from './hints';
import { problemsElsewhere } from './other-entries';
import { Reader } from './reader';
import type { Intent, Review } from './review';
import { RESTRICTED } from './screen';

/** The guards have the type's refusing validators too, so the problems that are `listed` already are left out. */
export async function reportedProblems(
  { strapi, guards, ctx }: { strapi: Strapi; guards: Guards; ctx: HttpContext },
  refusing: Review,
  listed: readonly Problem[],
): Promise<Problem[]> {
  const { schema, program } = refusing.validator;
  if (!bearOn(guards, schema.uid)) return [];
  const validator = guards.gates.get(schema.uid)?.validator;
  const review = validator && refusing.by(validator);
  const { maySave, data } = refusing.form;
  const intents: Intent[] = maySave ? ['save', 'publish'] : ['publish'];

  const found: Problem[] = [];
  // A rule that gives no answer must not keep the panel from listing what does stop the form.
  await dryRun(program.setup, `A form of ${schema.uid}`, async () => {
    const reader = await Reader.open(strapi, validator ?? refusing.validator, ctx);
    for (const intent of intents) {
      const { rows: [row] = [], errors = [], warnings = [] } = (await review?.rules(intent)) ?? {};
      const findings = intent === 'publish' ? [...errors, ...warnings] : errors;
      if (row) found.push(...(await tellWithHints(reader, row.write, findings, data)));
      found.push(...(await problemsElsewhere(guards, reader, refusing.call(intent))));
    }
  });

  const isLike = (one: Problem) => (other: Problem) => one.field === other.field && one.validation === other.validation;
  // A failure that the administrator may not read asks nothing of them.
  const isHidden = ({ field, validation }: Problem): boolean => validation === RESTRICTED && field === '';
  return found.filter((one, index) => !isHidden(one) && ![...listed, ...found.slice(0, index)].some(isLike(one)));
}
