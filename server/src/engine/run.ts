import type { Source, Tier } from '../language/definition';
import type { BoundRule } from '../language/plan';
import type { Context, RuleContext } from '../language/rule';
import { isObject, type Fields } from '../language/values';
import type { Excluded } from './exclusions';
import type { Hold } from './claims';
import type { Setup } from './options';
import type { FieldError } from './result';
import { CallContext, reasonIn } from './rule-context';
import { Site } from './site';
import type { StoreRequest } from './store';

/** What a host knows of a request, beyond what a caller of the library may give. */
export interface RequestContext extends Context, Pick<StoreRequest, 'contentLocale'> {
  /** Set by a caller that goes on to write. It claims the values that must be free. */
  hold?: Hold;
  /** The route's path pattern, such as `/users/:id`. */
  route?: string;
  /** For a write outside any route: the model written, and the id of the record if it is an update. */
  write?: { model: string; id?: string | number };
  /** A form sends a list of one as the value alone. This says which values of the body may be such a list. */
  mayBeList?(value: unknown): boolean;
  /** Limits the verdict to the fields and rules for which this holds. The engine's own checks have no `rule`. */
  focus?(field: string, name: string, rule?: BoundRule, tier?: Tier): boolean;
  /** A more exact message for a failure, for a host that knows more of it than its rule does. */
  wording?(field: string, name: string): string | undefined;
  /** Told of each error and warning as it is worded, with what it takes to word it again. */
  onError?(error: FieldError, site: Site, value: unknown, body: unknown): void;
}

/** A rule whose answer comes later. */
export interface Pending {
  site: Site;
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
}

/** Thrown to leave the traversal at a limit. */
export const STOP = Symbol('stop');

/** Repeats of a value cost no query, but each waits in memory, so they have a looser limit of their own. */
const PENDING_PER_LOOKUP = 10;

/** Rules read own properties, and the fields of an ORM's record are not: `_ctx.user.role` would always be absent. */
function plainUser(user: unknown): unknown {
  if (!isObject(user)) return user;
  if (typeof user.toObject === 'function') return user.toObject({ virtuals: true, transform: false });
  return typeof user.toJSON === 'function' ? user.toJSON() : user;
}

/** The state of one validation. Nothing else changes while a request is checked. */
export class Run {
  errors: FieldError[] | undefined = undefined;
  pending: Pending[] | undefined = undefined;
  /** The part being checked, unless it is the body. */
  source: Source | undefined = undefined;
  /** The parts outside the body that the validator declares, after their transforms. */
  sources: Partial<Record<Source, Fields>> | undefined = undefined;
  /** The fields that are taken out, by their source and path. */
  excluded: Map<string, Excluded> | undefined = undefined;
  /** Where the `warn` rules report, once one of them has failed or is pending. */
  advice: Run | undefined = undefined;
  /** What the last rule to be called was given. */
  private asked: RuleContext | undefined = undefined;
  private knownCtx: Fields | undefined = undefined;
  private chosenLocale: string | undefined = undefined;

  constructor(
    readonly setup: Setup,
    /** After its transforms, once they have run. */
    public body: unknown,
    readonly context: RequestContext,
  ) {}

  get locale(): string {
    return (this.chosenLocale ??= this.setup.messages.choose(this.context));
  }

  /** The body is a form, which has only text for its numbers and booleans. */
  get inForm(): boolean {
    return this.context.mayBeList?.('text') ?? false;
  }

  /** The failures of the `warn` rules. */
  get warnings(): FieldError[] {
    return this.advice?.errors ?? [];
  }

  /** Some rule, of any tier, has yet to be settled. */
  get waits(): boolean {
    return this.pending !== undefined || this.advice?.pending !== undefined;
  }

  /** The run for a `warn` rule in the part that is being checked. */
  advise(): Run {
    const advice = (this.advice ??= new Advice(this.setup, this.body, this.context));
    advice.source = this.source;
    advice.asked = this.asked;
    return advice;
  }

