import type { Part } from '../language/definition';
import { expectsList, hasTransforms, type Field, type Shape } from '../language/plan';
import { isBlank } from '../language/values';
import { generate, type Traversal } from './generate/traversal';
import { changesOutput, finishing } from './output';
import { Rewriter, shapesConcerned, type Change } from './rewrite';
import type { Run } from './run';
import { expectsBoolean, transformation } from './transform';

export const isFormValue = (value: unknown): boolean => typeof value === 'string' && !isBlank(value);

/** The three steps of one part of a request: transform, check, finish. A step with nothing to do costs nothing. */
export class CompiledPart {
  readonly check: Traversal;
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

  finish(value: unknown): unknown {
    return this.finished.size === 0 ? value : this.rewrite(this.finishing, this.finished, value);
  }

  private rewrite(change: Change, shapes: Set<Shape>, value: unknown): unknown {
    return new Rewriter(change, shapes, this.deepest).inside(this.root, value);
  }
}
