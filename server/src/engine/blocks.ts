/** `when`: whether a block applies, as the generated check asks it. */
import type { Block } from '../language/plan';
import { requiresField } from '../language/rule';
import { isBlank, isObject, own, type Fields } from '../language/values';
import { reasonIn } from '../rules/reasons';
import type { FieldRule } from './field-rule';
import { Finding } from './finding';
import { Run } from './run';

/** The generated check of a condition, or of a block's rules, on the value that their validator is about. */
type Check = (run: Run, value: unknown) => unknown;

/** It only learns whether anything fails. */
class ConditionRun extends Run {
  holds = true;

  constructor(private readonly outer: Run) {
    super(outer.setup, outer.body, outer.context);
    this.sources = outer.sources;
  }

  override get history(): Run['history'] {
    return this.outer.history;
  }

  override get ctx(): Fields {
    return this.outer.ctx;
  }

  override get wholeCtx(): Fields {
    return this.outer.wholeCtx;
  }

  /** The `warn` rules of a validator that the condition refers to have no say. */
  override warn(): Run {
    return new ConditionRun(this.outer);
  }

  override fail(rule: FieldRule, field: string, value?: unknown): boolean {
    const failed = rule.explained(value).because(reasonIn(this.asked));
    // A condition that gets no answer must not switch its block off.
    if (failed.details.thrown || failed.details.explanation?.isLimit)
      this.outer.add(new Finding(failed, field, this.body));
    this.holds = false;
    return true;
  }

  override refuse(limit: 'depth' | 'lookups', field: string): never {
    return this.outer.refuse(limit, field);
  }
}

function holds(run: Run, condition: Check, value: unknown): boolean {
  const asked = new ConditionRun(run);
  condition(asked, value);
  return asked.holds;
}

export function checkBlock(run: Run, block: Block, value: unknown, condition: Check, rules: Check): void {
  if (block.partial) checkPartly(run, block, value as Fields, condition, rules);
  else if (holds(run, condition, value) !== block.unless) rules(run, value);
}

/** A partial update need not send the fields of the condition, nor those that the block asks for if they are stored. */
function checkPartly(run: Run, { unless, shape, trigger }: Block, body: Fields, condition: Check, rules: Check): void {
  const isSent = (key = ''): boolean => own(body, key) !== undefined;
  const keys = trigger.paths.map(([key]) => key as string);
  if (!run.knowsPrevious && !keys.every(isSent)) return void rules(run, body);

  const { record } = run.history;
  const withUnsent = (unsent: readonly string[], valueOf: (key: string) => unknown): Fields => ({
    ...body,
    ...Object.fromEntries(unsent.filter((key) => !isSent(key)).map((key) => [key, valueOf(key)])),
  });
  if (
    holds(
      run,
      condition,
      withUnsent(keys, (key) => own(record, key)),
    ) === unless
  )
    return;

  const mayBegin = isObject(record) && (trigger.readsPrevious || keys.some(isSent));
  const lacking = shape.fields.filter(
    ({ key, checks }) => isBlank(own(record, key)) && checks.some(({ rule }) => requiresField(rule)),
  );
  rules(
    run,
    withUnsent(mayBegin ? lacking.map(({ key }) => key) : [], () => null),
  );
}
