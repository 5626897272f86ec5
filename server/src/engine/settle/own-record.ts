import type { Lookup } from '../../language/lookup';
import { isObject, own } from '../../language/values';
import type { RequestContext } from '../context';
import type { RecordKey, StoreModel } from '../store';
import { toScalar } from './values';

function keyOf(value: unknown): RecordKey | undefined {
  const id = toScalar(value);
  return typeof id === 'string' || typeof id === 'number' ? { id } : undefined;
}

export const namesUserInPath = (path: string): boolean => /\/users\/:(?:id|documentId)\/?$/.test(path);

/** The record of this model that the request updates, if any. */
export function ownRecord({ self }: Lookup, model: StoreModel, context: RequestContext): RecordKey | undefined {
  const { user, params, route, write } = context;
  const signedIn = (): RecordKey | undefined => (isObject(user) ? keyOf(user.id ?? user._id) : undefined);

  // A write names its record, so nothing in the request around it needs to be trusted for that.
  if (write?.model === model.name) return keyOf(write.id);
  if (self === 'user') return signedIn();
  if (self !== undefined) return keyOf(own(params, self.slice('params.'.length)));
  if (write) return undefined;
  if (model.kind === 'single') return {};
  if (model.kind === 'user' && !namesUserInPath(route ?? '')) return signedIn();
  return keyOf(own(params, 'id') ?? own(params, 'documentId'));
}
