import type { Part } from '../../language/definition';
import type { Field, Shape } from '../../language/plan';
import { rankOf, refuses } from '../../language/tiers';
import type { Run } from '../run';
import { Site } from '../site';
import { Cursor } from './cursor';
import { FieldEmitter, runOf } from './field';
import { fits, Walk } from './walk';

/** Checks one part of a request, and reports to `run`. */
export type Traversal = (value: unknown, run: Run) => void;

/**
 * Generates the walk over a part: property reads, loops, and one call site for each rule, which V8 can then inline.
 * What a rule means is never generated.
 */
export function generate(root: Field, part: Part, deepest: number): Traversal {
  return new TraversalEmitter(root, deepest, 'run').build(root.shape as Shape, part);
}

class TraversalEmitter extends Walk {
  build(shape: Shape, part: Part): Traversal {
    const { source } = this;
    const site = source.constant(new Site(shape.type, { label: part }));
    const children = this.shape(shape, Cursor.start(source, false));
    return source.evaluate(
      `function check(value, run) {\nif (${fits(shape, 'value')}) {\n${children}} else run.fail(${site}, "");\n}`,
    );
  }

  protected field(field: Field, at: Cursor, isItem: boolean): string {
    const code = new FieldEmitter(this.source, field, at).emit(field.shape ? this.shape(field.shape, at) : '', isItem);
    if (field.exclusions.length === 0) return code;
    return `if (${at.value} !== undefined || !run.excludes(${at.path})) {\n${code}}\n`;
  }

  protected tooDeep(shape: Shape, at: Cursor): string {
    return refuses(shape) ? `run.refuse("depth", ${at.path});\n` : '';
  }

  protected after({ unknown, known, tier }: Shape, at: Cursor): string {
    if (unknown !== 'reject') return '';
    const { source } = this;
    const key = source.name('i');
    const fail = `run.fail(${source.constant(new Site('unknown', { tier }))}, ${at.into({ variable: key }).path});`;
    return `for (const ${key} of Object.keys(${at.value})) if (!${source.constant(known)}.has(${key})) ${fail}\n`;
  }

  /** `["a"]` matches no case, yet a controller may read it as `a`. It fails here, unless a rule of its own will. */
  protected noCase({ fields, variants }: Shape, choice: Cursor): string {
    const tier = variants?.tier;
    const field = fields.find(({ key }) => key === variants?.by);
    const isJudged = field?.checks.some(
      (check) => rankOf(check.tier) <= rankOf(tier) && (check.rule.type !== undefined || check.name === 'in'),
    );
    if (isJudged) return '';
    const site = this.source.constant(new Site('string', { label: field?.label, tier }));
    return `if (typeof ${choice.value} === "object" && ${choice.value} !== null) ${runOf(tier)}.fail(${site}, ${choice.path});\n`;
  }
}
