/** A delete or an unpublish that does not go through the Document Service. */
import type { Change } from '../../content/protect/change';
import type { Action } from '../../language/definition';
import type { Fields } from '../../language/values';
import { isExempt } from './exemption';
import type { Gate } from './gate';
import type { Protections } from './protections';

interface Removal {
  action: Action;
  where(): Promise<Fields | undefined>;
  changes: readonly Change[];
}

/** Calls `proceed` if the rows permit it, and no protected entry needs them. */
export function passRemoval<T>(
  { gate, protections }: { gate: Gate | undefined; protections: Protections },
  { action, where, changes }: Removal,
  proceed: () => Promise<T>,
): Promise<T> {
  const admitted = (): Promise<T> => protections.admit(changes).then(() => protections.during(changes, proceed));
  return protections.inTurn(changes, () =>
    gate?.guards(action) && !isExempt()
      ? gate.passRemoval(action, async () => gate.idsOf(await where()), admitted)
      : admitted(),
  );
}
