import { fieldsReadBy } from '../../language/bind';
import type { BoundRule, Field, Shape } from '../../language/plan';
import type { Excluded } from '../exclusions';
import type { Run } from '../run';
import { fits, loop, readOwn } from './access';
import { argumentsOf } from './arguments';
import { Cursor } from './cursor';
import { shapesConcerned, Walk } from './walk';

/** Calls `found` with each field whose `exclude_when` or `exclude_unless` holds. */
export type Search = (value: unknown, run: Run, found: (keys: Excluded['keys']) => void) => void;

export const generateSearch = (root: Field, deepest: number): Search => new SearchEmitter(root, deepest).build();

class SearchEmitter extends Walk {
  private readonly concerned: ReadonlySet<Shape>;

  constructor(
    private readonly root: Field,
    deepest: number,
  ) {
    super(root, deepest, ['run', 'found']);
    this.concerned = shapesConcerned(root, ({ exclusions }) => exclusions.length > 0);
  }

  build(): Search {
    const below = this.below(this.root, Cursor.start(this.source, false));
    return this.source.evaluate(`function search(value, run, found) {\n${below}}`);
  }

  protected children(shape: Shape, at: Cursor): string {
    const { source } = this;
    const named = shape.fields.map((field) => {
      const child = at.into({ text: field.key });
      const code = this.field(field, child);
      return code && readOwn(source, at.value, [[child.value, field.key]]) + code;
    });
    const key = source.name('i');
    const item = at.into({ variable: key });
    const each = shape.each ? this.field(shape.each, item) : '';
    return (
      named.join('') +
      (each && loop(source, shape, at.value, key, `const ${item.value} = ${at.value}[${key}];\n${each}`))
    );
  }

  private field(field: Field, at: Cursor): string {
    const below = this.below(field, at);
    if (field.exclusions.length === 0) return below;
    // A confirmation goes with the field that it repeats, since nothing has judged it.
    const keys = field.confirmation ? [field.key, field.confirmation] : [field.key];
    const found = keys.map((key) => `found(${at.keysBeside(key)});\n`);
    return `if (${field.exclusions.map((rule) => this.holds(rule, at)).join(' || ')}) {\n${found.join('')}} else {\n${below}}\n`;
  }

  protected tooDeep = (): string => '';

  protected noCase = (): string => '';

  private below({ shape }: Field, at: Cursor): string {
    return shape && this.concerned.has(shape) ? `if (${fits(shape, at.value)}) {\n${this.visit(shape, at)}}\n` : '';
  }

  private holds(exclusion: BoundRule, at: Cursor): string {
    const holds = `${this.source.constant(exclusion.rule.excludes)}(${argumentsOf(this.source, exclusion, at)})`;
    const unsent = exclusion.ifOtherSent ? fieldsReadBy(exclusion).map((path) => at.isLeftOut(path)) : [];
    return `(${[...unsent.map((test) => `!${test}`), holds].join(' && ')})`;
  }
}
