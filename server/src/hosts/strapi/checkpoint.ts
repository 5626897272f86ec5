/**
 * Where each call to Strapi meets its guards. Those of report mode judge it first, in a dry run: the code that refuses,
 * with no claims or locks, on the way to a write that does nothing. The call then goes on as it was made.
 */
import { MEDIA } from '../../content/schema';
import type { ContentType } from '../../content/setup/entry-model';
import { dryRun } from '../../engine/dry-run';
import type { Setup } from '../../engine/options';
import { own } from '../../language/values';
import type { Gate } from './gate';
import { observe, observedCall, type CallFacts } from './observation';
import { OtherSides } from './other-sides';
import { Protections, type InLinkTurn } from './protections';
import { RequestEvents } from './request-events';
import type { Strapi } from './types';

/** All that has a say in a write. */
export interface Guards {
  gates: Map<string, Gate>;
  sides: OtherSides;
  protections: Protections;
}

type Write<Args extends unknown[]> = (...args: Args) => Promise<unknown>;

export const bearOn = ({ gates, sides, protections }: Guards, uid: string): boolean =>
  gates.has(uid) || sides.has(uid) || protections.typeOf(uid) !== undefined;

/** A guard has noted its refusal, or logged its outage, before it throws one of these. */
const isAnswer = (error: unknown): boolean =>
  ['ValidationError', 'ServiceUnavailableError'].includes(String(own(error, 'name')));

export class Checkpoint {
  /** They have only the validators that refuse. */
  readonly refusing: Guards;
  /** They have every validator of each content type that has one in report mode. */
  readonly reporting: Guards;
  readonly events = new RequestEvents();
  /** Set at start-up if anyone hears of failures. */
  private setup: Setup | undefined = undefined;

  constructor(
    private readonly strapi: Strapi,
    inLinkTurn: InLinkTurn,
  ) {
    const guards = (inTurn: InLinkTurn): Guards => ({
      gates: new Map(),
      sides: new OtherSides(),
      protections: new Protections(strapi, inTurn),
    });
    this.refusing = guards(inLinkTurn);
    this.reporting = guards((_gate, _turn, action) => action());
  }

  get isObserving(): boolean {
    return this.setup !== undefined;
  }

  /** Call it once the guards have their gates. */
  start(setup: Setup): void {
    if (!setup.onFailure && this.reporting.gates.size === 0) return;
    this.setup = setup;
    this.strapi.server.use(this.events.middleware(setup));
  }

  /** Whether a guard of either mode has a say in the calls to this type. */
  watches(uid: string): boolean {
    return bearOn(this.refusing, uid) || bearOn(this.reporting, uid);
  }

  /** `undefined` unless the type is protected, or a protected one depends on it, in either mode. */
  typeOf(uid: string): ContentType | undefined {
    return this.refusing.protections.typeOf(uid) ?? this.reporting.protections.typeOf(uid);
  }

  /** The whole way of a call. `guard` judges it with the guards that it is given, and then calls their `write`. */
  pass<Args extends unknown[]>(
    call: CallFacts,
    write: Write<Args>,
    guard: (guards: Guards, write: Write<Args>) => Promise<unknown>,
  ): Promise<unknown> {
    if (!this.setup || (call.uid === MEDIA && observedCall()?.includesFiles)) return guard(this.refusing, write);
    return this.observe(call, async () => {
      await this.dryRun(call, (guards) => guard(guards, async () => undefined));
      return guard(this.refusing, write);
    });
  }

  /** Runs a call, and tells of what its guards have found. */
  observe<T>(call: CallFacts, run: () => Promise<T>): Promise<T> {
    const { setup, events } = this;
    if (!setup || !(this.watches(call.uid) || call.includesFiles)) return run();
    const request = this.strapi.requestContext.get() as Request | undefined;
    const path = request?._matchedRoute;
    const route = typeof path === 'string' ? `${request?.method} ${path}` : undefined;
    return observe(call, run, (event) => events.add(setup, 'ofWrites', request?.state, { ...event, route }));
  }

  /** It never rejects. */
  async dryRun({ uid, includesFiles }: CallFacts, judge: (guards: Guards) => Promise<unknown>): Promise<void> {
    const { setup, reporting } = this;
    if (!setup || !(bearOn(reporting, uid) || (includesFiles && bearOn(reporting, MEDIA)))) return;
    await dryRun(setup, `A write to ${uid}`, () =>
      judge(reporting).catch((error: unknown) => isAnswer(error) || Promise.reject(error)),
    );
  }
}

/** Koa's context, where the router has noted the path's pattern. */
interface Request {
  state: object;
  method?: string;
  _matchedRoute?: unknown;
}
