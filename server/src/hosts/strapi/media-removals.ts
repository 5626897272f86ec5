/** The ways to delete files. A selection is judged whole before its first file leaves the provider. */
import { AsyncLocalStorage } from 'async_hooks';
import { rowRemoval } from '../../content/protect/row-changes';
import { MEDIA } from '../../content/schema';
import { own, type Fields } from '../../language/values';
import type { Checkpoint, Guards } from './checkpoint';
import { isExempt } from './exemption';
import { passRemoval } from './removal';
import type { Strapi } from './types';

const FOLDER = 'plugin::upload.folder';

type Method = (this: unknown, ...args: never[]) => Promise<unknown>;

interface Selection {
  fileIds?: unknown;
  folderIds?: unknown;
}

/** The ids, as text, of the files and folders of the selection that has been judged. */
const admitted = new AsyncLocalStorage<Record<'files' | 'folders', Set<string>>>();

/** Strapi refuses a request with any other id, and we must not send one to the database first. */
const idsIn = (list: unknown): unknown[] =>
  Array.isArray(list)
    ? list.filter((id) => ['number', 'string'].includes(typeof id) && Number.isSafeInteger(Number(id)))
    : [];

/** The files in these folders and below them, with the folders' paths as Strapi compares them. */
async function filesIn({ db }: Strapi, folderIds: readonly unknown[]): Promise<unknown[]> {
  const folders = folderIds.length > 0 ? await db.query(FOLDER).findMany({ where: { id: { $in: folderIds } } }) : [];
  const $or = folders.flatMap(({ path }) => [
    { folderPath: path },
    { folderPath: { $startsWith: `${String(path)}/` } },
  ]);
  const files = $or.length > 0 ? await db.query(MEDIA).findMany({ select: ['id'], where: { $or } }) : [];
  return files.map(({ id }) => id);
}

async function pass<T>(strapi: Strapi, guards: Guards, selection: Selection, proceed: () => Promise<T>): Promise<T> {
  const { gates, protections } = guards;
  const [gate, type, outer] = [gates.get(MEDIA), protections.typeOf(MEDIA), admitted.getStore()];
  const folders = idsIn(selection.folderIds).filter((id) => !outer?.folders.has(String(id)));
  const named = idsIn(selection.fileIds).filter((id) => !outer?.files.has(String(id)));
  if (isExempt() || !(type || gate?.guards('delete')) || folders.length + named.length === 0) return proceed();

  const ids = [...named, ...(await filesIn(strapi, folders))].map(Number);
  const where = async (): Promise<Fields> => ({ id: { $in: ids } });
  const scope = { files: new Set([...named, ...ids].map(String)), folders: new Set(folders.map(String)) };
  const removal = { uid: MEDIA, action: 'delete', where, changes: type ? [rowRemoval(type, ids)] : [] } as const;
  return passRemoval(guards, removal, () => admitted.run(scope, proceed) as Promise<T>);
}

function guard(
  strapi: Strapi,
  checkpoint: Checkpoint,
  owner: unknown,
  name: string,
  selectionOf: (input: unknown) => Selection,
): void {
  const methods = owner as Record<string, Method | undefined> | undefined;
  const original = methods?.[name];
  if (!methods || !original) return;
  methods[name] = function (...args) {
    const call = { uid: MEDIA, action: 'delete', includesFiles: true } as const;
    return checkpoint.pass(
      call,
      () => original.apply(this, args),
      (guards, remove) => pass(strapi, guards, selectionOf(args[0]), remove),
    );
  };
}

/** The media library deletes its selected files first, and then its folders. Call it before the routes are composed. */
export function guardMediaSelections(strapi: Strapi, checkpoint: Checkpoint): void {
  const controller = strapi.plugins.upload && strapi.controller('plugin::upload.admin-folder-file');
  guard(
    strapi,
    checkpoint,
    controller,
    'deleteMany',
    (ctx) => Object((ctx as { request: Fields }).request.body) as Selection,
  );
}

export function guardMediaRemovals(strapi: Strapi, checkpoint: Checkpoint): void {
  const service = (name: string): unknown => strapi.plugins.upload?.service(name);
  guard(strapi, checkpoint, service('upload'), 'remove', (file) => ({ fileIds: [own(file, 'id')] }));
  guard(strapi, checkpoint, service('file'), 'deleteByIds', (fileIds) => ({ fileIds }));
  guard(strapi, checkpoint, service('folder'), 'deleteByIds', (folderIds) => ({ folderIds }));
}
