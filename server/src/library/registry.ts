import { EventEmitter } from 'events';
import { readFlags, readOptions, variantOf, type Options } from '../engine/options';
import type { Workspace } from '../engine/workspace';
import type { VariantFlags } from '../language/plan';
import { Problems } from '../language/problems';
import { projectFolders } from '../loader/folders';
import { openWorkspace } from '../loader/validator-files';
import { remember } from './origins';
import type { InputOf, Listed, Naming, OutputOf, ValidatorPath } from './paths';
import { validatorOf, type Validator } from './validator';

/** The validators of one project, by dot path. */
export interface Registry<Name extends string = never> {
  /** Throws a `ConfigError` for an unknown path. */
  get<Path extends ValidatorPath | Name, Flags extends VariantFlags = Record<never, never>>(
    path: Path,
    flags?: Flags,
  ): Validator<OutputOf<Path, Flags>, InputOf<Path, Flags>>;
  /** Every dot path, sorted. */
  list(): (ValidatorPath | Name)[];
  /** Reads the files again. If they have a mistake it throws a `ConfigError`, and the old validators stay. */
  reload(): void;
  /** `reload` is emitted once `get` gives the new validators. */
  on(event: 'reload', listener: () => void): this;
  off(event: 'reload', listener: () => void): this;
}

/** Reads and checks every `validators.json` of a project. Throws a `ConfigError` with every mistake in them. */
export function loadValidators<Name extends string = never>(
  projectRoot: string,
  options: Options & Naming<Name> = {},
): Registry<Listed<Name>> {
  const load = (): Workspace => {
    const problems = new Problems();
    const loaded = openWorkspace(projectFolders(projectRoot), readOptions(options), problems);
    if (options.store) loaded.checkModels(problems);
    problems.throwIfAny();
    loaded.logWarnings();
    return loaded;
  };

  let workspace = load();
  const events = new EventEmitter();
  return Object.assign(events, {
    get<Output, Input>(source: string, given: VariantFlags = {}) {
      const flags = variantOf(options, readFlags(given));
      return remember(validatorOf<Output, Input>(workspace.program(source, flags)), { workspace, source, flags });
    },
    list: () => [...workspace.plans.keys()].sort(),
    reload() {
      workspace = load();
      events.emit('reload');
    },
  });
}
