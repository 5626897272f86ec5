/**
 * `protect` on Strapi 5's Document Service. A call is judged in its transaction, after it has taken its turn at the links:
 * at once if that is its caller's, and otherwise as the first step of the one that Strapi opens for it.
 */
import { isRemoval, type Change } from '../../content/protect/change';
import { documentChange } from '../../content/protect/document-changes';
import { transactionOf } from '../../stores/strapi-claims';
import { isExempt } from './exemption';
import { inLinkLock, lockLinks } from './link-lock';
import type { Protections } from './protections';
import { noteBeginning, noteFailure, throwIfLeftBehind, type FirstStep, type Transactions } from './transactions';
import type { Call, Strapi5 } from './types';

/** The removals that one transaction runs side by side, as a bulk action does. They get one verdict. */
interface Batch {
  calls: Call[];
  verdict?: Promise<void>;
}

const openBatches = new WeakMap<object, Batch>();
const batched = new WeakSet<Call>();
const steps = new WeakMap<Call, { first: FirstStep; isTaken: boolean }>();

/** For the last middleware. A hook may have started the call and not awaited it, and its transaction has then ended. */
export function firstStepOf(db: Transactions, call: Call): FirstStep | undefined {
  const step = steps.get(call);
  return step?.isTaken && db.inTransaction() ? undefined : step?.first;
}

function join(transaction: object, call: Call): Batch {
  const open = openBatches.get(transaction);
  const batch = open && !open.verdict ? open : { calls: [] };
  batch.calls.push(call);
  openBatches.set(transaction, batch);
  batched.add(call);
  return batch;
}

/** `addGates` adds the middlewares that judge the written entry itself. */
export function protectDocuments(strapi: Strapi5, protections: Protections, addGates: () => void): void {
  const { documents, db } = strapi;
  const { gate } = protections;
  if (!gate) return addGates();

  function changesOf({ uid, action, params }: Call): Change[] {
    const type = isExempt() ? undefined : protections.typeOf(uid);
    const whereOf = (filters: unknown) => strapi.get('query-params').transform(uid, { filters }).where;
    const change = type && documentChange(type, action, params ?? {}, whereOf);
    return change ? [change] : [];
  }

  /** Even a removal that breaks nothing waits for it: an entry that is removed with its target must stay if that does. */
  async function admitBatch(batch: Batch): Promise<void> {
    // The other calls of the batch are still on their way through the middlewares.
    await new Promise(setImmediate);
    const judge = (changes: Change[]): Promise<void> => protections.pass(changes, async () => undefined);
    return (batch.verdict ??= judge(batch.calls.flatMap(changesOf)));
  }

  documents.use(async (call, next) => {
    const changes = changesOf(call);
    const transaction = changes.length > 0 ? await transactionOf(db) : undefined;
    if (!transaction) return next();
    noteBeginning(call, transaction);
    const proceed = (): Promise<unknown> => {
      throwIfLeftBehind(db, call);
      return next();
    };
    const turn = protections.turnOf(changes, true);
    const inTurn = (): Promise<unknown> => (turn ? inLinkLock(gate, turn, proceed) : proceed());
    return (changes.every(isRemoval) ? admitBatch(join(transaction, call)).then(inTurn) : inTurn()).catch(
      noteFailure(call),
    );
  });

  addGates();

  documents.use(async (call, next) => {
    const changes = changesOf(call);
    const turn = protections.turnOf(changes);
    if (turn) {
      const first: FirstStep = () => lockLinks(gate, turn).then(() => protections.admit(changesOf(call)));
      const isTaken = db.inTransaction();
      steps.set(call, { first, isTaken });
      if (isTaken && !batched.has(call)) await first();
    }
    return protections.during(changes, next);
  });
}
