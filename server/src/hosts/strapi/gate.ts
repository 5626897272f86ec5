/** Stands in front of the calls to one content type, and refuses with the errors that Strapi knows. */
import { createRequire } from 'module';
import { join } from 'path';
import { PassedRoute } from '../../content/passed-route';
import type { EntryValidator } from '../../content/setup/entry-validator';
import { validateWrite, type WriteCall, type WriteResult } from '../../content/validate-write';
import type { Write } from '../../content/write';
import { writerContext } from '../../content/writer';
import { Claims } from '../../engine/claims';
import type { Hold } from '../../engine/claims/hold';
import { explainConflict } from '../../engine/conflict';
import { StoreError, type FieldError } from '../../engine/result';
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

interface GuardedCall extends Pick<WriteCall, 'data' | 'read'> {
  /** For a call that writes several records at once: runs `check` while they look written. */
  rehearse?(check: () => Promise<unknown>): Promise<void>;
}

/** A job's log and an MCP client show only an error's message, so it has to name every field. */
const summaryOf = (errors: readonly FieldError[]): string =>
  errors
    .map(({ field, message }) =>
      field === '' || message.split(' ').includes(field) ? message : `${field}: ${message}`,
    )
    .join('; ');

export class Gate {
  private readonly errors: HostErrors;
  private readonly claims: Claims;

  constructor(
    private readonly strapi: Strapi,
    readonly validator: EntryValidator,
  ) {
    this.errors = errorsOf(strapi);
    this.claims = new Claims(validator.program);
  }

  /** Calls `proceed` with the data to write if every row passes, and throws otherwise. */
  pass<T>(call: GuardedCall, proceed: (data: Fields | undefined) => Promise<T>): Promise<T> {
    return this.claims.forWrite(this.strapi.requestContext.get()?.state, async (hold) => {
      const { data, rows } = await this.admit(call, hold);
      // Two of the call's records claim one value, which neither finds taken until the other is written.
      if (hold?.overlaps)
        await call.rehearse?.(() => this.admit({ ...call, read: () => rows.map(({ write }) => write) }, hold));
      try {
        return await proceed(data);
      } catch (error) {
        throw (await this.conflictIn(rows, error)) ?? error;
      }
    });
  }

  private async admit({ data, read }: GuardedCall, hold: Hold | undefined): Promise<WriteResult> {
    const { strapi, validator } = this;
    const result = await validateWrite(validator, {
      data,
      read,
      context: (write) => ({ ...writerContext(validator, write), hold }),
      passedRoute: PassedRoute.of(strapi.requestContext.get()?.state),
    }).catch((error: unknown) => Promise.reject(error instanceof RuleError ? error : this.outage(error)));
    for (const { write, run } of result.rows) if (run.errors) throw this.refusal(run, write);
    return result;
  }

  /** Someone else may have taken a value between its lookup and the write. */
  private async conflictIn(rows: WriteResult['rows'], error: unknown): Promise<Error | undefined> {
    for (const { write, run } of rows) {
      const conflict = await explainConflict(run, error, false);
      if (conflict) return this.refusal(conflict, write);
    }
    return undefined;
  }

  private refusal(run: Run, write: Write): Error {
    const { validator } = this;
    const [id, locale] = [write.ids[0], write.locale];
    const { message, errors } = validator.program.refusal(run);
    // A bulk publish fails as a whole, so the caller needs to know on which entry.
    const entry = id === undefined ? {} : { entry: locale === undefined ? { id } : { id, locale } };
    const text = validator.program.plan.message === undefined ? summaryOf(errors) : message;
    const error = new this.errors.ValidationError(text, { errors: errors.map(toStrapiDetail), ...entry });
    return withReason(error, { validator, write, errors: run.errors ?? [], message });
  }

  /** Only an `HttpError` keeps a status of 503 in Strapi's answer. The class is abstract, hence no `new`. */
  private outage(error: unknown): Error {
    const { message, status, cause } = error instanceof StoreError ? error : new StoreError(error);
    const reason = cause instanceof Error ? (cause.stack ?? cause.message) : String(cause);
    // When one entry of a bulk publish is refused, the checks of the others are cut short. That is no fault to report.
    if (!reason.includes('Transaction query already complete'))
      this.strapi.log.error(`[validator] A write to ${this.validator.schema.uid} could not be validated: ${reason}`);
    const outage = Object.assign(new Error(message), { name: 'ServiceUnavailableError', status, details: {} });
    return Object.setPrototypeOf(outage, this.errors.HttpError.prototype) as Error;
  }
}
