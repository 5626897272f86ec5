import { existsSync, readdirSync, statSync } from 'fs';
import { join } from 'path';
import type { Workspace } from '../engine/workspace';
import { ConfigError } from '../language/config-error';
import type { Plan } from '../language/plan';
import { Problems } from '../language/problems';
import { own } from '../language/values';
import { findPackage, projectFolders, readManifest, strapi3Folders, type Folder } from '../loader/folders';
import { openWorkspace } from '../loader/validator-files';
import { WrongCall, type Call } from './command';

export type StrapiMajor = 3 | 4 | 5;

export const NO_VALIDATORS =
  'There is no api/*/config/validators.json here or under src/. Run this in the root of the project.';

export const validatorFileOf = ({ path }: Folder): string => join(path, 'config', 'validators.json');

/** The entries of a folder that need not exist, with their paths. */
export function entriesOf(folder: string): { name: string; path: string }[] {
  const names = existsSync(folder) && statSync(folder).isDirectory() ? readdirSync(folder).sort() : [];
  return names.map((name) => ({ name, path: join(folder, name) }));
}

/** The version of Strapi that the project's manifest depends on, if it does. */
export function strapiMajorOf(root: string): StrapiMajor | undefined {
  const dependencies = own(readManifest(root), 'dependencies');
  const wanted = own(dependencies, '@strapi/strapi');
  if (wanted === undefined) return own(dependencies, 'strapi') === undefined ? undefined : 3;
  const installed = findPackage('@strapi/strapi', root);
  return /^\D*4\b/.test(String((installed && own(readManifest(installed), 'version')) ?? wanted)) ? 4 : 5;
}

/** The folders as the project's host will see them. */
export const foldersOf = (root: string): Folder[] =>
  (strapiMajorOf(root) === 3 ? strapi3Folders : projectFolders)(root);

/** Throws a `ConfigError` if the validators have a mistake. */
export function openProject({ root, setup }: Call): Workspace {
  const folders = foldersOf(root);
  if (!folders.map(validatorFileOf).some(existsSync)) throw new WrongCall(NO_VALIDATORS);
  const problems = new Problems();
  const workspace = openWorkspace(folders, setup, problems);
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
