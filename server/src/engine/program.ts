import { SOURCES, type Source } from '../language/definition';
import { checksOf, shapesUnder, rootsOf, type BoundRule, type Field, type Plan, type Variant } from '../language/plan';
import { Problems } from '../language/problems';
import { runsLast } from '../language/rule';
import { refuses } from '../language/tiers';
import type { Fields } from '../language/values';
import { withoutExcluded } from './exclusions';
import { fitsOnePass } from './fusion';
import { checkModels, lookupsOf } from './models';
import type { Setup } from './options';
import { CompiledPart } from './part';
import type { Invalid, Result, Valid } from './result';
import { Run, STOP, type RequestContext } from './run';
import { settle } from './settle';
import { settleAdvice } from './settle/advice';

const NO_CONTEXT: RequestContext = {};

/**
 * A compiled plan. A request goes through `start`, then `settle` if it left rules pending, then `result`. Where the
 * program is not `async`, and nothing is needed between those steps, `judge` does them all faster.
 */
export class Program {
  /** Some rule's answer may come later. */
  readonly async: boolean;
  /** Its top-level fields may be absent. */
  readonly partial: boolean;
  /** Its results have `warnings`. */
  readonly warns: boolean;
  private body: CompiledPart | undefined = undefined;
  private sources: (readonly [Source, CompiledPart])[] = [];
  private isOnePass = false;
  /** The lookups whose models have not been found yet. */
  private unchecked: BoundRule[];

  constructor(
    readonly plan: Plan,
    readonly setup: Setup,
    private readonly variant: Variant,
  ) {
    this.async = checksOf(plan).some(({ rule }) => rule.async || runsLast(rule));
    this.warns = !checksOf(plan).every(refuses) || ![...shapesUnder(rootsOf(plan))].every(refuses);
    this.partial = Boolean(variant.partial);
    this.unchecked = lookupsOf(plan);
  }

  /** Throws a `ConfigError` if a lookup has no store, or names a model or column that the store lacks. */
  checkModels(): void {
    if (this.unchecked.length === 0) return;
    const problems = new Problems();
    checkModels(this.unchecked, this.setup.store, problems);
    problems.throwIfAny();
    this.unchecked = [];
  }

  open(body: unknown, context: RequestContext = NO_CONTEXT): Run {
    return new Run(this.setup, body ?? {}, context);
  }

  /** The verdict on a run that was just opened, for a program that is not `async`. */
  judge(run: Run): Result {
    const part = this.body ?? this.compile();
    if (!this.isOnePass) return this.result(this.check(this.transform(run)));
    try {
      const result: Valid = { valid: true, value: part.whole(run.body, run) };
      if (this.sources.length > 0) this.judgeSources(run, result);
      if (run.errors === undefined) return this.withWarnings(result, run);
    } catch (error) {
      if (error !== STOP) throw error;
    }
    return this.withWarnings(this.refusal(run), run);
  }

  /** Runs the transforms and every rule that can answer at once. */
  start(body: unknown, context?: RequestContext): Run {
    return this.check(this.begin(body, context));
  }

  /** Runs the transforms. */
  begin(body: unknown, context?: RequestContext): Run {
    return this.transform(this.open(body, context));
  }

  /** Runs every rule that can answer at once. Another program may have begun the run, or have checked it already. */
  check(run: Run): Run {
    if (this.async) this.checkModels();
    const part = this.body ?? this.compile();
    try {
      // The first check settles what is excluded. A later one may be shown less than the conditions need.
      const settled = run.excluded;
      run.body = settled ? withoutExcluded(run.body, settled.values()) : part.exclude(run.body, run);
      part.check(run.body, run);
      if (this.sources.length > 0) this.checkSources(run, !settled);
    } catch (error) {
      if (error !== STOP) throw error;
    }
    return run;
  }

  async settle(run: Run): Promise<void> {
    const { pending, advice } = run;
    if (advice?.pending) await Promise.all([pending && settle(run, pending), settleAdvice(advice, advice.pending)]);
    else if (pending) await settle(run, pending);
  }

  result(run: Run): Result {
    return this.withWarnings(run.errors ? this.refusal(run) : this.acceptance(run), run);
  }

  private withWarnings(result: Result, run: Run): Result {
    if (this.warns) result.warnings = run.warnings;
    return result;
  }

  private acceptance(run: Run): Valid {
    // A host may have judged the entry that the body will leave, and have put the body back since.
    const body = run.excluded ? withoutExcluded(run.body, run.excluded.values()) : run.body;
    const result: Valid = { valid: true, value: (this.body ?? this.compile()).finish(body, run) };
    if (run.sources)
      for (const [source, part] of this.sources) result[source] = part.finish(run.sources[source], run) as Fields;
    return result;
  }

  refusal(run: Run): Invalid {
    const { message } = this.plan;
    const text = message === undefined ? undefined : this.setup.messages.pick(message, run.locale);
    return { valid: false, message: text ?? 'Bad Request', errors: run.errors ?? [] };
  }

  /** A request that is refused for its size gets 400, whatever the validator's `status`. */
  statusOf({ errors }: Invalid): number {
    return errors[0]?.validation === 'limit' ? 400 : this.plan.status;
  }

  /** Left to the first request, as V8 leaves any function: it cannot fail, and would be most of the start-up. */
  private compile(): CompiledPart {
    const { plan, setup, variant } = this;
    const compile = (root: Field, part: 'body' | Source): CompiledPart =>
      new CompiledPart(root, part, setup.limits.depth, Boolean(variant.dropConfirmations));
    this.sources = SOURCES.flatMap((source) => {
      const root = plan[source];
      return root ? [[source, compile(root, source)] as const] : [];
    });
    this.isOnePass = fitsOnePass(plan);
    return (this.body = compile(plan.body, 'body'));
  }

  private judgeSources(run: Run, result: Valid): void {
    for (const [source, part] of this.sources) {
      run.source = source;
      result[source] = part.whole(run.context[source] ?? {}, run) as Fields;
    }
    run.source = undefined;
  }

  private transform(run: Run): Run {
    const part = this.body ?? this.compile();
    if (this.sources.length > 0) this.transformSources(run);
    run.body = part.transform(run.body, run);
    return run;
  }

  private transformSources(run: Run): void {
    run.sources = {};
    for (const [source, part] of this.sources) {
      run.source = source;
      run.sources[source] = part.transform(run.context[source] ?? {}, run) as Fields;
    }
    run.source = undefined;
  }

  private checkSources(run: Run, excludes: boolean): void {
    const sources = (run.sources ??= {});
    for (const [source, part] of this.sources) {
      run.source = source;
      if (excludes) sources[source] = part.exclude(sources[source], run) as Fields;
      part.check(sources[source], run);
    }
    run.source = undefined;
  }
}
