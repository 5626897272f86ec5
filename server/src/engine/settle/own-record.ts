import type { Lookup } from '../../language/lookup';
import { isObject, own } from '../../language/values';
import type { Run } from '../run';
import type { RecordKey, Store, StoreModel } from '../store';
import { targetsOf, toScalar } from './values';

function keyOf(value: unknown): RecordKey | undefined {
  const id = toScalar(value);
  return typeof id === 'string' || typeof id === 'number' ? { id } : undefined;
}

export const namesUserInPath = (path: string): boolean => /\/users\/:(?:id|documentId)\/?$/.test(path);

/** What the singular and the plural of a model's name share. */
const stemOf = (model: string): string =>
  model
    .replace(/^.*[.:]/, '')
    .toLowerCase()
    .replace(/(?:ies|[ys])$/, '');

/** Whether this part of a route's path has a segment that is named after the model. */
export const namesModel = (part: string, model: string): boolean => part.toLowerCase().includes(`/${stemOf(model)}`);

/**
 * A total has no twin for creates, as `available` has `unexists`, and a record that is taken for its own makes room. So
 * the id in `/events/:id/book` or `/events/:id` is no booking's.
 */
export function idMayBeOf(model: string, path: string, store: Store | undefined): boolean {
  const [, before = '', after = ''] = /(\/[^/]*)\/:(?:id|documentId)\b[^/]*(.*)/.exec(path) ?? [];
  if (before === '' || namesModel(before, model)) return true;
  const isNamedAfter = (name: string): boolean => stemOf(name) === stemOf(before.slice(1));
  return after.length <= 1 && !store?.modelNames?.().some(isNamedAfter);
}

function valueOfSelf(self: string, run: Run): unknown {
  if (self.startsWith('params.')) return own(run.context.params, self.slice('params.'.length));
  const keys = self.split('.').slice(1);
  return (keys[0] === 'headers' ? keys.map((key) => key.toLowerCase()) : keys).reduce<unknown>(own, run.ctx);
}

/** Whether what `ownRecord` gives is a column's value, by which the record has yet to be found. */
export const isFoundByColumn = ({ selfColumn = 'id' }: Lookup, model: StoreModel, { context }: Run): boolean =>
  selfColumn !== 'id' && context.write?.model !== model.name;

/** On Strapi 4 a new translation has no id yet, and is one record with the entries that it lists as its locales. */
function translated({ columns }: StoreModel, { body, history: { write }, setup }: Run): RecordKey | undefined {
  if (write?.locale === undefined || columns.includes('documentId')) return undefined;
  return keyOf(targetsOf(own(body, 'localizations') ?? [], setup.store)?.[0]);
}

/** The record of this model that the request updates, if any. */
export function ownRecord(lookup: Lookup, model: StoreModel, run: Run): RecordKey | undefined {
  const { self, total } = lookup;
  const { user, params, route = '', write } = run.context;
  const signedIn = (): RecordKey | undefined => (isObject(user) ? keyOf(user.id ?? user._id) : undefined);

  // A write names its record, so nothing in the request around it needs to be trusted for that.
  if (write?.model === model.name) return keyOf(write.id) ?? (total && translated(model, run));
  if (self === 'user') return signedIn();
  if (self !== undefined) return keyOf(valueOfSelf(self, run));
  if (write) return undefined;
  if (model.kind === 'single') return {};
  if (model.kind === 'user' && !namesUserInPath(route)) return !total || /\/me\b/.test(route) ? signedIn() : undefined;
  return !total || idMayBeOf(lookup.model, route, run.setup.store)
    ? keyOf(own(params, 'id') ?? own(params, 'documentId'))
    : undefined;
}
