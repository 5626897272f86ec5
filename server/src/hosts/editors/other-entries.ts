/** Asks the guards of other entries, `protect` and those of a relation's other side, what they would say to a call. */
import { documentChange } from '../../content/protect/document-changes';
import { own } from '../../language/values';
import type { Guards } from '../strapi/checkpoint';
import { reasonOf } from '../strapi/refused';
import type { Problem, RefusedEntry } from './contract';
import type { Reader } from './reader';
import type { DocumentCall } from './review';

/** Both guards judge without writing, and what they throw is already worded within the administrator's rights. */
export async function problemsElsewhere(
  { sides, protections }: Guards,
  reader: Reader,
  { action, params }: DocumentCall,
): Promise<Problem[]> {
  const { uid } = reader.validator.schema;
  const type = protections.typeOf(uid);
  const change = type && documentChange(type, action, params, () => undefined);
  const write = { id: params.documentId, copies: action === 'clone', data: params.data };
  try {
    await sides.pass(uid, write, () => protections.admit(change && protections.turnOf([change]) ? [change] : []));
    return [];
  } catch (error) {
    const refused = reasonOf(error as Error);
    if (refused) return refused.errors.map((finding) => reader.wording.problem(finding));
    if (own(error, 'name') !== 'ValidationError') throw error;
    const entries = own(own(error, 'details'), 'entries') as RefusedEntry[];
    const { wouldBreak, breaksOthers } = reader.wording.phrases;
    const message = entries.length > 0 ? wouldBreak : breaksOthers;
    return [{ message, validation: 'protect', field: '', path: [], place: '', names: [], entries }];
  }
}
