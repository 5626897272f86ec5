/** Strapi's models as its schema files have them, behind the stores that the running app uses. */
import { existsSync } from 'fs';
import { join } from 'path';
import type { Store } from '../engine/store';
import type { Problems } from '../language/problems';
import type { Lookup } from '../language/rule';
import { isObject, own, type Fields } from '../language/values';
import type { Folder } from '../loader/folders';
import { readJsonFile } from '../loader/json-file';
import { strapiStore, type StoreHost } from '../stores/strapi';
import { strapi3Store, type Strapi3StoreHost } from '../stores/strapi3';
import { entriesOf, type StrapiMajor } from './project';

interface SchemaFile {
  /** `undefined` for an API's model. */
  plugin: string | undefined;
  folder: Folder;
  name: string;
  attributes: Fields;
  major: 3 | 5;
}

export interface Models {
  /** It knows names only, and has no database to ask. */
  store: Store;
  /** False for a model that may be defined in code, as most plugins' are. */
  covers(lookup: Pick<Lookup, 'model' | 'plugin'>): boolean;
}

const each = (names: readonly string[], attribute: object): Fields =>
  Object.fromEntries(names.map((name) => [name, attribute]));

/** What Strapi adds to a model, or may by its options and its database. */
const ADDED = {
  3: {
    ...each(['created_at', 'updated_at', 'createdAt', 'updatedAt', 'published_at'], { type: 'datetime' }),
    ...each(['_id', 'locale'], { type: 'string' }),
    ...each(['created_by', 'updated_by'], { model: 'user' }),
  },
  5: {
    ...each(['createdAt', 'updatedAt', 'publishedAt'], { type: 'datetime' }),
    ...each(['locale'], { type: 'string' }),
    ...each(['createdBy', 'updatedBy'], { type: 'relation', relation: 'oneToOne' }),
  },
};

function readSchemas(folder: Folder, problems: Problems): SchemaFile[] {
  const settings = entriesOf(join(folder.path, 'models')).filter(({ name }) => name.endsWith('.settings.json'));
  const types = entriesOf(join(folder.path, 'content-types')).filter(({ path }) =>
    existsSync(join(path, 'schema.json')),
  );
  return [
    ...settings.map(({ name, path }) => ({
      name: name.replace('.settings.json', '').toLowerCase(),
      path,
      major: 3 as const,
    })),
    ...types.map(({ name, path }) => ({ name, path: join(path, 'schema.json'), major: 5 as const })),
  ].flatMap(({ name, path, major }) => {
    const schema = readJsonFile(path, problems)?.value;
    const written = own(schema, 'attributes');
    const plugin = folder.kind === 'api' ? undefined : folder.name;
    // An extension without attributes leaves the plugin's own in place.
    if (!isObject(written) && plugin) return [];
    const stamps = [own(own(schema, 'options'), 'timestamps')].flat().filter((stamp) => typeof stamp === 'string');
    const attributes = {
      ...ADDED[major],
      ...each(stamps, { type: 'datetime' }),
      ...Object.fromEntries(Object.entries(written ?? {}).filter(([, attribute]) => isObject(attribute))),
    };
    const singular = major === 5 && own(own(schema, 'info'), 'singularName');
    return { plugin, folder, name: typeof singular === 'string' ? singular : name, attributes, major };
  });
}

function storeOf(files: readonly SchemaFile[], major: StrapiMajor): Store {
  if (major === 3) {
    const modelsOf = (plugin?: string): Fields =>
      Object.fromEntries(
        files.filter((file) => file.plugin === plugin).map(({ name, attributes }) => [name, { attributes }]),
      );
    const plugins = Object.fromEntries(
      files.flatMap(({ plugin }) => (plugin ? [[plugin, { models: modelsOf(plugin) }]] : [])),
    );
    return strapi3Store({ models: modelsOf(), admin: {}, plugins, connections: {} } as Strapi3StoreHost);
  }
  const types = files.map(({ plugin, folder, name, attributes }) => {
    const api = folder.name
      .replace(/([a-z\d])([A-Z])/g, '$1-$2')
      .replace(/_/g, '-')
      .toLowerCase();
    const uid = plugin ? `plugin::${plugin}.${name}` : `api::${api}.${name}`;
    return [uid, { uid, modelName: name, attributes }] as const;
  });
  return strapiStore({ contentTypes: Object.fromEntries(types) } as StoreHost, major);
}

/** `undefined` for a project without schema files, such as a Koa app. */
export function readModels(
  folders: readonly Folder[],
  major: StrapiMajor | undefined,
  problems: Problems,
): Models | undefined {
  // An extension comes after its plugin, and replaces its model.
  const files = folders.flatMap((folder) => readSchemas(folder, problems));
  const version = major ?? files[0]?.major;
  if (version === undefined) return undefined;
  const store = storeOf(files, version);
  const isApis = ({ model, plugin }: Pick<Lookup, 'model' | 'plugin'>): boolean =>
    model.includes('::') ? /^(?:api|application)::/.test(model) : plugin === undefined;
  return { store, covers: (lookup) => isApis(lookup) || store.model(lookup.model, lookup.plugin) !== undefined };
}
