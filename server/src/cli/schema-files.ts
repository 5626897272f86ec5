/** Strapi's models as its schema files have them, behind the stores that the running app uses. */
import { existsSync } from 'fs';
import { join } from 'path';
import type { Schemas } from '../content/schema';
import { typingsOf } from '../content/schema/typing';
import type { Store } from '../engine/store';
import type { Problems } from '../language/problems';
import type { Lookup } from '../language/lookup';
import type { Typings } from '../language/typing';
import { isObject, own, type Fields } from '../language/values';
import { entriesOf, type Folder } from '../loader/folders';
import { readJsonFile } from '../loader/json-file';
import { strapiStore, type StoreHost } from '../stores/strapi';
import { strapi3Store, type Strapi3StoreHost } from '../stores/strapi3';
import type { StrapiMajor } from './project';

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
  /** On Strapi 4 and 5. */
  schemas?: Schemas;
  typings?: Typings;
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

function attributesOf(schema: unknown): Fields | undefined {
  const attributes = own(schema, 'attributes');
  return isObject(attributes)
    ? Object.fromEntries(Object.entries(attributes).filter(([, one]) => isObject(one)))
    : undefined;
}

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
    const written = attributesOf(schema);
    const plugin = folder.kind === 'api' ? undefined : folder.name;
    // An extension without attributes leaves the plugin's own in place.
    if (!written && plugin) return [];
    const stamps = [own(own(schema, 'options'), 'timestamps')].flat().filter((stamp) => typeof stamp === 'string');
    const attributes = {
      ...ADDED[major],
      ...each(stamps, { type: 'datetime' }),
      ...written,
    };
    const singular = major === 5 && own(own(schema, 'info'), 'singularName');
    return { plugin, folder, name: typeof singular === 'string' ? singular : name, attributes, major };
  });
}

function strapi3Models(files: readonly SchemaFile[]): Omit<Models, 'covers'> {
  const modelsOf = (plugin?: string): Fields =>
    Object.fromEntries(
      files.filter((file) => file.plugin === plugin).map(({ name, attributes }) => [name, { attributes }]),
    );
  const plugins = Object.fromEntries(
    files.flatMap(({ plugin }) => (plugin ? [[plugin, { models: modelsOf(plugin) }]] : [])),
  );
  return { store: strapi3Store({ models: modelsOf(), admin: {}, plugins, connections: {} } as Strapi3StoreHost) };
}

function uidOf({ plugin, folder, name }: SchemaFile): string {
  // Strapi names the API in the folder `myShop` "my-shop".
  const api = folder.name.replace(/(?<=[a-z\d])(?=[A-Z])|_/g, '-').toLowerCase();
  return plugin ? `plugin::${plugin}.${name}` : `api::${api}.${name}`;
}

function contentModels(
  root: string,
  files: readonly SchemaFile[],
  major: 4 | 5,
  problems: Problems,
): Omit<Models, 'covers'> {
  const types = files.map((file) => ({ uid: uidOf(file), modelName: file.name, attributes: file.attributes }));
  const components = entriesOf(join(root, 'src', 'components')).flatMap((category) =>
    entriesOf(category.path)
      .filter(({ name }) => name.endsWith('.json'))
      .map(({ name, path }) => ({
        uid: `${category.name}.${name.slice(0, -'.json'.length)}`,
        attributes: attributesOf(readJsonFile(path, problems)?.value) ?? {},
      })),
  );
  const byUid = (list: readonly { uid: string }[]): Fields => Object.fromEntries(list.map((one) => [one.uid, one]));
  const schemas = { contentTypes: byUid(types), components: byUid(components) };
  return { store: strapiStore(schemas as unknown as StoreHost, major), schemas: schemas as Models['schemas'] };
}

/** `undefined` for a project without schema files, such as a Koa app. */
export function readModels(
  root: string,
  folders: readonly Folder[],
  major: StrapiMajor | undefined,
  problems: Problems,
): Models | undefined {
  // An extension comes after its plugin, and replaces its model.
  const files = folders.flatMap((folder) => readSchemas(folder, problems));
  const version = major ?? files[0]?.major;
  if (version === undefined) return undefined;
  const { store, schemas } = version === 3 ? strapi3Models(files) : contentModels(root, files, version, problems);
  const isApis = ({ model, plugin }: Pick<Lookup, 'model' | 'plugin'>): boolean =>
    model.includes('::') ? /^(?:api|application)::/.test(model) : plugin === undefined;
  return {
    store,
    schemas,
    typings: schemas && typingsOf(schemas),
    covers: (lookup) => isApis(lookup) || store.model(lookup.model, lookup.plugin) !== undefined,
  };
}
