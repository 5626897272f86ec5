import type { Part } from '../language/definition';
import { expectsList, fieldsUnder, hasTransforms, type Field } from '../language/plan';
import { isBlank } from '../language/values';
import { lengthOf, settleExclusions, withoutExcluded, type Excluded } from './exclusions';
import { generatePass, type Pass, type Steps } from './generate/pass';
import { generateSearch, type Search } from './generate/search';
import type { Medium } from './generate/transforms';
import { shapesConcerned } from './generate/walk';
import { changesOutput } from './output';
import type { Run } from './run';
import { expectsBoolean } from './transform';

export const isFormValue = (value: unknown): boolean => typeof value === 'string' && !isBlank(value);

export const changesInForm = (field: Field): boolean =>
  hasTransforms(field) || expectsList(field) || expectsBoolean(field);

const unchanged: Pass = (value) => value;

/**
 * The steps of one part of a request: transform, exclude, check, finish. Each is generated when it is first needed, and
 * one with nothing to do costs nothing.
 */
export class CompiledPart {
  private readonly transformers: Partial<Record<Medium, Pass>> = {};
  /** The passes that ask a host's hooks. */
  private readonly asking: Partial<Record<Medium | 'finish', Pass>> = {};
  private wholePlain: Pass | undefined = undefined;
  private wholeForm: Pass | undefined = undefined;
  private checker: Pass | undefined = undefined;
  private finisher: Pass | undefined = undefined;
  private search: Search | undefined = undefined;
  /** The longest chain of conditions that there can be. */
  private readonly exclusions: number;

  constructor(
    private readonly root: Field,
    private readonly part: Part,
    private readonly deepest: number,
    private readonly dropConfirmations: boolean,
  ) {
    this.exclusions = fieldsUnder([root]).filter(({ exclusions }) => exclusions.length > 0).length;
  }

  transform(value: unknown, run: Run): unknown {
    const medium = this.mediumOf(run);
    const asksHooks = run.context.cleaningHooks !== undefined && this.part === 'body';
    const passes = asksHooks ? this.asking : this.transformers;
    return (passes[medium] ??= this.generate({ transform: this.transformStep(medium, asksHooks), asksHooks }))(
      value,
      run,
    );
  }

  exclude(sent: unknown, run: Run): unknown {
    if (this.exclusions === 0) return sent;
    run.excluded ??= new Map();
    const search = (this.search ??= generateSearch(this.root, this.deepest));
    const found = settleExclusions(sent, this.exclusions, (value) => {
      const fields: Excluded[] = [];
      if (!run.source) run.body = value;
      search(value, run, (keys) => {
        run.affordsPath(lengthOf(keys));
        fields.push({ source: run.source, keys });
      });
      return fields;
    });
    run.exclude(found);
    return withoutExcluded(sent, found, run.source);
  }

  check(value: unknown, run: Run): void {
    (this.checker ??= this.generate({ check: this.part }))(value, run);
  }

  finish(value: unknown, run: Run): unknown {
    const pass =
      run.context.cleaningHooks && this.part === 'body'
        ? (this.asking.finish ??= this.generate({ finish: this.finishStep(), asksHooks: true }))
        : (this.finisher ??= this.generate({ finish: this.finishStep() }));
    return pass(value, run);
  }

  /** All the steps as one, for a plan that `fitsOnePass`. Its output means nothing if the run has errors. */
  whole(value: unknown, run: Run): unknown {
    const pass = run.context.mayBeList
      ? (this.wholeForm ??= this.allSteps(run))
      : (this.wholePlain ??= this.allSteps(run));
    return pass(value, run);
  }

  private allSteps(run: Run): Pass {
    return this.generate({
      transform: this.transformStep(this.mediumOf(run)),
      check: this.part,
      finish: this.finishStep(),
    });
  }

  private mediumOf({ context }: Run): Medium {
    return this.part !== 'body' ? 'text' : context.mayBeList ? 'form' : 'json';
  }

  /** A host with hooks checks the record that the body leaves, so it `strips` keys before the check. */
  private transformStep(medium: Medium, strips = false): Steps['transform'] {
    const changes = medium === 'json' ? hasTransforms : changesInForm;
    const shapes = shapesConcerned(
      this.root,
      (field, { unknown }) => changes(field) || (strips && unknown === 'strip'),
    );
    return shapes.size > 0 ? { shapes, medium } : undefined;
  }

  private finishStep(): Steps['finish'] {
    const { root, dropConfirmations } = this;
    const shapes = shapesConcerned(root, (field, parent) => changesOutput(field, parent, dropConfirmations));
    return shapes.size > 0 ? { shapes, dropConfirmations } : undefined;
  }

  private generate(steps: Steps): Pass {
    return steps.transform || steps.check || steps.finish ? generatePass(this.root, this.deepest, steps) : unchanged;
  }
}
