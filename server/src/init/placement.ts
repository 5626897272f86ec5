/** Which file each validator goes into, and under which name. */
import { lstatSync } from 'fs';
import { dirname, join, relative, sep } from 'path';
import type { Directory } from '../language/directory';
import { foldersIn, type Folder } from '../loader/folders';
import { validatorFileOf } from '../loader/validator-files';

export interface Place {
  file: string;
  /** The validator's key in the file. */
  name: string;
}

/** Unlike `existsSync`, it also sees a link that leads nowhere. */
export function isTaken(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

/** The first that is free of `name`, `name2`, `name3` and so on. */
function firstFree(name: string, isFree: (name: string) => boolean): string {
  let free = name;
  for (let number = 2; !isFree(free); number++) free = `${name}${number}`;
  return free;
}

const letters = (name: string): string => name.replace(/[^a-z\d]/gi, '').toLowerCase();

function folderOf(uid: string, root: string): Folder {
  const folder = (kind: Folder['kind'], name: string): Folder => ({ kind, name, path: join(root, 'src', kind, name) });
  const [, kind, owner = ''] = /^(api|plugin)::([^.]+)\./.exec(uid) ?? [];
  if (kind === 'plugin') return folder('extensions', owner);
  // Types share their components, so those get a folder that outlives any one type.
  if (!kind)
    return folder(
      'api',
      firstFree('components', (name) => !isTaken(validatorFileOf(folder('api', name)))),
    );
  // Strapi names the API in the folder `myShop` "my-shop".
  const apis = foldersIn(join(root, 'src', 'api'), 'api');
  const found = apis.find(({ name }) => name === owner) ?? apis.find(({ name }) => letters(name) === letters(owner));
  return found ?? folder('api', owner);
}

/** `article` for a content type, and `sharedSeo` for a component. */
const nameOf = (uid: string): string =>
  uid.replace(/^\w+::[^.]+\./, '').replace(/[-. ]+(.)/g, (_, letter: string) => letter.toUpperCase());

/** By uid. A validator in an extension would replace the plugin's one of the same name, so no name is used twice. */
export function placesOf(uids: readonly string[], root: string, existing: Directory): Map<string, Place> {
  const given = new Set<string>();
  return new Map(
    uids.map((uid) => {
      const folder = folderOf(uid, root);
      const pathOf = (name: string): string =>
        `${folder.kind === 'api' ? 'api' : 'plugins'}.${folder.name}.config.validators.${name}`;
      const name = firstFree(nameOf(uid), (one) => !given.has(pathOf(one)) && !existing.ownerOf(pathOf(one)));
      given.add(pathOf(name));
      return [uid, { file: validatorFileOf(folder), name }];
    }),
  );
}

/** The `$schema` of a file, which gives editors their completion. */
export const schemaPath = (file: string, installed: string): string =>
  relative(dirname(file), join(installed, 'config', 'validators.schema.json'))
    .split(sep)
    .join('/');
