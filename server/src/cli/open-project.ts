import type { Workspace } from '../engine/workspace';
import { ConfigError } from '../language/config-error';
import type { Plan } from '../language/plan';
import { Problems } from '../language/problems';
import { hasValidators, openWorkspace } from '../loader/validator-files';
import { WrongCall, type Call } from './command';
import { foldersOf, NO_VALIDATORS, strapiMajorOf } from './project';
import { readModels } from './schema-files';

/** Throws a `ConfigError` if the validators have a mistake. */
export function openProject({ root, setup }: Call): Workspace {
  const folders = foldersOf(root);
  if (!hasValidators(folders, setup)) throw new WrongCall(NO_VALIDATORS);
  const problems = new Problems();
  // A mistake in a schema file is for `check` and Strapi to report.
  const models = readModels(root, folders, strapiMajorOf(root), new Problems());
  const workspace = openWorkspace(folders, setup, problems, models?.typings);
  problems.throwIfAny();
  return workspace;
}

/** For a dot path from the command line, where a wrong one is no fault of the project's. */
export function planAt(workspace: Workspace, path: string): Plan {
  try {
    return workspace.plan(path);
  } catch (error) {
    throw error instanceof ConfigError ? new WrongCall(error.message) : error;
  }
}
