import type { Part } from '../../language/definition';
import { fieldsUnder, type Shape } from '../../language/plan';
import { rankOf, refuses } from '../../language/tiers';
import { FieldRule } from '../field-rule';
import { LONGEST_KEY } from '../size-limits';
import type { Cursor } from './cursor';
import { runOf } from './field';
import type { Source } from './source';

/** Writes the checks that belong to an object or a list, and to none of its fields. */
export class ShapeChecks {
  constructor(
    private readonly source: Source,
    private readonly part: Part,
  ) {}

  /** For a part that is of another type. */
  root({ type }: Shape): string {
    return `run.fail(${this.source.constant(new FieldRule(type, { label: this.part }))}, "");\n`;
  }

  tooDeep(shape: Shape, at: Cursor): string {
    return refuses(shape) ? `run.refuse("depth", ${at.path});\n` : '';
  }

  /** For each key that `*` stands for. Rules that only warn must not refuse a request, whatever its keys. */
  longKey({ type, orObject, each }: Shape, key: string, at: Cursor): string {
    const fields = each && (type === 'object' || orObject) ? [each, ...fieldsUnder([each])] : [];
    const mayRefuse = fields.some(({ checks, shape }) => checks.some(refuses) || (shape && refuses(shape)));
    return mayRefuse ? `if (${key}.length > ${LONGEST_KEY}) run.refuse("key", ${at.path});\n` : '';
  }

  unknown({ unknown, known, tier }: Shape, at: Cursor): string {
    if (unknown !== 'reject') return '';
    const { source } = this;
    const key = source.name('i');
    const fail = `run.fail(${source.constant(new FieldRule('unknown', { tier }))}, ${at.into({ variable: key }).path})`;
    const isLong = `!${source.constant(known)}.has(${key}) && ${fail} && ${key}.length > ${LONGEST_KEY}`;
    return `for (const ${key} of Object.keys(${at.value})) if (${isLong}) run.refuse("key", ${at.path});\n`;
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
    return `if (typeof ${choice.value} === "object" && ${choice.value} !== null) ${runOf(tier)}.fail(${rule}, ${choice.path});\n`;
  }
}
