/** A delete or an unpublish that does not go through the Document Service. */
import type { Change } from '../../content/protect/change';
import type { Action } from '../../language/definition';
import type { Fields } from '../../language/values';
import type { Checkpoint, Guards } from './checkpoint';
import { isExempt } from './exemption';

interface Removal {
  uid: string;
  action: Action;
  where(): Promise<Fields | undefined>;
  changes: readonly Change[];
}

/** Calls `proceed` if the rows permit it, and no protected entry needs them. */
export function passRemoval<T>(
  { gates, protections }: Guards,
  { uid, action, where, changes }: Removal,
  proceed: () => Promise<T>,
): Promise<T> {
  const gate = gates.get(uid);
  const admitted = (): Promise<T> => protections.admit(changes).then(() => protections.during(changes, proceed));
  return protections.inTurn(changes, () =>
    gate?.guards(action) && !isExempt()
      ? gate.passRemoval(action, async () => gate.idsOf(await where()), admitted)
      : admitted(),
  );
}

/** As `passRemoval`, with the guards of both modes. */
export const checkRemoval = (
  checkpoint: Checkpoint,
  removal: Removal,
  remove: () => Promise<unknown>,
): Promise<unknown> =>
  checkpoint.pass({ uid: removal.uid, action: removal.action }, remove, (guards, proceed) =>
    passRemoval(guards, removal, proceed),
  );
