import { fieldsReadBy, NO_CONTEXT } from '../../language/bind';
import type { FieldPath } from '../../language/field-path';
import { asLinkName, linkAs } from '../../language/linked';
import type { BoundRule, Field } from '../../language/plan';
import {
  blanksOf,
  castIfPasses,
  judgesChange,
  needsContext,
  readsText,
  runsLast,
  takesAbsent,
  takesNull,
  type Rule,
} from '../../language/rule';
import { impliesType, stagesOf, type Stage } from '../../language/tiers';
import { isBlank } from '../../language/values';
import { FieldRule } from '../field-rule';
import { lookupOf } from '../models';
import { withChange } from '../rule-context';
import { hasStanding } from '../standing';
import { strictTestOf } from '../strict';
import { fits } from './access';
import { argumentsOf, otherField, read, readOnce, type Reading } from './arguments';
import type { Cursor } from './cursor';
import { runOf, type Reporting } from './report';
import { codeOf, shortcutsOf } from './shortcuts';
import type { Source } from './source';
import { requiresValue, wantsOtherThanList, waysToBeThere, type Usual } from './usual';

/** The opposite of `isNull`. */
const isNotNull = (value: string): string => `${value} !== null && ${value} === ${value}`;

/** The variables that the rules of one field share. */
export interface Variables {
  /** It holds the value as later rules see it. */
  seen: string;
  /** It is true until a rule fails, if any rule needs to know. */
  passed: string | undefined;
}

/** Writes the calls to the rules of one field, whose value is in the cursor's variable. */
export class RuleCalls {
  private readonly seen: string;
  private readonly passed: string | undefined;
  /** The last rule that casts, among those written so far. */
  private caster: Rule | undefined = undefined;

  /** With `usual`, the code is only for a value that has passed that test. */
  constructor(
    private readonly source: Source,
    private readonly field: Field,
    private readonly at: Cursor,
    private readonly report: Reporting,
    { seen, passed }: Variables,
    private readonly usual?: Usual,
  ) {
    this.seen = seen;
    this.passed = passed;
  }

  /** An array's item is never skipped for being blank. */
  emit(isItem: boolean): string {
    const stages = stagesOf(this.field).map((stage) => this.stage(stage, isItem));
    return (this.passed ? `let ${this.passed} = true;\n` : '') + stages.join('');
  }

  private stage(whole: Stage, isItem: boolean): string {
    const { value } = this.at;
    const stage = { ...whole, checks: whole.checks.filter((check) => !judgesChange(check)) };
    if (this.usual)
      return this.given(stage, isItem ? stage.checks : stage.checks.filter(judgesGiven)) + this.changes(whole);
    const body = isItem ? this.given(stage, stage.checks) : this.blankOrGiven(stage);
    const asked = [stage.sometimes && `${value} !== undefined`, stage.nullable && isNotNull(value)];
    return guarded(asked, body) + this.changes(whole) + this.movedScope(stage) + this.nulledTotals(stage);
  }

  /** Neither a blank value nor a flag gets past the rules about a change, since clearing a field is one. */
  private changes(stage: Stage): string {
    const { source, at } = this;
    if (!stage.checks.some(judgesChange)) return '';
    const context = `${source.constant(withChange)}(run.ruleContext(${at.path}, ${at.ancestor(1)}), ${at.keysHere})`;
    const judge = (check: BoundRule): string => {
      const passes = `${source.constant(check.rule.test)}(${this.seen}, ${source.constant(check.params)}, ${context})`;
      return guarded(
        [stage.bail && this.passed, `!${passes}`],
        this.failure(stage, this.fieldRule(stage, check.name, check)),
      );
    };
    return stage.checks.filter(judgesChange).map(judge).join('');
  }

  /** Only a value that may be missing is asked whether it is blank. */
  private blankOrGiven(stage: Stage): string {
    const { value } = this.at;
    const label = this.source.name('given');
    const isBlankCall = `${value} === undefined || ${this.read([isBlank], value)}`;
    const unusual = `if (${isBlankCall}) {\n${this.blank(stage)}break ${label};\n}\n${this.showsNothing(stage)}`;
    const plain = codeOf(waysToBeThere(this.field, value));
    const given = this.given(stage, stage.checks.filter(judgesGiven));
    return `${label}: {\n${guarded([plain && `!(${plain})`], unusual)}${given}}\n`;
  }

