/** The store that the rules of a protected entry ask. While an outlook is set, it answers as the database will. */
import { AsyncLocalStorage } from 'async_hooks';
import { toScalar } from '../../engine/settle/values';
import type { Probe, Scalar, Store, StoreModel } from '../../engine/store';
import { own, type Fields } from '../../language/values';
import { changingModels, overriding, readingAtHand } from '../audit/pooled-store';
import type { Link } from '../read/link-targets';
import { MEDIA } from '../schema';
import { mediaEntryOf } from '../schema/media';
import type { Outlook } from './outlook';

interface Judged {
  outlook: Outlook;
  /** The protected row, as the changes will leave it. */
  uid: string;
  row: Fields | undefined;
}

const judged = new AsyncLocalStorage<Judged>();

export const withOutlook = <T>(scope: Judged, judge: () => Promise<T>): Promise<T> =>
  judged.run(scope, judge) as Promise<T>;

/** What `exists` will find of an entry that a change is about; `undefined` if that is for the database to say. */
function foreseenAnswer(model: StoreModel, versions: readonly Link[], probe: Probe): boolean | undefined {
  const wanted = Object.entries(probe.where ?? {}).map(([key, value]) => ({ key, value, column: model.column?.(key) }));
  if (Object.keys(probe.scope).length > 0 || wanted.some(({ column }) => column?.holds === 'other' && column.identify))
    return versions.every(({ id }) => (id as number) < 0) || undefined;

  const matches = (row: Link): boolean =>
    wanted.every(({ key, value, column }) => {
      const read = (one: Scalar | null | undefined): unknown =>
        one === null || one === undefined ? null : column?.read(one);
      return read(toScalar(own(row.__entry ?? row, key))) === read(value);
    });
  return versions.some((row) => (!probe.published || row.publishedAt !== null) && matches(row));
}

function foreseenModel(model: StoreModel): StoreModel {
  const has: StoreModel['has'] = async (column, probes, request) => {
    const outlook = ['id', 'documentId'].includes(column) ? judged.getStore()?.outlook : undefined;
    const stored = await model.has(column, probes, request);
    return probes.map((probe, index) => {
      const versions = outlook?.versionsOf(model.name, probe.value);
      return (versions && foreseenAnswer(model, versions, probe)) ?? stored[index] === true;
    });
  };
  const read = readingAtHand(model, (name) => (name === judged.getStore()?.uid ? judged.getStore()?.row : undefined));
  return overriding(model, { has, read, columns: model.columns });
}

export function foreseenStore(store: Store): Store {
  return overriding(store, {
    model: changingModels(store, foreseenModel),
    async media(ids) {
      const outlook = judged.getStore()?.outlook;
      const stored = (await store.media?.(ids)) ?? [];
      return ids.map((id, index) => {
        const entry = outlook?.versionsOf(MEDIA, id)?.[0]?.__entry;
        return entry ? mediaEntryOf(entry) : stored[index];
      });
    },
  });
}
