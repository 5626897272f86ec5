/** The plugin's settings in a Strapi app's `config/plugins`, read as Strapi reads them but without starting it. */
import { existsSync } from 'fs';
import { join } from 'path';
import { PLUGIN } from '../hosts/strapi3/app';
import { own } from '../language/values';
import { findPackage } from '../loader/folders';
import { loadModule, requireFromStrapi } from './modules';
import type { StrapiMajor } from './project';

/** The file for all environments, then the one that overrides it. An app that is deployed has only its build. */
export function settingsFiles(root: string): string[] {
  const config = [join(root, 'config'), join(root, 'dist', 'config')].find(existsSync);
  if (!config) return [];
  return [config, join(config, 'env', process.env.NODE_ENV || 'development')].flatMap(
    (folder) => ['ts', 'js', 'json'].map((ending) => join(folder, `plugins.${ending}`)).find(existsSync) ?? [],
  );
}

/** Strapi's `env`, once `.env` is read. */
function envOf(root: string, major: StrapiMajor): unknown {
  const [strapi, utils] = major === 3 ? ['strapi', 'strapi-utils'] : ['@strapi/strapi', '@strapi/utils'];
  if (!findPackage(strapi, root)) return (name: string, fallback?: unknown) => process.env[name] ?? fallback;

  const fromStrapi = requireFromStrapi(root, strapi);
  const dotenv = fromStrapi('dotenv') as { config(options: { path: string }): unknown };
  dotenv.config({ path: process.env.ENV_PATH ?? join(root, '.env') });
  return (fromStrapi(utils) as { env: unknown }).env;
}

export async function settingsIn(file: string, root: string, major: StrapiMajor): Promise<unknown> {
  const env = envOf(root, major);
  const module = await loadModule(file);
  const exported = own(module, 'default') ?? module;
  const plugins: unknown = typeof exported === 'function' ? exported({ env }) : exported;
  return (major === 3 ? [PLUGIN] : ['validator', 'config']).reduce(own, plugins);
}