  private blank(stage: Stage): string {
    const checks = stage.checks.filter((check) => blanksOf(check) !== undefined);
    return this.early(stage, checks, true) + this.blankText(stage) + this.late(stage, checks);
  }

  /** Under `strict`, blank text is no number or boolean either. `required` has said so already. */
  private blankText(stage: Stage): string {
    const typeRule = this.field.strict && stage.checks.find(({ rule }) => rule.cast);
    if (!typeRule || stage.checks.some(requiresValue)) return '';
    const isJsonText = `typeof ${this.at.value} === "string" && !${this.report.inForm}`;
    return guarded(
      [isJsonText, stage.bail && this.passed],
      this.failure(stage, this.fieldRule(stage, typeRule.name, typeRule)),
    );
  }

  private test(check: BoundRule, value: string, args: string): string {
    const { source } = this;
    const { rule, params } = check;
    const test =
      this.isShared && !needsContext(check) && fieldsReadBy(check).length === 0
        ? readOnce(source, [(one) => rule.test?.(one, params, NO_CONTEXT)], value)
        : `${source.constant(rule.test)}(${value}, ${args})`;
    const strict = this.field.strict && strictTestOf(rule);
    return strict ? `(${test} && (${source.constant(strict)}(${value}, ${args}) || ${this.report.inForm}))` : test;
  }

  private read(readings: readonly Reading[], value: string): string {
    return (this.isShared ? readOnce : read)(this.source, readings, value);
  }

  /** It is in `_ctx` or `_previous`, in the validator of an item, so many items may have this one value. */
  private get isShared(): boolean {
    return this.field.outside !== undefined && this.at.isRepeated();
  }

  /** Invisible text and empty rich text fail `required`. They skip no rule, or they would pass for an e-mail address. */
  private showsNothing(stage: Stage): string {
    const required = stage.checks.filter(requiresValue);
    if (required.length === 0) return '';
    const isNoList = wantsOtherThanList(stage.checks) && `!Array.isArray(${this.at.value})`;
    return guarded([isNoList], this.early(stage, required, false));
  }

  private given(stage: Stage, checks: readonly BoundRule[]): string {
    return this.early(stage, checks, false) + this.impliedType(stage) + this.late(stage, checks);
  }

  private early(stage: Stage, checks: readonly BoundRule[], blank: boolean): string {
    const { source, seen } = this;
    let code = '';
    for (const check of checks.filter(({ rule }) => !runsLast(rule))) {
      const { rule } = check;
      if (this.usual?.passed.has(check)) {
        if (rule.cast) this.caster = rule;
        continue;
      }
      const fieldRule = this.fieldRule(stage, check.name, check);
      const args = this.args(check, rule.castsOthers ? this.caster : undefined);
      const linked = check.paths?.filter(({ typing, previous }) => typing?.isLinked && !previous) ?? [];
      const paths = linked.length > 0 ? `, ${source.constant(linked)}` : '';
      const context = needsContext(check) ? `, run.ruleContext(${this.at.path}, ${this.at.ancestor(1)}${paths})` : '';
      const cast = rule.cast ? ` else ${seen} = ${this.read([rule.cast], seen)};` : '';
      // What takes the shortcut has its JSON type, and so needs no cast.
      const shown = this.shown(check);
      const shortcut = shown.includes(seen) && codeOf(shortcutsOf(source, check, seen));
      const passes = shown.map((value) => this.test(check, value, args + context)).join(' || ');
      const statement = rule.async
        ? `${runOf(stage.tier)}.defer(${fieldRule}, ${this.at.path}, ${seen}, ${args}${context});`
        : `${shortcut ? `if (!(${shortcut})) ` : ''}if (!(${passes})) ${this.failure(stage, fieldRule)}${cast}`;
      const needsValue = (check.ifPresent || (blank && !takesAbsent(check))) && `${this.at.value} !== undefined`;
      const needsText = blank && !takesNull(check) && isNotNull(this.at.value);
      code += guarded([needsValue, needsText, stage.bail && this.passed], statement);
      if (rule.cast) this.caster = rule;
    }
    return code;
  }

  /** The forms of the value in which it may pass a rule. One about its text sees it uncast, and as the output has it. */
  private shown({ rule, params }: BoundRule): string[] {
    const { seen, at } = this;
    if (!this.caster) return [seen];
    if (rule.alternatives?.(params).some((one) => readsText(one.rule))) return [at.value, seen];
    if (!readsText(rule)) return [seen];
    return this.field.cast ? [at.value, seen] : [at.value];
  }

