/** Report mode and `onFailure` on Strapi 5's Document Service. */
import { isRemoval } from '../../content/protect/change';
import { transactionOf } from '../../stores/strapi-claims';
import { bearOn, type Checkpoint } from './checkpoint';
import { judgeOf, passOtherSides } from './document-guards';
import type { CallFacts } from './observation';
import { changesOf, removalBatches } from './protect-documents';
import { noteBeginning, noteRollback } from './transactions';
import type { Call, Strapi5 } from './types';

/** What an event calls each method that writes. */
const ACTIONS = new Map<string, CallFacts['action']>([
  ['create', 'create'],
  ['clone', 'create'],
  ['update', 'update'],
  ['discardDraft', 'update'],
  ['publish', 'publish'],
  ['unpublish', 'unpublish'],
  ['delete', 'delete'],
]);

function factsOf({ uid, action: method, params }: Call): CallFacts | undefined {
  const action = ACTIONS.get(method);
  const id = action === 'create' ? undefined : params?.documentId;
  return action && { uid, action, documentId: typeof id === 'string' ? id : undefined };
}

/** Add it before the middlewares that can refuse. */
export function observeDocuments({ documents }: Strapi5, checkpoint: Checkpoint): void {
  if (!checkpoint.isObserving) return;
  documents.use((call, next) => {
    const facts = factsOf(call);
    return facts ? checkpoint.observe(facts, next) : next();
  });
}

/** Add it before the gates that refuse, whose transforms would otherwise run twice. It asks in the order that they do. */
export function reportDocuments(strapi: Strapi5, checkpoint: Checkpoint): void {
  const { documents, db } = strapi;
  const { gates, sides, protections } = checkpoint.reporting;
  if (gates.size === 0) return;
  const batches = removalBatches(strapi, protections);

  documents.use(async (call, next) => {
    const facts = factsOf(call);
    if (!facts || !bearOn(checkpoint.reporting, call.uid)) return next();
    const transaction = await transactionOf(db);
    noteBeginning(call, transaction);
    if (transaction) noteRollback(transaction);

    const changes = changesOf(strapi, protections, call);
    await checkpoint.dryRun(facts, async () => {
      const isBatched = transaction && changes.length > 0 && changes.every(isRemoval);
      if (isBatched) await batches.admit(transaction, call);
      await passOtherSides(sides, call, async () => judgeOf(strapi, gates, call)?.preview());
      if (!isBatched && protections.turnOf(changes)) await protections.admit(changes);
    });
    return protections.during(changes, next);
  });
}
