import { PUBLIC, signedIn } from '../../engine/writer';
import type { Writer } from '../../language/contexts';
import { isObject, own } from '../../language/values';

/** Strapi 3 puts an administrator in `state.user` too, and tells them apart by `isAuthenticatedAdmin`. */
export function writerIn(state: object): Writer {
  const user = own(state, 'user');
  if (!isObject(user)) return PUBLIC;
  return signedIn(own(state, 'isAuthenticatedAdmin') === true ? 'admin' : 'user', user);
}
