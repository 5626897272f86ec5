import { readFlags } from '../../engine/options';
import type { Workspace } from '../../engine/workspace';
import type { Variant, VariantFlags } from '../../language/plan';
import { NOWHERE, type Problems } from '../../language/problems';
import { validatorOf, type Validator } from '../../library/validator';

/** An app's validators, with the mistakes found in them so far. */
export interface Validators {
  workspace: Workspace;
  problems: Problems;
  variant(flags: VariantFlags): Variant;
  /** Under `strapi develop`, whether it is known that none of the mistakes reaches this one. */
  isSound?(path: string): boolean;
}

/** A controller may ask for its validator in every request. */
const checked = new WeakSet<object>();

/** The plugin's service `validator`, on Strapi 3, 4 and 5. */
export const validatorService = (open: () => Validators): object => ({
  /** The validator at a dot path. Throws a `ConfigError` for an unknown one. */
  get(path: string, flags: VariantFlags = {}): Validator {
    const validators = open();
    const { workspace, problems } = validators;
    // Asked before `bootstrap()`, a validator with a mistake would lack the rules that could not be read.
    if (!validators.isSound?.(path)) problems.throwIfAny();
    const program = workspace.program(path, validators.variant(readFlags(flags)));
    // Its caller can give it the previous record, but it sees a body and no linked entries.
    if (!checked.has(program)) workspace.checkRoute(program.plan, { previous: true }, NOWHERE);
    checked.add(program);
    return validatorOf(program);
  },
});
