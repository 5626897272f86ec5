/** The code for the changes that come before the check. */
import { expectsList, type BoundRule, type Field, type Shape } from '../../language/plan';
import { needsContext, takesAbsent, takesNull } from '../../language/rule';
import { own } from '../../language/values';
import { withValue } from '../copies';
import { expectsBoolean, isBlankText, sharesTransforms, withAlias, withNulls } from '../transform';
import type { Cursor } from './cursor';
import { literal, type Source } from './source';

/** How a part travelled. In a `form` and outside the body, a lone value may stand for a list. */
export type Medium = 'json' | 'form' | 'text';

/** The code for the host's `CleaningHooks`, in a pass that is generated to ask them. */
export const HOOKS = 'run.context.cleaningHooks';

export const skips = (source: Source, step: BoundRule, field: Field, keys: string, sent: string): string =>
  `${HOOKS}.skips(${source.constant(step)}, ${source.constant(field)}, ${keys}, ${sent})`;

export class TransformEmitter {
  constructor(
    private readonly source: Source,
    private readonly medium: Medium,
    private readonly asksHooks: boolean,
  ) {}

  /** Replaces the object in `holder` by one with its aliases renamed, and its keys that have no rules changed. */
  siblings(shape: Shape, holder: string, at: Cursor): string {
    const { source } = this;
    if (shape.type === 'array') return '';
    const steps = shape.fields.map((field) => {
      const alias = `${holder} = ${source.constant(withAlias)}(${holder}, ${source.constant(field)});\n`;
      return (field.aliases.length > 0 ? alias : '') + this.confirmation(field, shape, holder, at);
    });
    const spared = shape.nullsBlankExcept;
    const hooks = this.asksHooks ? `, ${HOOKS}, ${at.keysHere}` : '';
    if (spared)
      steps.push(`${holder} = ${source.constant(withNulls)}(${holder}, ${source.constant(spared)}${hooks});\n`);
    return steps.join('');
  }

  /** Changes the cursor's variable. `parent` is what a custom transform is shown of its holder. */
  value(field: Field, at: Cursor, parent: string): string {
    const { value } = at;
    const isFree = this.asksHooks ? ` && !${HOOKS}.keepsBlank(${at.keysHere}, ${value})` : '';
    const nulling = field.nullsBlank
      ? `if (${this.source.constant(isBlankText)}(${value})${isFree}) ${value} = null;\n`
      : '';
    return this.steps(field, at, parent) + nulling + this.formValue(field, value);
  }

  private confirmation(field: Field, shape: Shape, holder: string, at: Cursor): string {
    const { source } = this;
    const key = field.confirmation;
    if (key === undefined || !sharesTransforms(field, shape)) return '';
    const repeated = at.into({ text: key });
    const { value } = repeated;
    return (
      `let ${value} = ${source.constant(own)}(${holder}, ${literal(key)});\n` +
      `if (${value} !== undefined) {\n${this.steps(field, repeated, holder, repeated.keysBeside(field.key))}` +
      `${holder} = ${source.constant(withValue)}(${holder}, ${literal(key)}, ${value});\n}\n`
    );
  }

  /** The hooks are told the keys of `field` for its confirmation too, so that the two are skipped alike. */
  private steps(field: Field, at: Cursor, parent: string, keys = at.keysHere): string {
    const { source, asksHooks } = this;
    const { value } = at;
    const sent = source.name('sent');
    const step = (bound: BoundRule): string => {
      const { rule, params, ifPresent } = bound;
      const getsAbsent = takesAbsent(bound) && !field.sometimes && !ifPresent;
      const getsNull = takesNull(bound) && !field.nullable;
      const needs = [
        !getsAbsent && `${value} !== undefined`,
        !getsNull && `${value} !== null`,
        asksHooks && `!${skips(source, bound, field, keys, sent)}`,
      ].filter(Boolean);
      // `?page=`, or a space, is how a form leaves a parameter out.
      const given =
        this.medium === 'text' && rule.change === 'absent'
          ? `${source.constant(isBlankText)}(${value}) ? undefined : ${value}`
          : value;
      const context = needsContext(bound) ? `, run.ruleContext(${at.path}, ${parent})` : '';
      const change = `${value} = ${source.constant(rule.transform)}(${given}, ${source.constant(params)}${context});\n`;
      return needs.length > 0 ? `if (${needs.join(' && ')}) ${change}` : change;
    };
    const steps = field.transforms.map(step).join('');
    return steps && asksHooks ? `const ${sent} = ${value};\n${steps}` : steps;
  }

  private formValue(field: Field, value: string): string {
    if (this.medium === 'json') return '';
    const isLone =
      this.medium === 'form'
        ? `run.context.mayBeList(${value})`
        : `typeof ${value} === "string" && ${value}.trim() !== ""`;
    if (expectsList(field)) return `if (${isLone}) ${value} = [${value}];\n`;
    // A ticked checkbox sends `on`, which no host reads as a boolean.
    return expectsBoolean(field) ? `if (${value} === "on" && ${isLone}) ${value} = "true";\n` : '';
  }
}
