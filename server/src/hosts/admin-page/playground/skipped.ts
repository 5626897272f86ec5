/** The rules that the playground does not run. One function decides, both for the run and for the list on screen. */
import { AttributeTyping } from '../../../content/schema/typing';
import type { Filter } from '../../../engine/context';
import { fieldsReadBy } from '../../../language/bind';
import { snakeCase } from '../../../language/names';
import {
  childrenOf,
  fieldsUnder,
  rootsOf,
  shapesUnder,
  type BoundRule,
  type Field,
  type Plan,
} from '../../../language/plan';
import { judgesChange, type Rule } from '../../../language/rule';
import { readsPrevious } from '../../../language/triggers';
import { formatRule } from '../../../rules/rule-string';
import type { SkippedRule, SkipReason } from '../contract';
import { partsOf } from '../fields';

/** What a trial cannot have. */
export interface Lacks {
  lookups: boolean;
  /** The stored record comes from the app's own `validate_previous`, which is not called. */
  previous: boolean;
}

export function reasonOfRule(rule: Rule, lacksLookups: boolean): SkipReason | undefined {
  if (rule.kind === 'password') return 'password';
  // The app's own code, which may spend a coupon or send a mail as well as look.
  if (rule.async) return 'async';
  // JSON holds no upload, so a file rule can only ask the media library.
  return lacksLookups && (rule.kind === 'lookup' || rule.kind === 'file') ? 'lookup' : undefined;
}

/** The rule is on a field of a linked entry, or compares with one. */
export const readsLinked = (check: BoundRule | undefined, field: Field | undefined): boolean =>
  Boolean(field?.belowLink) ||
  (check ? fieldsReadBy(check) : []).some(({ typing }) => typing instanceof AttributeTyping && typing.isLinked);

export class Skips {
  /** What the conditions that read a linked entry depend on. */
  private readonly linkedConditions = new Set<string>();

  constructor(
    private readonly plans: readonly Plan[],
    private readonly lacks: Lacks,
  ) {
    const blocks = [...shapesUnder(plans.flatMap(rootsOf))].flatMap((shape) => shape.blocks ?? []);
    for (const { condition, trigger } of blocks) {
      const fields = childrenOf(condition).flatMap((field) => [field, ...fieldsUnder([field])]);
      if (fields.some((field) => [undefined, ...field.checks].some((check) => readsLinked(check, field))))
        // By value, since a route's update may run another copy of the plan.
        this.linkedConditions.add(JSON.stringify(trigger.paths));
    }
  }

  readonly filter: Filter = (_path, { check, field }) => this.reasonOf(check, field) === undefined;

  /** Whether the failure of this rule tells of a linked entry, be it only that a condition on one holds. */
  tellsOfLinked(check: BoundRule | undefined, field: Field | undefined): boolean {
    const { when = [] } = field ?? {};
    return readsLinked(check, field) || when.some(({ paths }) => this.linkedConditions.has(JSON.stringify(paths)));
  }

  list(): SkippedRule[] {
    const found = new Map<string, SkippedRule>();
    for (const { part, rows } of this.plans.flatMap(partsOf)) {
      for (const { field: path, planned } of rows) {
        for (const check of planned.checks) {
          const reason = !check.implied && this.reasonOf(check, planned);
          const field = part === 'body' ? path : `${part}.${path}`;
          const rule = formatRule({ name: snakeCase(check.name), args: check.args });
          if (reason) found.set(`${field} ${rule}`, { field, rule, reason });
        }
      }
    }
    return [...found.values()];
  }

  private reasonOf(check: BoundRule | undefined, field: Field | undefined): SkipReason | undefined {
    const { lookups, previous } = this.lacks;
    const reason = check && reasonOfRule(check.rule, lookups);
    if (reason) return reason;
    if (lookups && this.tellsOfLinked(check, field)) return 'lookup';
    const compares = (check && judgesChange(check)) || readsPrevious(check, field);
    return previous && (compares || field?.when?.some((trigger) => trigger.readsPrevious)) ? 'previous' : undefined;
  }
}
