/** The errors that Strapi knows, for a write that is refused or gets no verdict. */
import type { EntryValidator } from '../../content/setup/entry-validator';
import { PUBLISHED_CREATE, type Write } from '../../content/write';
import { isEditor, writerContext } from '../../content/writer';
import { FieldRule } from '../../engine/field-rule';
import { Finding } from '../../engine/finding';
import { StoreError, type FieldError } from '../../engine/result';
import type { Run } from '../../engine/run';
import { toStrapiDetail } from '../../http/respond';
import type { Action } from '../../language/definition';
import { RuleError } from '../../rules/custom';
import { rightsOf } from '../editors/rights';
import { rowOf, Screen } from '../editors/screen';
import { withReason } from './refused';
import type { Strapi } from './types';
import { strapiUtilsOf } from './utils-package';
import type { Witness } from './witness';

/** A job's log and an MCP client show only an error's message, so it has to name every field. */
const summaryOf = (errors: readonly FieldError[]): string =>
  errors
    .map(({ field, message }) =>
      field === '' || message.split(' ').includes(field) ? message : `${field}: ${message}`,
    )
    .join('; ');

/** Only an `HttpError` keeps a status of 503 in Strapi's answer. The class is abstract, hence no `new`. */
export function unavailable(strapi: Strapi, message: string): Error {
  const error = Object.assign(new Error(message), { name: 'ServiceUnavailableError', status: 503, details: {} });
  return Object.setPrototypeOf(error, strapiUtilsOf(strapi).errors.HttpError.prototype) as Error;
}

export class HostErrors {
  private readonly classes: ReturnType<typeof strapiUtilsOf>['errors'];

  constructor(
    private readonly strapi: Strapi,
    private readonly validator: EntryValidator,
    private readonly witness: Witness,
  ) {
    this.classes = strapiUtilsOf(strapi).errors;
  }

  /** `action` is set where the call sends no data, and the stored entry does not permit it. */
  refusal(run: Run, write: Write, action?: Action): Error {
    const { validator } = this;
    const [id, locale] = [write.ids[0], write.locale];
    const request = this.strapi.requestContext.get();
    const { message, errors: all } = validator.program.refusal(run);
    this.witness.note(run);
    const errors = isEditor(request) ? run.worded(this.screened(run, write)) : all;
    // A bulk publish fails as a whole, so the caller needs to know on which entry.
    const entry = id === undefined ? {} : { entry: locale === undefined ? { id } : { id, locale } };
    const text = validator.program.plan.message === undefined || action ? summaryOf(errors) : message;
    const error = new this.classes.ValidationError(text, { errors: errors.map(toStrapiDetail), ...entry });
    const state = this.witness.reports ? undefined : request?.state;
    return withReason(error, { validator, write, errors: run.errors ?? [], message, action }, state);
  }

  /**
   * A controller may catch the error and answer with its message, so an administrator's never holds more than they may
   * read. What only a query could permit is left out here, and put back if the error gets as far as `wordRefusals`.
   */
  private screened({ errors = [], setup, locale }: Run, write: Write): Finding[] {
    const rights = rightsOf(this.strapi, this.strapi.requestContext.get());
    return new Screen(this.validator, rights, setup.messages.phrases(locale)).pass(errors, rowOf(write));
  }

  /** For a write to another type. Its caller knows only the `key` that it sent, and may have no right to know the entry. */
  onOwnSide(rules: readonly FieldRule[], key: string): Error {
    return this.refusal(this.failing(rules, key), PUBLISHED_CREATE, 'update');
  }

  /** For a change that would make entries of this type invalid. `cause` is what the first of them would fail. */
  inUse(message: string, details: object, cause: Finding | undefined): Error {
    // The message names those entries, and an event holds no values.
    const { locale, setup } = this.failing([], '');
    const rule = new FieldRule('protect', { text: setup.messages.phrases(locale).inUse });
    this.witness.note(this.failing([rule], ''), cause);
    const errors = [toStrapiDetail({ message, validation: 'protect', field: '' })];
    return new this.classes.ValidationError(message, { errors, ...details });
  }

  private failing(rules: readonly FieldRule[], field: string): Run {
    const { validator } = this;
    const run = validator.program.open({}, writerContext(validator, PUBLISHED_CREATE));
    run.errors = rules.map((rule) => new Finding(rule, field));
    return run;
  }

  /** What a custom rule has thrown stays as it is. */
  failure(error: unknown): Error {
    return error instanceof RuleError ? error : this.outage(error);
  }

  outage(error: unknown): Error {
    const { message, cause } = error instanceof StoreError ? error : new StoreError(error);
    const reason = cause instanceof Error ? (cause.stack ?? cause.message) : String(cause);
    // When one entry of a bulk publish is refused, the checks of the others are cut short. That is no fault to report.
    if (!reason.includes('Transaction query already complete'))
      this.strapi.log.error(`[validator] A write to ${this.validator.schema.uid} could not be validated: ${reason}`);
    return unavailable(this.strapi, message);
  }
}
