import type { Field } from '../../language/plan';
import { judgesChange, runsLast, takesAbsent } from '../../language/rule';
import { stagesOf } from '../../language/tiers';
import { fits, isLiteral } from './access';
import type { Cursor } from './cursor';
import { TO_RUN, type Reporting } from './report';
import { RuleCalls, type Variables } from './rule-calls';
import type { Source } from './source';
import { usualOf, type Usual } from './usual';

/**
 * Writes the checks of one field, whose value is in the cursor's variable. A usual value is tested in place. Any other goes to
 * a function of its own, so that the code of an object stays small enough for V8 to inline.
 */
export class FieldEmitter implements Variables {
  readonly seen: string;
  readonly passed: string | undefined;
  /** In a predicate, the calls to rules. They cost the most, and so come after all that may end it sooner. */
  last = '';

  constructor(
    private readonly source: Source,
    private readonly field: Field,
    private readonly at: Cursor,
    private readonly report: Reporting,
  ) {
    this.seen = field.checks.some(({ rule }) => rule.cast) ? source.name('c') : at.value;
    const needsVerdict = stagesOf(field).some(({ bail }) => bail) || field.checks.some(({ rule }) => runsLast(rule));
    this.passed = needsVerdict ? source.name('ok') : undefined;
  }

  /** `children` is the code for a value of the shape's type. */
  emit(children: string, isItem: boolean): string {
    const { source, field, at, report, seen } = this;
    const start = seen === at.value ? '' : `let ${seen} = ${at.value};\n`;
    const usual = stagesOf(field).length > 0 ? usualOf(source, field, at.value) : undefined;
    if (!usual) return start + this.calls(isItem) + this.below(children);
    if (report.giveUp) return start + this.inPredicate(usual, report.giveUp, children, isItem);
    const test = [...usual.isThere, ...usual.passes].join(' && ');
    return `${start}if (${test}) {\n${this.calls(isItem, usual)}} else {\n${this.unusual(isItem)}}\n${this.below(children)}`;
  }

  /** A value that misses a shortcut nearly always fails, so a predicate gives it up. V8 does best with a loop that makes no call. */
  private inPredicate(usual: Usual, giveUp: string, children: string, isItem: boolean): string {
    const calls = this.calls(isItem, usual);
    const flag = this.source.name('usual');
    if (calls) this.last = `if (${flag}) {\n${calls}}\n`;
    const shortcuts = usual.passes.length > 0 ? `if (!(${usual.passes.join(' && ')})) ${giveUp}\n` : '';
    const isObject = usual.type === 'object' && this.field.shape?.type === 'object';
    return (
      (calls && `let ${flag} = false;\n`) +
      `if (${usual.isThere.join(' && ')}) {\n${shortcuts}${calls && `${flag} = true;\n`}${isObject ? children : ''}} ` +
      `else {\n${this.unusual(isItem)}${isObject ? this.below(giveUp) : ''}}\n` +
      (isObject ? '' : this.below(children))
    );
  }

  /** A predicate reads an object's fields without asking whose they are, and so enters only a literal. */
  private below(children: string): string {
    const { source, at, report } = this;
    const { shape } = this.field;
    if (!shape) return '';
    const guard =
      report.giveUp && shape.type === 'object' ? `if (!(${isLiteral(source, at.value)})) ${report.giveUp}\n` : '';
    return `if (${fits(shape, at.value)}) {\n${guard}${children}}\n`;
  }

  private unusual(isItem: boolean): string {
    const { source, field, at, report, seen } = this;
    const variables = new Set([...report.state, ...at.variables, seen]);
    const call = `${source.name('unusual')}(${[...variables].join(', ')})`;
    // Only a pass has a use for the value that the rules have cast.
    const givesCast = report === TO_RUN && seen !== at.value;
    source.declare(`function ${call} {\n${this.calls(isItem)}${givesCast ? `return ${seen};\n` : ''}}`);
    const mindsAbsent =
      isItem || field.checks.some((check) => takesAbsent(check) || judgesChange(check) || runsLast(check.rule));
    return (
      (mindsAbsent ? '' : `if (${at.value} !== undefined) `) + (givesCast ? `${seen} = ${call};\n` : report.step(call))
    );
  }

  private calls(isItem: boolean, usual?: Usual): string {
    return new RuleCalls(this.source, this.field, this.at, this.report, this, usual).emit(isItem);
  }
}
