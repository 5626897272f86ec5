/** `when`: whether a block applies, as the generated check asks it. */
import type { Block, Shape } from '../language/plan';
import { requiresField } from '../language/rule';
import { isBlank, isObject, own, type Fields } from '../language/values';
import { reasonIn } from '../rules/reasons';
import type { FieldRule } from './field-rule';
import { Finding } from './finding';
import { Run, type Limit } from './run';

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

  override get writer(): Run['writer'] {
    return this.outer.writer;
  }

  override get ctx(): Fields {
    return this.outer.ctx;
  }

  override get wholeCtx(): Fields {
    return this.outer.wholeCtx;
  }

  override once<Result>(read: (value: unknown) => Result, value: unknown): Result {
    return this.outer.once(read, value);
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

  override refuse(limit: Limit, field: string): never {
    return this.outer.refuse(limit, field);
  }
}

function holds(run: Run, condition: Check, value: unknown): boolean {
  const asked = new ConditionRun(run);
  condition(asked, value);
  return asked.holds;
}

export function checkBlock(run: Run, block: Block, value: unknown, condition: Check, rules: Check): void {
  const body = value as Fields;
  // An entry is merged with what is stored. Of any other body, a top-level field that is not sent stays as it is.
  const isPatch = block.partial || (value === run.body && run.context.previous !== undefined && !Array.isArray(value));
  const keys = isPatch ? block.trigger.paths.map(([key]) => key as string) : [];
  if (block.partial && !run.knowsPrevious && !keys.every((key) => isSent(body, key))) return void rules(run, body);
  const after = isPatch ? withUnsent(body, keys, (key) => own(run.history.record, key)) : value;
  if (holds(run, condition, after) === block.unless) return;
  rules(run, block.partial ? withLacking(run, block, body) : value);
}

/** What is known of one value under one shape. */
interface Visit {
  path: string;
  isReported?: boolean;
  holds?: boolean;
}

const noVisits = (): Map<unknown, Visit> => new Map();

/**
 * Blocks of a validator that refers to itself may lead to one value in several ways, whose number would multiply at each
 * level. So `check`, which is that of `shape` on `value`, runs once.
 */
export function checkOnce(run: Run, shape: Shape, value: unknown, path: string, check: () => void): void {
  const visits = run.once(noVisits, shape);
  const known = visits.get(value);
  // A caller of the library may have put one object in two places.
  const visit: Visit = known && run.affordsPath(path.length) && known.path === path ? known : { path };
  visits.set(value, visit);
  if (!(run instanceof ConditionRun)) {
    if (!visit.isReported) check();
    visit.isReported = true;
    return;
  }
  const soFar = run.holds;
  run.holds = true;
  if (visit.holds === undefined) check();
  run.holds = (visit.holds ??= run.holds) && soFar;
}

const isSent = (body: Fields, key: string): boolean => own(body, key) !== undefined;

const withUnsent = (body: Fields, keys: readonly string[], valueOf: (key: string) => unknown): Fields => ({
  ...body,
  ...Object.fromEntries(keys.filter((key) => !isSent(body, key)).map((key) => [key, valueOf(key)])),
});

/** A partial update that may bring a block into force has to send what the block asks for, unless that is stored. */
function withLacking({ history: { record } }: Run, { shape, trigger }: Block, body: Fields): Fields {
  const mayBegin = isObject(record) && (trigger.readsPrevious || trigger.paths.some(([key = '']) => isSent(body, key)));
  const lacking = shape.fields.filter(
    ({ key, checks }) => isBlank(own(record, key)) && checks.some(({ rule }) => requiresField(rule)),
  );
  return withUnsent(body, mayBegin ? lacking.map(({ key }) => key) : [], () => null);
}
