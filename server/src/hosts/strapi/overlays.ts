import { join } from 'path';
import { nearest } from '../../language/names';
import { inside, Mistake, type Problems, type Spot } from '../../language/problems';
import { isObject, own, type Fields } from '../../language/values';
import { isRouteKey } from '../../lint/route-keys';
import type { Folder } from '../../loader/folders';
import { readRouteFile } from '../../loader/route-config';
import type { StrapiRoute } from './types';

/** An entry of a `config/routes.json` that has `validate*` keys. */
interface Entry {
  folder: Folder;
  /** Its method and path. */
  address: string;
  /** `content-api` or `admin`, for a plugin that has the same address in both. */
  type: unknown;
  keys: Fields;
  spot: Spot;
  matched: boolean;
}

const addressOf = (method: unknown, path: unknown): string => `${String(method).toUpperCase()} ${String(path).trim()}`;

/** Strapi names the API in the folder `myShop` "my-shop". */
const ownerKey = (isApi: boolean, name: string): string =>
  isApi ? `api ${name.toLowerCase().replace(/[^a-z\d]/g, '')}` : `plugin ${name}`;

const ownerOf = ({ kind, name }: Folder): string => ownerKey(kind === 'api', name);

/** The `config/routes.json` files, which Strapi 4 and 5 ignore and we lay over their routes. */
export class Overlays {
  private readonly entries: Entry[];
  private readonly addresses = new Map<string, string[]>();

  constructor(folders: readonly Folder[], problems: Problems) {
    this.entries = folders.flatMap((folder) => readEntries(folder, problems));
  }

  /** The keys to put on a route, and where the last of them are written. */
  over({ method, path, info = {} }: StrapiRoute, type: string | undefined): { keys: Fields; spot?: Spot } {
    const owner = ownerKey(info.pluginName === undefined, info.pluginName ?? info.apiName ?? '');
    const address = addressOf(method, path);
    this.addresses.set(owner, [...(this.addresses.get(owner) ?? []), address]);

    const keys: Fields = {};
    let spot: Spot | undefined;
    for (const entry of this.entries) {
      if (ownerOf(entry.folder) !== owner || entry.address !== address || (entry.type ?? type) !== type) continue;
      entry.matched = true;
      Object.assign(keys, entry.keys);
      spot = inside(entry.spot, 'config');
    }
    return { keys, spot };
  }

  reportUnmatched(problems: Problems): void {
    for (const { folder, address, type, spot } of this.entries.filter((entry) => !entry.matched)) {
      const owner = `${folder.kind === 'api' ? 'API' : 'plugin'} "${folder.name}"`;
      const others = (this.addresses.get(ownerOf(folder)) ?? []).filter((known) => known !== address);
      const ofType = type === undefined ? '' : ` of type "${String(type)}"`;
      problems.add(spot, new Mistake(`The ${owner} has no route "${address}"${ofType}.`, nearest(address, others)));
    }
  }
}

function readEntries(folder: Folder, problems: Problems): Entry[] {
  return readRouteFile(join(folder.path, 'config', 'routes.json'), problems).flatMap(({ route, spot }): Entry[] => {
    const config = own(route, 'config');
    const keys = Object.entries(isObject(config) ? config : {}).filter(([key]) => isRouteKey(key));
    if (keys.length === 0) return [];
    const address = addressOf(own(route, 'method'), own(route, 'path'));
    return [{ folder, address, type: own(route, 'type'), keys: Object.fromEntries(keys), spot, matched: false }];
  });
}
