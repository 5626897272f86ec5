import { formatProblem, type Problem } from '../language/config-error';
import type { Definition } from '../language/definition';
import { Directory } from '../language/directory';
import { checkKnown, type Known } from '../language/known';
import { Linker } from '../language/link';
import type { Plan, Shape, Variant } from '../language/plan';
import { checkPlan } from '../language/plan-mistakes';
import { NOWHERE, Problems, type Spot } from '../language/problems';
import { readDefinition } from '../language/read-definition';
import type { Typing, Typings } from '../language/typing';
import { PlanLinter } from '../lint';
import { lintLocales } from '../lint/app';
import { lintEnforcedLookups, lintLookups } from '../lint/lookups';
import { lintParameters, type RouteFacts } from '../lint/routes';
import { checkModels, lookupsOf } from './models';
import { VARIANT_FLAGS, type Setup } from './options';
import { Program } from './program';

/** A validator as it was read from a file. */
export interface Written {
  /** Its dot path, and any other that leads to it. It takes each from the validators listed before it. */
  paths: readonly string[];
  value: unknown;
  spot: Spot;
}

/** Whether two variants are the same one. Their functions and arrays are compared by identity. */
const sameVariant = (a: Variant, b: Variant): boolean =>
  VARIANT_FLAGS.every((flag) => Boolean(a[flag]) === Boolean(b[flag])) &&
  a.without === b.without &&
  a.typing === b.typing &&
  a.hostQueryKeys === b.hostQueryKeys &&
  a.dropConfirmations === b.dropConfirmations;

/** A project's validators, all checked, and compiled as they are asked for. */
export class Workspace {
  /** Each validator without any variant, by its dot path. */
  readonly plans = new Map<string, Plan>();
  readonly directory: Directory;
  private readonly programs = new Map<Definition, { variant: Variant; program: Program }[]>();
  private readonly linter = new PlanLinter();
  /** The warnings that are in the log, once the host has asked for them. */
  private logged: Set<string> | undefined = undefined;

  /** Records every mistake in `problems`. Throw them before asking for a program. */
  constructor(
    written: readonly Written[],
    readonly setup: Setup,
    private readonly problems: Problems,
    /** They give the fields of an enforced validator their types. */
    private readonly typings?: Typings,
  ) {
    lintLocales(setup.messages, problems);
    const reading = { rules: setup.rules, problems };
    const definitions = new Map<string, Definition>();
    for (const { paths, value, spot } of written) {
      const definition = readDefinition(value, spot, reading, paths[0]);
      for (const path of paths) definitions.set(path, definition);
    }
    this.directory = new Directory(definitions);

    const linker = this.linker({}, problems);
    const checked = new Set<Shape>();
    for (const definition of this.directory.all()) {
      const plan = linker.plan(definition);
      checkPlan(plan, definition, problems, checked);
      this.linter.lint(plan);
      lintEnforcedLookups(plan, problems);
      this.plans.set(definition.id ?? '', plan);
    }
  }

  /** Resolves a dot path or an inline validator. `spot` is where it was written. Throws a `ConfigError`. */
  plan(source: unknown, variant: Variant = {}, spot: Spot = NOWHERE): Plan {
    return this.resolve(source, spot, (definition, problems) => {
      const plan = this.link(definition, variant, problems);
      // A content type's route tells what the validator alone does not: the attributes.
      if (variant.typing && Object.keys(variant).length === 1) this.linter.lint(plan);
      return plan;
    });
  }

  /** As `plan`, compiled. The program of a dot path is compiled once for each variant. */
  program(source: unknown, variant: Variant = {}, spot: Spot = NOWHERE): Program {
    return this.resolve(source, spot, (definition, problems) => {
      const compiled = this.programs.get(definition) ?? [];
      const known = compiled.find((entry) => sameVariant(entry.variant, variant));
      if (known) return known.program;

      const program = new Program(this.link(definition, variant, problems), this.setup, variant);
      if (definition.id !== undefined)
        this.programs.set(definition, [...compiled, { variant: { ...variant }, program }]);
      return program;
    });
  }

  /** Checks the lookups of every validator in a file against the store. */
  checkModels(problems: Problems): void {
    const lookups = [...this.plans.values()].flatMap(lookupsOf);
    checkModels(lookups, this.setup.store, problems);
    lintLookups(lookups, this.setup.store, problems);
  }

  /** Throws a `ConfigError` if the plan needs what its route does not know. `spot` is the route's. */
  checkRoute(plan: Plan, known: Known, spot: Spot): void {
    const problems = this.problems.apart();
    checkKnown(plan, known, spot, problems);
    problems.throwIfAny();
    if (this.logged) this.logWarnings();
  }

  /** Warns of what does not suit a plan's models, or this route. Mistakes are left to `checkModels`. */
  review(plan: Plan, route?: RouteFacts, store = this.setup.store): void {
    lintLookups(lookupsOf(plan), store, this.problems, route);
    if (route) lintParameters(plan, route, this.problems);
    if (this.logged) this.logWarnings();
  }

  /** Where the routes are not known: takes it that an API's validators are used on its content types. */
  presume(typingsIn: (api: string) => readonly Typing[]): void {
    if (!this.linter.hasWarnings) return;
    for (const definition of this.directory.all()) {
      const [kind, api = ''] = definition.id?.split('.') ?? [];
      for (const typing of kind === 'api' ? typingsIn(api) : [])
        this.linter.lint(this.linker({ typing }, new Problems()).plan(definition), true);
    }
  }

  /** Of the files, and of every inline validator that has been resolved. */
  get warnings(): Problem[] {
    this.linter.report(this.problems);
    return this.problems.warnings;
  }

  /** Logs each warning that is not in the log yet. From now on an inline validator logs its own as it is resolved. */
  logWarnings(): void {
    const logged = (this.logged ??= new Set());
    for (const line of this.warnings.map(formatProblem)) {
      if (!logged.has(line)) this.setup.warn(line);
      logged.add(line);
    }
  }

  private resolve<T>(source: unknown, spot: Spot, use: (definition: Definition, problems: Problems) => T): T {
    const problems = this.problems.apart();
    const definition =
      typeof source === 'string'
        ? this.directory.find({ target: source, spot }, problems)
        : readDefinition(source, spot, { rules: this.setup.rules, problems });
    if (!definition) problems.throwIfAny();
    const resolved = use(definition as Definition, problems);
    if (this.logged && typeof source !== 'string') this.logWarnings();
    return resolved;
  }

  private linker(variant: Variant, problems: Problems): Linker {
    const { rules, defaults } = this.setup;
    return new Linker(this.directory, { rules, problems, defaults }, variant, this.typings);
  }

  private link(definition: Definition, variant: Variant, problems: Problems): Plan {
    const link = (as: Variant): Plan => this.linker(as, problems).plan(definition);
    const plain = this.plans.get(definition.id ?? '') ?? link({ typing: variant.typing });
    // Checked without the variant, which must not hide a mistake.
    if (definition.id === undefined) checkPlan(plain, definition, problems);
    problems.throwIfAny();
    if (definition.id === undefined) this.linter.lint(plain);
    const { without, typing, hostQueryKeys } = variant;
    const changesPlan =
      VARIANT_FLAGS.some((flag) => variant[flag]) ||
      without ||
      (typing && typing !== plain.body.typing) ||
      (hostQueryKeys && plain.query);
    return changesPlan ? link(variant) : plain;
  }
}
