import type { Part } from '../../language/definition';
import { fieldsUnder, type Shape } from '../../language/plan';
import { rankOf, refuses } from '../../language/tiers';
import { FieldRule } from '../field-rule';
import { LONGEST_KEY } from '../size-limits';
import type { Cursor } from './cursor';
import type { Reporting } from './report';
import type { Source } from './source';

/** Writes the checks that belong to an object or a list, and to none of its fields. */
export class ShapeChecks {
  constructor(
    private readonly source: Source,
    private readonly part: Part,
    private readonly report: Reporting,
  ) {}

  /** For a part that is of another type. */
  root({ type }: Shape): string {
    return this.report.fail(undefined, [this.source.constant(new FieldRule(type, { label: this.part })), '""']);
  }

  tooDeep(shape: Shape, at: Cursor): string {
    return refuses(shape) ? this.report.refuse('depth', at.path) : '';
  }

  /** For each key that `*` stands for. Rules that only warn must not refuse a request, whatever its keys. */
  longKey({ type, orObject, each }: Shape, key: string, at: Cursor): string {
    const fields = each && (type === 'object' || orObject) ? [each, ...fieldsUnder([each])] : [];
    const mayRefuse = fields.some(({ checks, shape }) => checks.some(refuses) || (shape && refuses(shape)));
    return mayRefuse ? this.ifLong(key, at) : '';
  }

  unknown({ unknown, known, tier }: Shape, at: Cursor): string {
    if (unknown !== 'reject') return '';
    const { source } = this;
    const key = source.name('i');
    const args = [source.constant(new FieldRule('unknown', { tier })), at.into({ variable: key }).path];
    const fail = this.report.fail(undefined, args, this.ifLong(key, at));
    return `for (const ${key} of Object.keys(${at.value})) if (!${source.constant(known)}.has(${key})) ${fail}\n`;
  }

  /** `["a"]` matches no case, yet a controller may read it as `a`. It fails here, unless a rule of its own will. */
  noCase({ fields, variants }: Shape, choice: Cursor): string {
    const tier = variants?.tier;
    const field = fields.find(({ key }) => key === variants?.by);
    const isJudged = field?.checks.some(
      (check) => rankOf(check.tier) <= rankOf(tier) && (check.rule.type !== undefined || check.rule.choices),
    );
    if (isJudged) return '';
    const rule = this.source.constant(new FieldRule('string', { label: field?.label, tier }));
    const fail = this.report.fail(tier, [rule, choice.path]);
    return `if (typeof ${choice.value} === "object" && ${choice.value} !== null) ${fail}\n`;
  }

  private ifLong(key: string, at: Cursor): string {
    return `if (${key}.length > ${LONGEST_KEY}) ${this.report.refuse('key', at.path)}\n`;
  }
}
