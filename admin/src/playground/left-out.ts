import type { TargetView, ValidatorView } from '../contract.js';
import { caveatOf, doubtOf } from '../routes/route-lines.js';

/** Where a real request can end otherwise than its trial. */
export function leftOutOf(
  validator: ValidatorView,
  target: TargetView,
  mayLookUp: boolean,
): (string | false | undefined)[] {
  const { id, kind, type, then } = target;
  const route = validator.routes.find((one) => one.id === id);
  const hasNoBody = route?.method === 'GET' || route?.method === 'DELETE';
  return [
    route?.hiddenBy && `No real request gets here: ${caveatOf(route)}`,
    'Who is signed in. The request is a public caller’s, for “role”, “current_user” and “_ctx.user” too.',
    kind === 'alone' && 'Routes’ flags and stored entries. It is judged as a call from your own code is.',
    kind === 'route' && 'The route’s permissions, policies, middlewares and action, and uploads.',
    hasNoBody && `By default Strapi reads no body of a ${route.method} request. Here the body is read.`,
    route && then?.runs && doubtOf(route),
    then && !then.runs && `What is enforced on the write that follows: ${then.validators.join(', ')}.`,
    type && 'Strapi’s own checks, such as the schema’s “required” and “unique”, and lifecycle hooks.',
    type && 'The rules of other entries that the write changes, as under “protect”.',
    kind === 'write' && 'Cloning, unpublishing and deleting.',
    type && !mayLookUp && 'Whether a link’s target is published, since your role may not run lookups.',
  ];
}
