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
import { RemovalBatches } from './removal-batches';
import { noteBeginning, noteFailure, throwIfLeftBehind, type FirstStep, type Transactions } from './transactions';
import type { Call, Strapi5 } from './types';

const steps = new WeakMap<Call, { first: FirstStep; isTaken: boolean }>();

/** For the last middleware. A hook may have started the call and not awaited it, and its transaction has then ended. */
export function firstStepOf(db: Transactions, call: Call): FirstStep | undefined {
  const step = steps.get(call);
  return step?.isTaken && db.inTransaction() ? undefined : step?.first;
}

export function changesOf(strapi: Strapi5, protections: Protections, { uid, action, params }: Call): Change[] {
  const type = isExempt() ? undefined : protections.typeOf(uid);
  const whereOf = (filters: unknown) => strapi.get('query-params').transform(uid, { filters }).where;
  const change = type && documentChange(type, action, params ?? {}, whereOf);
  return change ? [change] : [];
}

export const removalBatches = (strapi: Strapi5, protections: Protections): RemovalBatches =>
  new RemovalBatches((calls) =>
    protections.pass(
      calls.flatMap((call) => changesOf(strapi, protections, call)),
      async () => undefined,
    ),
  );

/** `addGates` adds the middlewares that judge the written entry itself. */
export function protectDocuments(strapi: Strapi5, protections: Protections, addGates: () => void): void {
  const { documents, db } = strapi;
  const { gate } = protections;
  if (!gate) return addGates();
  const batches = removalBatches(strapi, protections);

  documents.use(async (call, next) => {
    const changes = changesOf(strapi, protections, call);
    const transaction = changes.length > 0 ? await transactionOf(db) : undefined;
    if (!transaction) return next();
    noteBeginning(call, transaction);
    const proceed = (): Promise<unknown> => {
      throwIfLeftBehind(db, call);
      return next();
    };
    const turn = protections.turnOf(changes, true);
    const inTurn = (): Promise<unknown> => (turn ? inLinkLock(gate, turn, proceed) : proceed());
    return (changes.every(isRemoval) ? batches.admit(transaction, call).then(inTurn) : inTurn()).catch(
      noteFailure(call),
    );
  });

  addGates();

  documents.use(async (call, next) => {
    const changes = changesOf(strapi, protections, call);
    const turn = protections.turnOf(changes);
    if (turn) {
      const first: FirstStep = () =>
        lockLinks(gate, turn).then(() => protections.admit(changesOf(strapi, protections, call)));
      const isTaken = db.inTransaction();
      steps.set(call, { first, isTaken });
      if (isTaken && !batches.has(call)) await first();
    }
    return protections.during(changes, next);
  });
}
