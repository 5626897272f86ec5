/** Which guard judges a call to Strapi 5's Document Service. */
import { DOCUMENT_ACTIONS } from '../../content/read/document-writes';
import { DocumentCall } from './document-call';
import { DocumentRemoval, REMOVALS } from './document-removal';
import { isExempt } from './exemption';
import type { Gates } from './gate';
import type { OtherSides } from './other-sides';
import type { Call, Strapi5 } from './types';

export function passOtherSides(sides: OtherSides, call: Call, next: () => Promise<unknown>): Promise<unknown> {
  const { uid, action } = call;
  if (!sides.has(uid) || !['create', 'update', 'clone'].includes(action)) return next();
  const { documentId, data } = call.params;
  return sides.pass(uid, { id: action === 'create' ? undefined : documentId, copies: action === 'clone', data }, next);
}

export function judgeOf({ db }: Strapi5, gates: Gates, call: Call): DocumentCall | DocumentRemoval | undefined {
  const gate = gates.get(call.uid);
  if (!gate || isExempt()) return undefined;
  const [write, removal] = [DOCUMENT_ACTIONS.find((name) => name === call.action), REMOVALS.get(call.action)];
  if (write) return new DocumentCall(db, gate, write, call);
  return removal && gate.guards(removal) ? new DocumentRemoval(db, gate, removal, call.params) : undefined;
}
