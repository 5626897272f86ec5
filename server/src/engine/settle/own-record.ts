import type { Lookup } from '../../language/lookup';
import { isObject, own } from '../../language/values';
import type { Run } from '../run';
import type { RecordKey, StoreModel } from '../store';
import { toScalar } from './values';

function keyOf(value: unknown): RecordKey | undefined {
  const id = toScalar(value);
  return typeof id === 'string' || typeof id === 'number' ? { id } : undefined;
}

export const namesUserInPath = (path: string): boolean => /\/users\/:(?:id|documentId)\/?$/.test(path);

/** Whether this part of a route's path has a segment that is named after the model. */
export function namesModel(part: string, model: string): boolean {
  const name = model.replace(/^.*[.:]/, '').toLowerCase();
  return part.toLowerCase().includes(`/${name.replace(/[ys]$/, '')}`);
}

/**
 * A total has no twin for creates, as `available` has `unexists`, and a record that is taken for its own makes room. So
 * the id in `/events/:id/book` is no booking's.
 */
export function idMayBeOf(model: string, path: string): boolean {
  const [, before = '', after = ''] = /(\/[^/]*)\/:(?:id|documentId)\b[^/]*(.*)/.exec(path) ?? [];
  return after.length <= 1 || namesModel(before, model);
}

function valueOfSelf(self: string, run: Run): unknown {
  if (self.startsWith('params.')) return own(run.context.params, self.slice('params.'.length));
  const keys = self.split('.').slice(1);
  return (keys[0] === 'headers' ? keys.map((key) => key.toLowerCase()) : keys).reduce<unknown>(own, run.ctx);
}

/** Whether what `ownRecord` gives is a column's value, by which the record has yet to be found. */
export const isFoundByColumn = ({ selfColumn = 'id' }: Lookup, model: StoreModel, { context }: Run): boolean =>
  selfColumn !== 'id' && context.write?.model !== model.name;

/** The record of this model that the request updates, if any. */
export function ownRecord(lookup: Lookup, model: StoreModel, run: Run): RecordKey | undefined {
  const { self, total } = lookup;
  const { user, params, route = '', write } = run.context;
  const signedIn = (): RecordKey | undefined => (isObject(user) ? keyOf(user.id ?? user._id) : undefined);

  // A write names its record, so nothing in the request around it needs to be trusted for that.
  if (write?.model === model.name) return keyOf(write.id);
  if (self === 'user') return signedIn();
  if (self !== undefined) return keyOf(valueOfSelf(self, run));
  if (write) return undefined;
  if (model.kind === 'single') return {};
  if (model.kind === 'user' && !namesUserInPath(route)) return !total || /\/me\b/.test(route) ? signedIn() : undefined;
  return !total || idMayBeOf(lookup.model, route) ? keyOf(own(params, 'id') ?? own(params, 'documentId')) : undefined;
}
