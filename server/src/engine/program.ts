import { SOURCES, type Source } from '../language/definition';
import { checksOf, shapesUnder, rootsOf, type BoundRule, type Field, type Plan, type Variant } from '../language/plan';
import { Problems } from '../language/problems';
import { needsContext, runsLast } from '../language/rule';
import { refuses } from '../language/tiers';
import type { Fields } from '../language/values';
import type { CleaningHooks, RequestContext } from './context';
import { withoutExcluded } from './exclusions';
import { fitsOnePass, fitsPredicate } from './fusion';
import { generatePredicate, type Predicate } from './generate/pass';
import { checkModels, lookupsOf } from './models';
import type { Setup } from './options';
import { CompiledPart } from './part';
import type { Invalid, Result, Valid } from './result';
import { Run, STOP } from './run';
import { settle } from './settle';
import { settleWarnings } from './settle/warnings';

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
  private readonly hasSources: boolean;
  private readonly hasCustomRules: boolean;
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
    this.hasCustomRules = checksOf(plan).some(needsContext);
    this.partial = Boolean(variant.partial);
    this.hasSources = SOURCES.some((source) => plan[source]);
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

  /** Generates the fastest way to learn that a body which is no form is valid as it is, if the plan has one. */
  predicate(): Predicate | undefined {
    const { plan, setup, variant } = this;
    return fitsPredicate(plan, Boolean(variant.dropConfirmations))
      ? generatePredicate(plan.body, setup.limits.depth)
      : undefined;
  }

  /** The verdict on a run that was just opened, for a program that is not `async`. */
  judge(run: Run): Result {
    const part = this.body ?? this.compile();
    if (!this.isOnePass) return this.result(this.check(this.transform(run)));
    try {
      const result: Valid = { valid: true, value: part.whole(run.body, run) };
      if (this.hasSources) this.judgeSources(run, result);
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

  /** Runs the body's transforms alone, for a host that goes on to check something else than their output. */
  transformBody(body: unknown, context: RequestContext): unknown {
    return (this.body ?? this.compile()).transform(body, this.open(body, context));
  }

  /** Runs the casts of a body that has passed, and drops the keys that leave it. */
  finishBody(body: unknown, cleaningHooks: CleaningHooks): unknown {
    return (this.body ?? this.compile()).finish(body, this.open(body, { cleaningHooks }));
  }

  /** Runs every rule that can answer at once. The run's body and sources have had their transforms. */
  check(run: Run): Run {
    return this.traverse(run, this.hasSources);
  }

  /** As `check`, for a further pass over another body. */
  checkBody(run: Run): Run {
    return this.traverse(run, false);
  }

  async settle(run: Run): Promise<void> {
    const { pending, warningRun: warned } = run;
    if (warned?.pending)
      await Promise.all([pending && settle(run, pending), settleWarnings(warned, warned.pending, run.errors)]);
    else if (pending) await settle(run, pending);
  }

  /** Words the findings of a settled run. `output` is the finished body, where the run has checked something else. */
  result(run: Run, output?: unknown): Result {
    return this.withWarnings(run.errors ? this.refusal(run) : this.acceptance(run, output), run);
  }

  private withWarnings(result: Result, run: Run): Result {
    if (this.warns) result.warnings = run.worded(run.warnings);
    return result;
  }

  private acceptance(run: Run, output: unknown): Valid {
    const result: Valid = { valid: true, value: output ?? (this.body ?? this.compile()).finish(run.body, run) };
    if (run.sources)
      for (const [source, part] of this.sources) result[source] = part.finish(run.sources[source], run) as Fields;
    return result;
  }

  /** Throws a `RuleError` if all that is wrong is that a custom rule threw. */
  refusal(run: Run): Invalid {
    if (this.hasCustomRules) run.conclude();
    const { message } = this.plan;
    const text = message === undefined ? undefined : this.setup.messages.pick(message, run.locale);
    return { valid: false, message: text ?? 'Bad Request', errors: run.worded(run.errors ?? []) };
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

  private traverse(run: Run, withSources: boolean): Run {
    if (this.async) this.checkModels();
    const part = this.body ?? this.compile();
    try {
      // The first pass settles what is excluded. A later one may be shown less than the conditions need.
      run.body = run.excluded ? withoutExcluded(run.body, run.excluded.values()) : part.exclude(run.body, run);
      part.check(run.body, run);
      if (withSources) this.checkSources(run);
    } catch (error) {
      if (error !== STOP) throw error;
    }
    return run;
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
    if (this.hasSources) this.transformSources(run);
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

  private checkSources(run: Run): void {
    const sources = (run.sources ??= {});
    for (const [source, part] of this.sources) {
      run.source = source;
      sources[source] = part.exclude(sources[source] ?? run.context[source] ?? {}, run) as Fields;
      part.check(sources[source], run);
    }
    run.source = undefined;
  }
}
