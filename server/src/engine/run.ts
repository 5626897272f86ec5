import type { Source } from '../language/definition';
import { isIndex, type FieldPath } from '../language/field-path';
import { viewsOf } from '../language/linked';
import type { BoundRule } from '../language/plan';
import type { RuleContext, Writer } from '../language/contexts';
import { remembering } from '../language/remember';
import { own, type Fields } from '../language/values';
import { reasonIn } from '../rules/reasons';
import type { RequestContext } from './context';
import { contextValue, withState } from './context-value';
import type { Excluded } from './exclusions';
import { FieldRule } from './field-rule';
import { Finding } from './finding';
import { History } from './history';
import type { Setup } from './options';
import type { FieldError } from './result';
import { CallContext } from './rule-context';
import {
  LONGEST_KEY,
  MOST_IN_ERRORS,
  MOST_IN_PATHS,
  MOST_REPEATED,
  PENDING_PER_LOOKUP,
  USUAL_ERROR,
  USUAL_PATH,
} from './size-limits';
import { isUntouched, repeats } from './standing';
import { plainRecord, writerOf } from './writer';

/** A rule whose answer comes later. */
export interface Pending {
  rule: FieldRule;
  check: BoundRule;
  field: string;
  source: Source | undefined;
  value: unknown;
  /** With the values of the other fields that it names. */
  args: unknown;
  context: RuleContext | undefined;
  /** How many errors came before it. */
  slot: number;
  /** The keys that were claimed for it. */
  claims?: string[];
  /** The host knows that this lookup fails, so the store is not asked. */
  fails?: boolean;
}

/** What a host changes in a run before it is settled. A pending rule for which it gives nothing has passed. */
export interface Revision {
  finding?(finding: Finding): Finding;
  pending?(pending: Pending): Pending | undefined;
}

/** Thrown to leave the traversal at a limit. */
export const STOP = Symbol('stop');

export function untilStopped(traverse: () => void): void {
  try {
    traverse();
  } catch (error) {
    if (error !== STOP) throw error;
  }
}

/** What ends a run. `size` is for text that would be repeated too often. */
export type Limit = 'depth' | 'lookups' | 'key' | 'size';

const plusLarge = (sum: number, { size }: Finding): number => sum + (size > USUAL_ERROR ? size : 0);

/** What one pass over a body has found so far. */
export class Run {
  errors: Finding[] | undefined = undefined;
  pending: Pending[] | undefined = undefined;
  /** The part being checked, unless it is the body. */
  source: Source | undefined = undefined;
  /** The parts outside the body that the validator declares, after their transforms. */
  sources: Partial<Record<Source, Fields>> | undefined = undefined;
  /** The fields that are taken out, by their source and path. */
  excluded: Map<string, Excluded> | undefined = undefined;
  /** Where the `warn` rules report, once one of them has failed or is pending. */
  warningRun: Run | undefined = undefined;
  /** What the last rule to be called was given. */
  protected asked: RuleContext | undefined = undefined;
  private knownCtx: Fields | undefined = undefined;
  private knownHistory: History | undefined = undefined;
  private knownWriter: Writer | undefined = undefined;
  private chosenLocale: string | undefined = undefined;
  private readings: Map<unknown, (value: unknown) => unknown> | undefined = undefined;
  private inPaths = 0;

  constructor(
    readonly setup: Setup,
    /** After its transforms, once they have run. */
    public body: unknown,
    readonly context: RequestContext,
  ) {}

  get locale(): string {
    return (this.chosenLocale ??= this.setup.messages.choose(this.context));
  }

  get history(): History {
    return (this.knownHistory ??= this.context.history ?? new History(() => plainRecord(this.context.previous)));
  }

  /** The caller has said what the record was, or that there was none. */
  get knowsPrevious(): boolean {
    return this.context.history !== undefined || this.context.previous !== undefined;
  }

  get writer(): Writer {
    return this.context.writer ?? (this.knownWriter ??= writerOf(this.context, this.setup.host));
  }

  /** The body is a form, which has only text for its numbers and booleans. */
  get inForm(): boolean {
    return this.context.mayBeList?.('text') ?? false;
  }

  /** The failures of the `warn` rules. */
  get warnings(): Finding[] {
    return this.warningRun?.errors ?? [];
  }

  /** It has reached a limit or another user's record, and takes no more errors. */
  get stopped(): boolean {
    const last = this.errors?.[this.errors.length - 1]?.rule;
    return last?.name === 'limit' || last?.details.explanation?.isAll === true;
  }

  /** Some rule, of any tier, has yet to be settled. */
  get waits(): boolean {
    return this.pending !== undefined || this.warningRun?.pending !== undefined;
  }

  /** The run for a `warn` rule in the part that is being checked. */
  warn(): Run {
    const run = (this.warningRun ??= new WarningRun(this.setup, this.body, this.context));
    run.source = this.source;
    run.asked = this.asked;
    run.excluded = this.excluded;
    run.body = this.body;
    return run;
  }

