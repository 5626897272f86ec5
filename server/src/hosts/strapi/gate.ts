/** Puts a judge in front of one call to Strapi, and turns its verdict into the errors that Strapi knows. */
import { createRequire } from 'module';
import { join } from 'path';
import type { Judge } from '../../content/judge';
import type { Write } from '../../content/write';
import { Claims, type Hold } from '../../engine/claims';
import { explainConflict } from '../../engine/conflict';
import { StoreError } from '../../engine/result';
import type { Run } from '../../engine/run';
import { toStrapiDetail } from '../../http/respond';
import type { Fields } from '../../language/values';
import { RuleError } from '../../rules/custom';
import { withReason } from './refused';
import type { Strapi } from './types';

interface HostErrors {
  ValidationError: new (message: string, details: object) => Error;
  HttpError: { prototype: object };
}

/** Strapi answers 500 to an error from any copy of `@strapi/utils` but its own. */
function errorsOf({ dirs }: Strapi): HostErrors {
  const strapi = createRequire(join(dirs.app.root, 'package.json')).resolve('@strapi/strapi/package.json');
  return (createRequire(strapi)('@strapi/utils') as { errors: HostErrors }).errors;
}

/** By the uid of their content type. */
export type Gates = ReadonlyMap<string, Gate>;

export class Gate {
  private readonly errors: HostErrors;
  private readonly claims: Claims;

  constructor(
    private readonly strapi: Strapi,
    readonly judge: Judge,
  ) {
    this.errors = errorsOf(strapi);
    this.claims = new Claims(judge.program);
  }

  /**
   * Calls `proceed` with the data to write if every row passes, and throws otherwise. `plan` finds the rows. Without
   * `sent` the call writes what is stored, as publishing does.
   *
   * A call that writes several records at once gives `rehearse`, which runs a check while they look written. It is
   * needed only when two of them claim one value.
   */
  pass<T>(
    sent: Fields | undefined,
    plan: () => Promise<Write[]>,
    proceed: (data: Fields | undefined) => Promise<T>,
    rehearse?: (check: () => Promise<void>) => Promise<void>,
  ): Promise<T> {
    return this.claims.forWrite(this.strapi.requestContext.get()?.state, (hold) =>
      this.guard(sent, plan, hold, async (data, writes) => {
        const check = (): Promise<void> =>
          this.guard(
            sent,
            async () => writes,
            hold,
            async () => undefined,
          );
        if (hold?.overlaps) await rehearse?.(check);
        return proceed(data);
      }),
    );
  }

  private async guard<T>(
    sent: Fields | undefined,
    plan: () => Promise<Write[]>,
    hold: Hold | undefined,
    proceed: (data: Fields | undefined, writes: Write[]) => Promise<T>,
  ): Promise<T> {
    const { data, verdicts } = await this.examine(sent, plan, hold).catch((error: unknown) => {
      throw error instanceof RuleError ? error : this.outage(error);
    });
    for (const [write, run] of verdicts) if (run.errors) throw this.refusal(run, write);

    try {
      return await proceed(data, [...verdicts.keys()]);
    } catch (error) {
      // Someone else may have taken a value between its lookup and the write.
      for (const [write, run] of verdicts) {
        const conflict = await explainConflict(run, error, false);
        if (conflict) throw this.refusal(conflict, write);
      }
      throw error;
    }
  }

  private async examine(
    sent: Fields | undefined,
    plan: () => Promise<Write[]>,
    hold: Hold | undefined,
  ): Promise<{ data?: Fields; verdicts: Map<Write, Run> }> {
    const { judge } = this;
    const verdicts = new Map<Write, Run>();
    const writes = await plan();
    const [first] = writes;
    if (!first) return { data: sent, verdicts };

    const data = sent && judge.transform(sent, first);
    for (const write of writes) verdicts.set(write, await judge.judge(data ?? {}, write, { hold }));
    return { data: data && judge.finish(data, first, [...verdicts.values()]), verdicts };
  }

  private refusal(run: Run, write: Write): Error {
    const [id, locale] = [write.ids[0], write.locale];
    const { message, errors } = this.judge.program.refusal(run);
    // A bulk publish fails as a whole, so the caller needs to know on which entry.
    const entry = id === undefined ? {} : { entry: locale === undefined ? { id } : { id, locale } };
    const error = new this.errors.ValidationError(message, { errors: errors.map(toStrapiDetail), ...entry });
    return withReason(error, { judge: this.judge, write, errors });
  }

  /** Only an `HttpError` keeps a status of 503 in Strapi's answer. The class is abstract, hence no `new`. */
  private outage(error: unknown): Error {
    const { message, status, cause } = error instanceof StoreError ? error : new StoreError(error);
    const reason = cause instanceof Error ? (cause.stack ?? cause.message) : String(cause);
    // When one entry of a bulk publish is refused, the checks of the others are cut short. That is no fault to report.
    if (!reason.includes('Transaction query already complete'))
      this.strapi.log.error(`[validator] A write to ${this.judge.schema.uid} could not be validated: ${reason}`);
    const outage = Object.assign(new Error(message), { name: 'ServiceUnavailableError', status, details: {} });
    return Object.setPrototypeOf(outage, this.errors.HttpError.prototype) as Error;
  }
}
