/** The store behind an audit: what the entries of a page ask side by side becomes one question to the real one. */
import { sharedLookups, SharedQueries, sharedTallies } from '../../engine/shared-queries';
import type { MediaEntry, Scalar, Store, StoreModel } from '../../engine/store';
import { isObject, own, type Fields } from '../../language/values';

/** The row of the page that a lookup's record is, if it is one. */
export type RowFinder = (model: string, id: unknown, locale: string | undefined) => Fields | undefined;

/** A column's value or a link's id; `undefined` for what only the store can spell. */
function scalarOf(value: unknown): Scalar | null | undefined {
  const plain = isObject(value) ? own(value, 'id') : value;
  return plain === null || ['string', 'number', 'boolean'].includes(typeof plain) ? (plain as Scalar) : undefined;
}

/** An entry whose scope is empty has its own row read, which is at hand. */
export function readingAtHand(model: StoreModel, rowOf: RowFinder): StoreModel['read'] {
  return async (record, columns, request) => {
    const row = rowOf(model.name, record.id, request.contentLocale);
    const values = columns.map((column) => [column, scalarOf(own(row, column))] as const);
    if (values.some(([, value]) => value === undefined)) return model.read?.(record, columns, request);
    return Object.fromEntries(values) as Record<string, Scalar | null>;
  };
}

function pooledModel(model: StoreModel, rowOf: RowFinder): StoreModel {
  const has = sharedLookups((...lookup) => model.has(...lookup));
  const tally = model.tally && sharedTallies(model.tally.bind(model));
  return overriding(model, { has, tally, read: readingAtHand(model, rowOf), columns: model.columns });
}

/** A store of the user's may be an instance of a class, whose methods need their `this`. */
export const overriding = <T extends object>(target: T, members: Partial<T>): T =>
  new Proxy(members, {
    get(_, key) {
      const value: unknown = Reflect.get(key in members ? members : target, key);
      return typeof value === 'function' ? (value.bind(target) as unknown) : value;
    },
  }) as T;

/** A store's `model`, which gives what `change` makes of each. */
export function changingModels(store: Store, change: (model: StoreModel) => StoreModel): Store['model'] {
  const models = new Map<string, StoreModel>();
  return (name, plugin) => {
    const model = store.model(name, plugin);
    if (model && !models.has(model.name)) models.set(model.name, change(model));
    return model && models.get(model.name);
  };
}

export function pooledStore(store: Store, rowOf: RowFinder): Store {
  const media = store.media?.bind(store);
  const files = new SharedQueries<Scalar, MediaEntry | undefined>();
  return overriding(store, {
    model: changingModels(store, (model) => pooledModel(model, rowOf)),
    media: media && ((ids) => files.answer('', ids, media)),
  });
}
