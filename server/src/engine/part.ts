import type { Part } from '../language/definition';
import { expectsList, fieldsUnder, hasTransforms, type Field, type Shape } from '../language/plan';
import { isBlank } from '../language/values';
import { settleExclusions, withoutExcluded, type Excluded } from './exclusions';
import { generateSearch, type Search } from './generate/search';
import { generate, type Traversal } from './generate/traversal';
import { changesOutput, finishing } from './output';
import { Rewriter, shapesConcerned, type Change } from './rewrite';
import type { Run } from './run';
import { expectsBoolean, transformation } from './transform';

export const isFormValue = (value: unknown): boolean => typeof value === 'string' && !isBlank(value);

/** The steps of one part of a request: transform, exclude, check, finish. A step with nothing to do costs nothing. */
export class CompiledPart {
  readonly check: Traversal;
  private readonly search: Search | undefined;
  /** The longest chain of conditions that there can be. */
  private readonly exclusions: number;
  private readonly transformed: Set<Shape>;
  private readonly transformedInForm: Set<Shape>;
  private readonly finished: Set<Shape>;
  private readonly finishing: Change;

  constructor(
    private readonly root: Field,
    part: Part,
    private readonly deepest: number,
    dropConfirmations: boolean,
  ) {
    this.check = generate(root, part, deepest);
    this.exclusions = fieldsUnder([root]).filter(({ exclusions }) => exclusions.length > 0).length;
    this.search = this.exclusions > 0 ? generateSearch(root, deepest) : undefined;
    this.transformed = shapesConcerned(root, hasTransforms);
    this.transformedInForm = shapesConcerned(
      root,
      (field) => hasTransforms(field) || expectsList(field) || expectsBoolean(field),
    );
    this.finished = shapesConcerned(root, (field, parent) => changesOutput(field, parent, dropConfirmations));
    this.finishing = finishing(dropConfirmations);
  }

  transform(value: unknown, run: Run, mayBeList?: (value: unknown) => boolean): unknown {
    const shapes = mayBeList ? this.transformedInForm : this.transformed;
    return shapes.size === 0 ? value : this.rewrite(transformation(run, mayBeList), shapes, value);
  }

  exclude(sent: unknown, run: Run): unknown {
    const { search } = this;
    if (!search) return sent;
    const found = settleExclusions(sent, this.exclusions, (value) => {
      const fields: Excluded[] = [];
      if (!run.source) run.body = value;
      search(value, run, (keys) => fields.push({ source: run.source, keys }));
      return fields;
    });
    run.exclude(found);
    return withoutExcluded(sent, found, run.source);
  }

  finish(value: unknown): unknown {
    return this.finished.size === 0 ? value : this.rewrite(this.finishing, this.finished, value);
  }

  private rewrite(change: Change, shapes: Set<Shape>, value: unknown): unknown {
    return new Rewriter(change, shapes, this.deepest).inside(this.root, value);
  }
}
