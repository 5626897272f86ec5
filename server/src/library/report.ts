/** A validator in report mode passes every value as it was given. */
import { copyFor, dryRun, logUnchecked } from '../engine/dry-run';
import type { Program } from '../engine/program';
import type { Result, Valid } from '../engine/result';
import type { Context } from '../language/contexts';
import { SOURCES } from '../language/definition';
import type { Fields } from '../language/values';

export interface Judge {
  validate(body: unknown, context?: Context): Promise<Result>;
  validateSync(body: unknown, context?: Context): Result;
}

/** `judge` tells of the failures that it finds. */
export function reporting({ plan, setup, warns }: Program, judge: Judge): Judge {
  const subject = `A value for ${plan.id ?? 'a validator'}`;

  function asGiven(value: unknown, context: Context | undefined, verdict?: Result): Valid {
    const result: Valid = { valid: true, value };
    for (const source of SOURCES) if (plan[source]) result[source] = (context?.[source] ?? {}) as Fields;
    if (warns) result.warnings = verdict?.warnings ?? [];
    return result;
  }

  return {
    validate: async (body, context) =>
      asGiven(body, context, await dryRun(setup, subject, () => judge.validate(copyFor(setup, body), context))),
    validateSync(body, context) {
      try {
        return asGiven(body, context, judge.validateSync(copyFor(setup, body), context));
      } catch (error) {
        logUnchecked(setup, subject, error);
        return asGiven(body, context);
      }
    },
  };
}
