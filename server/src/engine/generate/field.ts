import { fieldsReadBy } from '../../language/bind';
import { FieldPath } from '../../language/field-path';
import type { BoundRule, Field, Shape } from '../../language/plan';
import { castIfPasses, isNumeric, runsLast, type Rule } from '../../language/rule';
import { Site } from '../site';
import type { Cursor } from './cursor';
import type { Source } from './source';

export const hasType = (type: Shape['type'], value: string): string =>
  type === 'array'
    ? `Array.isArray(${value})`
    : `(typeof ${value} === "object" && ${value} !== null && !Array.isArray(${value}))`;

/** `isBlank`, spelt out so that it costs no call. Text that starts with a visible ASCII character needs no trim. */
const isBlank = (value: string): string =>
  `typeof ${value} === "string" ` +
  `? ${value}.length === 0 || ((${value}.charCodeAt(0) - 33 >>> 0) > 93 && ${value}.trim() === "") ` +
  `: ${value} === undefined || ${value} === null`;

/** Writes the checks of one field, whose value is in the cursor's variable. */
export class FieldEmitter {
  /** The variable that holds the value as later rules see it. */
  private readonly seen: string;
  /** The variable that is true until a rule fails, if any rule needs to know. */
  private readonly passed: string | undefined;

  constructor(
    private readonly source: Source,
    private readonly field: Field,
    private readonly at: Cursor,
  ) {
    this.seen = field.checks.some(({ rule }) => rule.cast) ? source.name('c') : at.value;
    this.passed = field.bail || field.checks.some(({ rule }) => runsLast(rule)) ? source.name('ok') : undefined;
  }

  /** `children` is the code for a value of the shape's type. An array's item is never skipped for being blank. */
  emit(children: string, isItem: boolean): string {
    const { field, seen, passed } = this;
    const { value } = this.at;
    const skips = [field.sometimes && `${value} === undefined`, field.nullable && `${value} === null`].filter(Boolean);
    const variables = (seen === value ? '' : `let ${seen} = ${value};\n`) + (passed ? `let ${passed} = true;\n` : '');
    const body = isItem
      ? this.given(field.checks, children)
      : `if (${this.blankTest()}) {\n${this.blank()}} else {\n${this.given(field.checks.filter(judgesGiven), children)}}\n`;
    return (
      (skips.length > 0 ? `if (!(${skips.join(' || ')})) {\n${variables}${body}}\n` : variables + body) +
      this.movedScope()
    );
  }

  /** Testing first for the type that the field expects settles nearly every value at once. */
  private blankTest(): string {
    const { value } = this.at;
    return this.field.checks.some(({ rule }) => isNumeric(rule))
      ? `typeof ${value} !== "number" && (${isBlank(value)})`
      : isBlank(value);
  }

  private blank(): string {
    const checks = this.field.checks.filter(judgesBlank);
    return this.early(checks, true) + this.late(checks);
  }

  private given(checks: readonly BoundRule[], children: string): string {
    const { shape } = this.field;
    if (!shape) return this.early(checks, false) + this.late(checks);
    const fits = this.source.name('fits');
    return (
      `${this.early(checks, false)}const ${fits} = ${hasType(shape.type, this.at.value)};\n` +
      `${this.impliedType(shape, fits)}${this.late(checks)}if (${fits}) {\n${children}}\n`
    );
  }

  private early(checks: readonly BoundRule[], blank: boolean): string {
    const { source, seen } = this;
    let code = '';
    let caster: Rule | undefined;
    for (const check of checks.filter(({ rule }) => !runsLast(rule))) {
      const { rule } = check;
      const site = this.site(check);
      const args = this.args(check, rule.castsOthers ? caster : undefined);
      const context = rule.contextual ? `, run.ruleContext(${this.at.path}, ${this.at.ancestor(1)})` : '';
      const cast = rule.cast ? ` else ${seen} = ${source.constant(rule.cast)}(${seen});` : '';
      const statement = rule.async
        ? `run.defer(${site}, ${this.at.path}, ${seen}, ${args}${context});`
        : `if (!${source.constant(rule.test)}(${seen}, ${args}${context})) ${this.failure(site)}${cast}`;
      const needsValue = check.ifPresent || (blank && !rule.presence);
      code += guarded([needsValue && `${this.at.value} !== undefined`, this.field.bail && this.passed], statement);
      if (rule.cast) caster = rule;
    }
    return code;
  }

  /** A parent of the wrong type fails even if only its children have rules. */
  private impliedType(shape: Shape, fits: string): string {
    const { checks, bail } = this.field;
    if (checks.some(({ rule }) => rule.type === shape.type)) return '';
    const { value } = this.at;
    const site = this.source.constant(new Site(shape.type, this.field));
    return guarded([`!${fits}`, `${value} !== undefined`, bail && this.passed], this.failure(site));
  }

  private late(checks: readonly BoundRule[]): string {
    // The database is asked about the value that the controller will get.
    const value = this.field.cast ? this.seen : this.at.value;
    return checks
      .filter(({ rule }) => runsLast(rule))
      .map((check) => guarded([this.passed, check.ifPresent && `${value} !== undefined`], this.deferral(check, value)))
      .join('');
  }

  /** An update that sends only the scope can still collide, through the value that is stored. */
  private movedScope(): string {
    return this.field.checks
      .filter((check) => check.rule.lookup === 'others' && fieldsReadBy(check).length > 0)
      .map((check) => {
        const sent = fieldsReadBy(check).map((other) => `${this.at.read(other)} !== undefined`);
        return guarded([`${this.at.value} === undefined`, `(${sent.join(' || ')})`], this.deferral(check, 'undefined'));
      })
      .join('');
  }

  private deferral(check: BoundRule, value: string): string {
    return `run.defer(${this.site(check)}, ${this.at.path}, ${value}, ${this.args(check)});`;
  }

  private site(check: BoundRule): string {
    return this.source.constant(new Site(check.name, this.field, check));
  }

  private failure(site: string): string {
    const fail = `run.fail(${site}, ${this.at.path}, ${this.seen})`;
    return this.passed ? `{ if (${fail}) ${this.passed} = false; }` : `{ ${fail}; }`;
  }

  private args(check: BoundRule, caster?: Rule): string {
    const { source } = this;
    if (fieldsReadBy(check).length === 0) return source.constant(check.params);
    const alike = caster ? source.constant(castIfPasses(caster)) : '';
    // A lookup's scope is compared with what is stored, which is cast only if the output is.
    const isTyped = !runsLast(check.rule) || this.field.cast;
    const typed = ({ cast }: FieldPath): string => (cast && isTyped ? source.constant(cast) : '');
    const args = (check.params as unknown[]).map((param) =>
      param instanceof FieldPath ? `${alike}(${typed(param)}(${this.at.read(param)}))` : source.constant(param),
    );
    return `[${args.join(', ')}]`;
  }
}

export const judgesBlank = ({ rule, params }: BoundRule): boolean =>
  rule.password ? !(params as { mayBeBlank: boolean }).mayBeBlank : Boolean(rule.presence || rule.skipsOnlyAbsent);

/** `required` and `present` hold for any value that is not blank. */
const judgesGiven = ({ rule }: BoundRule): boolean => rule.demands !== 'always';

function guarded(conditions: readonly (string | false | undefined)[], statement: string): string {
  const needed = conditions.filter(Boolean);
  return needed.length > 0 ? `if (${needed.join(' && ')}) { ${statement} }\n` : `${statement}\n`;
}
