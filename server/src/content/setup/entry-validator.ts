/** The two kinds of validator that judge an entry. Each is a model, with its own choices for three of a write's steps. */
import type { Setup } from '../../engine/options';
import { Program } from '../../engine/program';
import type { Workspace } from '../../engine/workspace';
import { shapesUnder, type Plan, type Variant } from '../../language/plan';
import type { Checking } from '../check';
import { emptiableIn } from '../check/emptied';
import { enforcedPasses } from '../check/enforce';
import type { Permits } from '../check/permits';
import { routePasses } from '../check/route';
import type { Cleaning } from '../clean';
import { enforcedCleaning } from '../clean/enforce';
import { routeCleaning } from '../clean/route';
import { AS_STORED, asRequested, type Presentation } from '../merge/presentation';
import { MEDIA } from '../schema';
import type { Write } from '../write';
import { entryModel, type ContentType, type EntryModel } from './entry-model';
import { asMediaLibrary } from './media-library';
import { permitsOf } from './permits';

export interface EntryValidator extends EntryModel, Checking {
  cleaning: Cleaning;
  presentation: Presentation;
  permits?: Permits;
}

/** The entry that is checked holds stored values, which have had their transforms. */
const CHECKS_ONLY: Variant = { without: ({ rule }) => rule.kind === 'transform' || rule.flag === 'alias' };

/** A validator with `enforce`. It answers for what a write changes in the entry. */
export function enforcedValidator(
  stored: ContentType,
  plan: Plan,
  workspace: Workspace,
  setup: Setup = workspace.setup,
): EntryValidator {
  const type = stored.schema.uid === MEDIA ? asMediaLibrary(stored) : stored;
  // This copy of the plan is not shared. What may be stripped is gone before the check, which refuses the rest.
  const checks = workspace.plan(plan.id, CHECKS_ONLY);
  for (const shape of shapesUnder([checks.body])) if (shape.unknown === 'strip') shape.unknown = 'reject';
  const whole = new Program(plan, setup, { dropConfirmations: true });
  return {
    ...entryModel(type, checks),
    cleaning: enforcedCleaning(whole),
    presentation: AS_STORED,
    program: new Program(checks, setup, CHECKS_ONLY),
    emptiable: emptiableIn(plan),
    passesOf: enforcedPasses,
    permits: permitsOf(type, whole, (variant) => workspace.plan(plan.id, variant)),
  };
}

/**
 * The validator of a content type's `create` or `update` route. It answers for what a request sends. `whole` is its
 * program without `partial`, and `programFor` gives the one that holds for a write.
 */
export function routeValidator(
  type: ContentType,
  whole: Program,
  programFor: (write: Write) => Program = () => whole,
): EntryValidator {
  const isPartial = (write: Write): boolean => programFor(write).partial;
  return {
    ...entryModel(type, whole.plan),
    cleaning: routeCleaning(programFor),
    presentation: asRequested(whole.plan, isPartial),
    program: whole,
    emptiable: emptiableIn(whole.plan),
    passesOf: routePasses(whole.plan, isPartial),
  };
}