  /** A parent of the wrong type fails even if only its children have rules. */
  private impliedType(stage: Stage): string {
    const { shape } = this.field;
    if (!shape || shape.tier !== stage.tier || !impliesType(this.field) || shape.type === this.usual?.type) return '';
    const { value } = this.at;
    const failure = this.failure(stage, this.fieldRule(stage, shape.type));
    return guarded([`!${fits(shape, value)}`, `${value} !== undefined`, stage.bail && this.passed], failure);
  }

  private late(stage: Stage, checks: readonly BoundRule[]): string {
    // The database is asked about the value that the controller will get.
    const value = this.field.cast ? this.seen : this.at.value;
    return checks
      .filter(({ rule }) => runsLast(rule))
      .map((check) =>
        guarded([this.passed, check.ifPresent && `${value} !== undefined`], this.deferral(stage, check, value)),
      )
      .join('');
  }

  /** An update that sends only the scope can still collide, through the value that is stored. */
  private movedScope(stage: Stage): string {
    return stage.checks
      .filter((check) => check.rule.lookup === 'others' && fieldsReadBy(check).length > 0)
      .map((check) => {
        const sent = fieldsReadBy(check).map((other) => `${this.at.read(other)} !== undefined`);
        return guarded(
          [`${this.at.value} === undefined`, `(${sent.join(' || ')})`],
          this.deferral(stage, check, 'undefined'),
        );
      })
      .join('');
  }

  /** `nullable` does not spare a total, which is about the whole record: a span whose end is null is open. */
  private nulledTotals(stage: Stage): string {
    const totals = stage.nullable ? stage.checks.filter((check) => check.rule.lookup && lookupOf(check).total) : [];
    return totals
      .map((check) => guarded([`!(${isNotNull(this.at.value)})`], this.deferral(stage, check, 'null')))
      .join('');
  }

  private deferral(stage: Stage, check: BoundRule, value: string): string {
    return `${runOf(stage.tier)}.defer(${this.fieldRule(stage, check.name, check)}, ${this.at.path}, ${value}, ${this.args(check)});`;
  }

  private fieldRule({ bail, tier }: Stage, name: string, check?: BoundRule): string {
    const field = hasStanding(this.field) ? this.field : undefined;
    return this.source.constant(new FieldRule(name, { check, tier, bail, label: this.field.label, field }));
  }

  private failure({ tier }: Stage, fieldRule: string): string {
    return this.report.fail(tier, [fieldRule, this.at.path, this.seen], this.passed && `${this.passed} = false;`);
  }

  private args(check: BoundRule, caster?: Rule): string {
    const { source, at } = this;
    const alike = caster && castIfPasses(caster);
    // A lookup's scope is compared with what is stored, which is cast only if the output is.
    const isTyped = !runsLast(check.rule) || this.field.cast;
    return argumentsOf(source, check, at, (path) => {
      const casts = [isTyped ? path.cast : undefined, alike];
      const named = runsLast(check.rule) ? undefined : this.besideLink(path, casts);
      return named ? read(source, [path.summarize], named) : otherField(source, path, at, [...casts, path.summarize]);
    });
  }

  /** A link has one name, whereas the request may know its target by the `id` or by the `documentId`. */
  private besideLink(path: FieldPath, casts: readonly Reading[]): string | undefined {
    const { source, field, at } = this;
    if (path.from === 'context' && field.typing?.isLink)
      return `${source.constant(asLinkName)}(${at.ownHolderAndKey}, ${otherField(source, path, at, casts)})`;
    if (field.outside !== 'context' || !path.typing?.isLink || path.previous) return undefined;
    return `${source.constant(linkAs)}(${at.holderAndKey(path)}, ${this.seen})`;
  }
}

/** `required` and `present` hold for any value that is not blank, but for what `showsNothing` has asked about. */
const judgesGiven = ({ rule }: BoundRule): boolean => rule.blanks !== 'required';

function guarded(conditions: readonly (string | false | undefined)[], statement: string): string {
  const needed = conditions.filter(Boolean);
  return needed.length > 0 ? `if (${needed.join(' && ')}) { ${statement} }\n` : `${statement}\n`;
}