  /** A new run, over another body or with another filter, that starts with what this one has found. */
  followedBy(body: unknown, context: RequestContext): Run {
    return new Run(this.setup, body, context).adopt(this, {});
  }

  revised(revision: Revision): Run {
    return new Run(this.setup, this.body, this.context).adopt(this, revision);
  }

  /** In the language of the request. */
  worded(findings: readonly Finding[]): FieldError[] {
    if (findings.length === 0) return [];
    const { setup, locale } = this;
    // With `map`, refusing a body takes a few percent longer.
    const errors = new Array<FieldError>(findings.length);
    for (let at = 0; at < errors.length; at++) errors[at] = (findings[at] as Finding).toError(setup.messages, locale);
    return errors;
  }

  /** The value of `_ctx`, less its `state`. */
  get ctx(): Fields {
    return (this.knownCtx ??= contextValue(this.context, this.part('query'), this.part('headers')));
  }

  get wholeCtx(): Fields {
    return 'state' in this.ctx ? this.ctx : (this.knownCtx = withState(this.ctx, this.context));
  }

  /** The earlier value of the field that is at these keys of the body. */
  previousAt(keys: readonly (string | number)[]): unknown {
    return this.affordsHistory() ? this.history.previousAt(this.body, keys) : undefined;
  }

  /** What `read` makes of a value that many rules are shown. */
  once<Result>(read: (value: unknown) => Result, value: unknown): Result {
    let reading = this.readings?.get(read);
    if (!reading) (this.readings ??= new Map()).set(read, (reading = remembering(read)));
    return reading(value) as Result;
  }

  /** Counts a path that is about to be kept or taken apart. Past the limit a run ends, and one of warnings gives false. */
  affordsPath(length: number): boolean {
    if (length <= USUAL_PATH || (this.inPaths += length - USUAL_PATH) <= MOST_IN_PATHS) return true;
    this.overflow('size');
    return false;
  }

  exclude(fields: readonly Excluded[]): void {
    for (const field of fields) (this.excluded ??= new Map()).set(`${field.source}:${field.keys.join('.')}`, field);
  }

  /** For a field of the part that is being checked. */
  excludes(field: string): boolean {
    return Boolean(
      this.excluded?.size && this.affordsPath(field.length) && this.excluded.has(`${this.source}:${field}`),
    );
  }

  /** Whether the failure counts. One that is filtered out must not keep the field's later rules from running. */
  fail(rule: FieldRule, field: string, value?: unknown): boolean {
    if (!this.counts(rule, field)) return false;
    if (rule.check?.implied && this.errors?.[this.errors.length - 1]?.field === field) return true;
    const failed = rule.explained(value).because(reasonIn(this.asked));
    const finding = new Finding(failed, field, this.body, value, this.source);
    const { explanation } = failed.details;
    if (explanation?.isLimit || explanation?.isAll) this.sayOnly(finding);
    else this.add(finding);
    return true;
  }

  add(finding: Finding): void {
    const errors = (this.errors ??= []);
    if (finding.rule.field && repeats(finding, errors)) return;
    if (this.hasRoom(errors, finding)) {
      errors.push(finding);
      return;
    }
    errors.push(this.overLimit('errors', ''));
    this.pending = undefined;
    throw STOP;
  }

  /** Ends the run with this as its only error. */
  refuse(limit: Limit, field: string): never {
    return this.endWith(this.overLimit(limit, field));
  }

  defer(rule: FieldRule, field: string, value: unknown, args: unknown, context?: RuleContext): void {
    const { source } = this;
    if (!this.counts(rule, field)) return;
    // A block does not know of the field's other rules, and a value that has failed one is not looked up.
    if (rule.field?.when && this.errors?.some((error) => error.field === field && error.source === source)) return;
    const [check, slot] = [rule.check as BoundRule, this.errors?.length ?? 0];
    const count = (this.pending ??= []).push({ rule, check, field, source, value, args, context, slot });
    if (count > PENDING_PER_LOOKUP * this.setup.limits.lookups) this.overflow('lookups');
  }

  /** The finding of a pending rule that has failed. */
  failureOf({ rule, field, value, source, context }: Pending): Finding {
    return new Finding(rule.because(reasonIn(context)), field, this.body, value, source);
  }

  /** A rule that declares `paths` through links is shown their targets. */
  ruleContext(field: string, holder: unknown, paths?: readonly FieldPath[]): CallContext {
    let [body, parent] = [this.body, holder];
    if (this.knowsPrevious) this.affordsHistory();
    if (paths && this.affordsPath(field.length)) {
      const keys = this.history.finder.keysIn(body, field);
      // All items of a list are shown one copy of the body, in which each of them has its targets.
      const ofAnyItem = keys.map((key) => (isIndex(key) ? '*' : key));
      body = this.once(viewsOf, body)(paths.map((path) => path.keysFrom(ofAnyItem)));
      parent = keys.slice(0, -1).reduce(own, body) ?? holder;
    }
    const [params, query, headers] = [this.part('params'), this.part('query'), this.part('headers')];
    return (this.asked = new CallContext(
      this,
      this.context.user,
      params,
      query,
      headers,
      this.locale,
      field,
      parent,
      body,
    ));
  }

