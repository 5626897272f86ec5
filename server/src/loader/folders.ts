import { existsSync, readdirSync, readFileSync, statSync } from 'fs';
import { dirname, join, relative, resolve } from 'path';
import { ConfigError } from '../language/config-error';
import { isObject, own } from '../language/values';

/** A folder that may hold `config/validators.json` and `config/routes.json`. */
export interface Folder {
  kind: 'api' | 'plugins' | 'extensions';
  name: string;
  path: string;
}

/** The entries of a folder that need not exist, with their paths. */
export function entriesOf(folder: string): { name: string; path: string }[] {
  const names = existsSync(folder) && statSync(folder).isDirectory() ? readdirSync(folder).sort() : [];
  return names.map((name) => ({ name, path: join(folder, name) }));
}

export const foldersIn = (parent: string, kind: Folder['kind']): Folder[] =>
  entriesOf(parent).flatMap((entry) => (entry.name.startsWith('.') ? [] : { kind, ...entry }));

/** The folders of a project in any layout, without starting it: Strapi 3's, that of 4 and 5, or a Koa app's. */
export function projectFolders(projectRoot: string): Folder[] {
  const root = resolve(projectRoot);
  if (!existsSync(root)) throw new ConfigError([{ file: root, message: 'The project folder does not exist.' }]);
  // A build is only a copy, and may be stale, so it is read where there is no source.
  const source = join(root, 'src');
  const bases = [root, existsSync(source) ? source : join(root, 'dist', 'src')];
  const kinds = ['api', 'plugins', 'extensions'] as const;
  return [
    ...installedPlugins(root),
    ...bases.flatMap((base) => kinds.flatMap((kind) => foldersIn(join(base, kind), kind))),
  ];
}

export function readManifest(folder: string): unknown {
  try {
    return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8').replace(/^\ufeff/, ''));
  } catch {
    return undefined;
  }
}

/** Walks up as Node does. `require.resolve` would miss a package whose `exports` hide its manifest. */
export function findPackage(name: string, from: string): string | undefined {
  const folder = join(from, 'node_modules', name);
  if (existsSync(folder)) return folder;
  return dirname(from) === from ? undefined : findPackage(name, dirname(from));
}

function installedPlugins(root: string): Folder[] {
  const dependencies = own(readManifest(root), 'dependencies');
  return Object.keys(isObject(dependencies) ? dependencies : {}).flatMap((dependency): Folder[] => {
    const path = findPackage(dependency, root);
    const strapi = path && own(readManifest(path), 'strapi');
    // Strapi 4 and 5 read a plugin's name from its manifest, and Strapi 3 from the name of its package.
    const name =
      own(strapi, 'kind') === 'plugin'
        ? (own(strapi, 'name') ?? dependency)
        : /^strapi-plugin-(.+)/.exec(dependency)?.[1];
    return path && typeof name === 'string' ? [{ kind: 'plugins', name, path }] : [];
  });
}

/** Strapi 3 reads nothing under `src/`, and knows a folder by its name in lower case. */
export const strapi3Folders = (root: string): Folder[] =>
  projectFolders(root)
    .filter(({ path }) => !/^(?:src|dist)[\\/]/.test(relative(root, path)))
    .map((folder) => ({ ...folder, name: folder.name.toLowerCase() }));
