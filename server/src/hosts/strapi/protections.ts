/** The protected types of one Strapi instance, which have a say in the changes to what their entries link to. */
import { AsyncLocalStorage } from 'async_hooks';
import { NO_SUCH_ENTRY } from '../../content/check/unclear-links';
import { Protection, type Broken } from '../../content/protect';
import { isRemoval, type Change } from '../../content/protect/change';
import type { Watch } from '../../content/protect/watches';
import type { ContentType } from '../../content/setup/entry-model';
import type { EntryValidator } from '../../content/setup/entry-validator';
import type { Setup } from '../../engine/options';
import type { Database } from '../../stores/strapi-tables';
import { inUse, MOST_ENTRIES } from '../editors/in-use';
import { isExempt } from './exemption';
import type { Gate } from './gate';
import type { Strapi } from './types';

/**
 * A change that can break other entries runs `alone`. The writes of protected entries, and whatever else its verdict
 * rests on, run `together` with each other.
 */
export type LinkTurn = 'alone' | 'together';

/** Runs `action` in its turn. `gate` is that of any protected type. */
export type InLinkTurn = <T>(gate: Gate, turn: LinkTurn, action: () => Promise<T>) => Promise<T>;

/** The removals that the current call is a part of, as that of a `beforeDelete` hook is. */
const underway = new AsyncLocalStorage<readonly Change[]>();

export class Protections {
  private readonly all: Protection[] = [];
  private readonly types = new Map<string, ContentType>();
  /** By the uid of each protected type. */
  private readonly gates = new Map<string, Gate>();
  private first: Gate | undefined = undefined;

  constructor(
    private readonly strapi: Strapi,
    private readonly inLinkTurn: InLinkTurn,
  ) {}

  /** The gate whose claims, table and errors serve them all. Absent while nothing is protected. */
  get gate(): Gate | undefined {
    return this.first;
  }

  add(gate: Gate, validatorWith: (setup: Setup) => EntryValidator): void {
    const db = this.strapi.db as Strapi['db'] & Database;
    const protection = new Protection(db, gate.validator.program.setup, validatorWith);
    const watches = [...protection.watches.values()];
    if (watches.length === 0) return;
    this.all.push(protection);
    this.first ??= gate;
    this.gates.set(gate.validator.schema.uid, gate);
    gate.protectsLinks = watches.some(({ links }) => links.length > 0);
    const { app, behavior } = protection.validator;
    for (const { schema } of [gate.validator, ...watches]) this.types.set(schema.uid, { app, behavior, schema });
  }

  /** `undefined` unless the type is protected, or a protected one depends on it. */
  typeOf(uid: string): ContentType | undefined {
    return this.types.get(uid);
  }

  /** What each protected type, by its uid, reads of this one. */
  watchesOn(uid: string): { holder: string; watch: Watch }[] {
    return this.all.flatMap(({ validator, watches }) => {
      const watch = watches.get(uid);
      return watch ? { holder: validator.schema.uid, watch } : [];
    });
  }

  /** `mayPublish` says that its transaction may go on to publish the draft, and cannot take another turn by then. */
  turnOf(changes: readonly Change[], mayPublish = false): LinkTurn | undefined {
    const turns = isExempt() ? [] : changes.map((change) => this.turnOfOne(change, mayPublish));
    return turns.includes('alone') ? 'alone' : turns.find(Boolean);
  }

  inTurn<T>(changes: readonly Change[], action: () => Promise<T>): Promise<T> {
    const turn = this.turnOf(changes);
    return turn && this.first ? this.inLinkTurn(this.first, turn, action) : action();
  }

  /** Throws if the changes, made together, would make a protected entry invalid. Call it in their turn. */
  async admit(changes: readonly Change[]): Promise<void> {
    const { first, strapi } = this;
    if (!first || changes.length === 0 || isExempt()) return;
    const [unclear] = this.all.flatMap((one) => changes.flatMap((change) => one.unclearSideOf(change) ?? []));
    if (unclear) throw first.errors.onOwnSide([NO_SUCH_ENTRY], unclear);
    const fail = (error: unknown): Promise<never> => Promise.reject(first.errors.outage(error));
    const broken = await this.brokenBy(changes).catch(fail);
    const [one] = broken;
    if (!one) return;
    const { message, details } = await inUse(strapi, broken).catch(fail);
    throw (this.gates.get(one.validator.schema.uid) ?? first).errors.inUse(message, details, one.errors[0]);
  }

  pass<T>(changes: readonly Change[], proceed: () => Promise<T>): Promise<T> {
    return this.inTurn(changes, () => this.admit(changes).then(proceed));
  }

  /** Runs a call. If it removes an entry, its hooks may remove what only that entry needs. */
  during<T>(changes: readonly Change[], call: () => Promise<T>): Promise<T> {
    const removals = changes.filter(isRemoval);
    if (removals.length === 0) return call();
    return underway.run([...(underway.getStore() ?? []), ...removals], call) as Promise<T>;
  }

  /** One more than is listed, which tells whether there are others. */
  private async brokenBy(changes: readonly Change[]): Promise<Broken[]> {
    const broken: Broken[] = [];
    for (const protection of this.all)
      if (broken.length <= MOST_ENTRIES)
        broken.push(
          ...(await protection.brokenBy(changes, underway.getStore() ?? [], MOST_ENTRIES + 1 - broken.length)),
        );
    return broken;
  }

  private turnOfOne(change: Change, mayPublish: boolean): LinkTurn | undefined {
    const breaksOthers = (one: Change): boolean => this.all.some((protection) => protection.threatOf(one) === 'others');
    if (breaksOthers(change)) return 'alone';
    if (isRemoval(change)) return undefined;
    const isProtected = this.all.some(({ validator }) => validator.schema.uid === change.schema.uid);
    if (!change.isDraft) return isProtected ? 'together' : undefined;

    // The verdict on publishing a draft rests on what that draft holds.
    const published = { ...change, isDraft: false };
    if (!breaksOthers(published) && !(isProtected && mayPublish)) return undefined;
    return mayPublish && !change.isNew && breaksOthers({ ...published, isWhole: true }) ? 'alone' : 'together';
  }
}