  /** The value of `_ctx`. */
  get ctx(): Fields {
    return (this.knownCtx ??= { user: plainUser(this.context.user), params: this.context.params ?? {} });
  }

  exclude(fields: readonly Excluded[]): void {
    for (const field of fields) (this.excluded ??= new Map()).set(`${field.source}:${field.keys.join('.')}`, field);
  }

  /** For a field of the part that is being checked. */
  excludes(field: string): boolean {
    return this.excluded?.has(`${this.source}:${field}`) ?? false;
  }

  /** Whether the failure counts. One that is out of focus must not keep the field's later rules from running. */
  fail(site: Site, field: string, value?: unknown): boolean {
    if (this.context.focus?.(field, site.name, site.check, site.field?.tier) === false) return false;
    if (site.check?.implied && this.errors?.[this.errors.length - 1]?.field === field) return true;
    const wording = this.context.wording?.(field, site.name);
    this.add(
      this.error(wording ? site.saying(wording) : site.because(reasonIn(this.asked)), field, this.source, value),
    );
    return true;
  }

  add(error: FieldError): void {
    const errors = (this.errors ??= []);
    if (errors.length + 1 < this.setup.limits.errors) {
      errors.push(error);
      return;
    }
    errors.push(this.limitError('errors', ''));
    this.pending = undefined;
    throw STOP;
  }

  /** Ends the run with this as its only error. */
  refuse(limit: 'depth' | 'lookups', field: string): never {
    this.errors = [this.limitError(limit, field)];
    this.pending = undefined;
    throw STOP;
  }

  defer(site: Site, field: string, value: unknown, args: unknown, context?: RuleContext): void {
    const check = site.check as BoundRule;
    if (this.context.focus?.(field, site.name, check, check.tier) === false) return;
    const slot = this.errors?.length ?? 0;
    const count = (this.pending ??= []).push({ site, check, field, source: this.source, value, args, context, slot });
    if (count > PENDING_PER_LOOKUP * this.setup.limits.lookups) this.overflow();
  }

  /** Too many rules are pending. */
  protected overflow(): void {
    this.refuse('lookups', '');
  }

  error(site: Site, field: string, source: Source | undefined, value?: unknown): FieldError {
    const message = site.message(this.setup.messages, this.locale, field, value);
    const error = source
      ? { message, validation: site.name, field, source }
      : { message, validation: site.name, field };
    this.context.onError?.(error, site, value, this.body);
    return error;
  }

  ruleContext(field: string, parent: unknown): RuleContext {
    const part = (source: Source): Fields =>
      this.sources?.[source] ?? (this.context[source] as Fields | undefined) ?? {};
    const { context, locale, body } = this;
    const asked = new CallContext(
      context.user,
      part('params'),
      part('query'),
      part('headers'),
      locale,
      field,
      parent,
      body,
    );
    return (this.asked = asked);
  }

  protected limitError(wording: 'depth' | 'lookups' | 'errors', field: string): FieldError {
    const site = new Site('limit', undefined, undefined, { wording, args: [String(this.setup.limits[wording])] });
    return this.error(site, field, field === '' ? undefined : this.source);
  }
}

/** Its errors are the warnings. They have limits of their own, and reaching one stops nothing else. */
class Advice extends Run {
  private full = false;

  override add(error: FieldError): void {
    const errors = (this.errors ??= []);
    const room = this.setup.limits.errors - errors.length;
    if (room > 0) errors.push(room > 1 ? error : this.limitError('errors', ''));
  }

  override defer(...rule: Parameters<Run['defer']>): void {
    if (!this.full) super.defer(...rule);
  }

  /** Only `settle` calls this, when the traversal is over. */
  override refuse(limit: 'depth' | 'lookups', field: string): never {
    this.add(this.limitError(limit, field));
    throw STOP;
  }

  protected override overflow(): void {
    this.add(this.limitError('lookups', ''));
    this.pending = undefined;
    this.full = true;
  }
}
