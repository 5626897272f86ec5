import { foldersIn, type Folder } from '../../loader/folders';
import type { Strapi } from './types';

/** The folders of the enabled plugins, then the app's APIs, then its extensions. */
export function appFolders({ config, dirs }: Strapi): Folder[] {
  const enabled = config.get('enabledPlugins', {}) as Record<string, { pathToPlugin?: string }>;
  const plugins = Object.entries(enabled).flatMap(([name, { pathToPlugin: path }]): Folder[] =>
    path ? [{ kind: 'plugins', name, path }] : [],
  );
  // TypeScript reformats the JSON that it copies, and copies only what tsconfig.json includes. So the source wins.
  const inApp = (kind: 'api' | 'extensions'): Folder[] => {
    const found = [...foldersIn(dirs.dist[kind], kind), ...foldersIn(dirs.app[kind], kind)];
    return [...new Map(found.map((folder) => [folder.name, folder])).values()];
  };
  return [...plugins, ...inApp('api'), ...inApp('extensions')];
}
