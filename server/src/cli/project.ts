import { own } from '../language/values';
import { findPackage, projectFolders, readManifest, strapi3Folders, type Folder } from '../loader/folders';

export type StrapiMajor = 3 | 4 | 5;

export const NO_VALIDATORS =
  'There is no api/*/config/validators.json here or under src/. Run this in the root of the project.';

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