  /** Throws what a custom rule threw, unless other rules have failed. Those are then the answer, and it is logged. */
  conclude(): void {
    const failures = this.errors?.filter(({ rule }) => !rule.details.thrown);
    const thrown = this.errors?.flatMap(({ rule }) => rule.details.thrown ?? []) ?? [];
    if (thrown.length > 0 && failures?.every(({ rule }) => rule.name === 'limit')) throw thrown[0];
    for (const message of new Set(thrown.map((error) => error.message))) this.setup.warn(message);
    this.errors = failures;
  }

  /** For a value that is too large for its rule to read, and for a record that is not the writer's. */
  protected sayOnly(finding: Finding): void {
    this.endWith(finding);
  }

  /** Too many rules are pending, or their paths are too long. */
  protected overflow(limit: Limit): void {
    this.refuse(limit, '');
  }

  /** The last place is kept for the error that says that there are more. */
  protected hasRoom(errors: readonly Finding[], { size }: Finding): boolean {
    if (errors.length + 1 >= this.setup.limits.errors) return false;
    return size <= USUAL_ERROR || errors.reduce(plusLarge, 0) < MOST_IN_ERRORS;
  }

  protected overLimit(wording: Limit | 'errors', field: string): Finding {
    const errors = (this.errors?.length ?? 0) + 1;
    const most = { ...this.setup.limits, errors, key: LONGEST_KEY, size: MOST_IN_PATHS }[wording];
    const tier = this instanceof WarningRun ? 'warn' : undefined;
    const rule = new FieldRule('limit', { tier, wording, args: [String(most)] });
    return new Finding(rule, field, this.body, undefined, field === '' ? undefined : this.source);
  }

  private affordsHistory(): boolean {
    if (this.history.repeated <= MOST_REPEATED) return true;
    this.overflow('size');
    return false;
  }

  private part(source: Source): Fields {
    return this.sources?.[source] ?? (this.context[source] as Fields | undefined) ?? {};
  }

  private counts(rule: FieldRule, field: string): boolean {
    if (!this.affordsPath(field.length) || this.context.ruleFilter?.(field, rule, this.source) === false) return false;
    if (!rule.field) return true;
    if (rule.field.onChange && !this.affordsHistory()) return false;
    return (
      !(rule.field.when && this.excludes(field)) &&
      (this.source !== undefined || !isUntouched(rule, field, this.history, this.body))
    );
  }

  private endWith(finding: Finding): never {
    this.errors = [finding];
    this.pending = undefined;
    throw STOP;
  }

  private adopt(earlier: Run, revision: Revision): this {
    const { finding = (found) => found, pending = (waiting) => waiting } = revision;
    const waiting = earlier.pending?.flatMap((one) => pending(one) ?? []);
    this.errors = earlier.errors?.map(finding);
    this.pending = waiting?.length ? waiting : undefined;
    this.sources = earlier.sources;
    this.excluded = earlier.excluded;
    if (earlier.warningRun) this.warn().adopt(earlier.warningRun, revision);
    return this;
  }
}

/** Its errors are the warnings. They have limits of their own, and reaching one stops nothing else. */
class WarningRun extends Run {
  private full = false;

  override add(finding: Finding): void {
    const errors = (this.errors ??= []);
    const { thrown, label } = finding.rule.details;
    if (thrown) {
      this.setup.warn(`A "warn" rule got no answer: ${thrown.message}`);
      return this.add(
        new Finding(
          new FieldRule('unchecked', { label, tier: 'warn' }),
          finding.field,
          this.body,
          undefined,
          finding.source,
        ),
      );
    }
    const last = errors[errors.length - 1]?.rule;
    if ((last?.name === 'limit' && last.details.wording === 'errors') || repeats(finding, errors)) return;
    errors.push(this.hasRoom(errors, finding) ? finding : this.overLimit('errors', ''));
  }

  override defer(...rule: Parameters<Run['defer']>): void {
    if (!this.full) super.defer(...rule);
  }

  /** Only `settle` calls this, when the traversal is over. */
  override refuse(limit: Limit, field: string): never {
    this.add(this.overLimit(limit, field));
    throw STOP;
  }

  protected override sayOnly(finding: Finding): void {
    const last = this.errors?.[this.errors.length - 1];
    if (last?.field !== finding.field || !last.rule.details.explanation?.isLimit) this.add(finding);
  }

  protected override overflow(limit: Limit): void {
    if (!this.full) this.add(this.overLimit(limit, ''));
    this.pending = undefined;
    this.full = true;
  }
}
