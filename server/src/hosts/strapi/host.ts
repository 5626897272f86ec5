import { typingsOf } from '../../content/schema/typing';
import { checkOwners } from '../../content/setup/owners';
import { writerIn } from '../../content/writer';
import { checkModels, lookupsOf } from '../../engine/models';
import { variantOf } from '../../engine/options';
import type { Program } from '../../engine/program';
import type { Workspace } from '../../engine/workspace';
import type { ErrorFormat } from '../../http/respond';
import type { Variant, VariantFlags } from '../../language/plan';
import { NOWHERE, Problems } from '../../language/problems';
import type { Typings } from '../../language/typing';
import { lintReleases } from '../../lint/app';
import type { Folder } from '../../loader/folders';
import type { RouteValidation } from '../../loader/route-config';
import { openWorkspace } from '../../loader/validator-files';
import { Audits } from './audits';
import { deletedEntryOf } from './delete-route';
import { Closures, isDeveloping } from './develop';
import { Enforcement } from './enforcement';
import { layoutOf } from './entry-write';
import { appFolders } from './folders';
import { guardRoute } from './guard';
import { Overlays } from './overlays';
import { RouteTable, type KnownRoute } from './route-table';
import { readSettings, type Settings } from './settings';
import { reportShadowed } from './shadows';
import type { Strapi } from './types';
import type { Version } from './version';

/** What the REST API of Strapi 4 or 5 reads from a query string. */
const QUERY_KEYS = [
  ...['filters', 'sort', 'fields', 'populate', 'locale', '_q', 'count', 'ordering'],
  ...['pagination', 'page', 'pageSize', 'start', 'limit'],
  ...['status', 'publicationFilter', 'hasPublishedVersion', 'publicationState'],
];

/** The plugin's state in one Strapi instance. */
export class Host {
  /** The mistakes found so far. `start` throws them all at once. */
  readonly problems = new Problems();
  readonly enforcement: Enforcement;
  readonly audits: Audits;
  /** Only under `strapi develop`, where a mistake does not stop the server. */
  readonly closures: Closures | undefined;
  private readonly typingOf: Typings;
  private readonly folders: Folder[];
  private readonly overlays: Overlays;
  private readonly table: RouteTable;
  private opened?: Settings & { workspace: Workspace };
  private started = false;

  /** Made while the plugins load, since any of them may add routes in its `register()`. */
  constructor(
    readonly strapi: Strapi,
    readonly version: Version,
  ) {
    this.enforcement = new Enforcement(strapi, version);
    this.audits = new Audits(strapi, version, this);
    this.closures = isDeveloping(strapi) ? new Closures(this) : undefined;
    this.typingOf = typingsOf(strapi);
    this.folders = appFolders(strapi);
    this.overlays = new Overlays(this.folders, this.problems);
    this.table = new RouteTable(strapi, this.overlays, this.problems, () => this.started && this.guardRoutes());
  }

  /** There from `register()` on. Until `start` has run it may hold mistakes, which are in `problems`. */
  get workspace(): Workspace {
    return this.open().workspace;
  }

  get errorFormat(): ErrorFormat {
    return this.open().errorFormat;
  }

  /** Every route of the server, with or without a validator. */
  get routes(): readonly KnownRoute[] {
    return this.table.routes;
  }

  /** These flags over those of the settings, with what every validator on Strapi needs. */
  variant(flags: VariantFlags = {}): Variant {
    return { ...variantOf(this.open().flags, flags), dropConfirmations: true, hostQueryKeys: QUERY_KEYS };
  }

  program({ source, spot }: RouteValidation, flags: Variant, uid?: string): Program {
    const variant = { ...this.variant(flags), without: flags.without, typing: this.typingOf(uid) };
    return this.workspace.program(source, variant, spot);
  }

  isSound(path: string): boolean {
    return this.started && this.closures?.isBroken(path) === false;
  }

  /** Checks everything, and builds the routes' middleware. Throws a `ConfigError`, which stops `strapi start`. */
  start(): void {
    this.workspace.checkModels(this.problems);
    this.overlays.reportUnmatched(this.problems);
    this.enforcement.check(this.workspace, this.problems);
    lintReleases(this.strapi, this.workspace.plans.values(), this.problems);
    this.guardRoutes();
    this.enforcement.start(this.workspace, (uid) => this.closures?.isClosed(uid) === true);
    this.started = true;
    // Nothing tells us of a route that the app's own `bootstrap()` adds straight to the Koa router.
    this.strapi.server.httpServer.once('listening', () => {
      reportShadowed(this.strapi, this.routes, this.problems);
      this.workspace.logWarnings();
    });
  }

  private open(): Settings & { workspace: Workspace } {
    if (this.opened) return this.opened;
    const read = (given?: object): Settings => readSettings(this.strapi, this.version, given);
    const own = this.closures ? this.problems.attempt(NOWHERE, read) : read();
    const settings = own ?? read({});
    const setup = { ...settings.setup, host: { strapi: this.strapi, writerIn } };
    // Without their settings, the validators would seem to have mistakes that they have not.
    const workspace = openWorkspace(own ? this.folders : [], setup, this.problems, this.typingOf);
    return (this.opened = { ...settings, workspace });
  }

  private guardRoutes(): void {
    const { strapi, problems, workspace } = this;
    const waiting = this.routes.filter(({ validation, guard, closed }) => validation && !guard && !closed);
    for (const known of waiting) this.onRoute(known, (validation, own) => this.checkRoute(known, validation, own));
    this.table.reportUnguarded([this.version.apis(strapi), strapi.plugins].flatMap((all) => Object.values(all)));
    reportShadowed(strapi, this.routes, problems);
    this.settle();
    workspace.logWarnings();

    for (const known of waiting)
      if (!known.closed) this.onRoute(known, (validation) => (known.guard = guardRoute(this, known, validation)));
    this.settle();
    this.version.documentRoutes?.(
      strapi,
      waiting.filter(({ guard }) => guard),
    );
  }

  private settle(): void {
    if (this.closures) this.closures.close(this.problems.mistakes);
    else this.problems.throwIfAny();
  }

  /** Runs a step for one route, and records its mistakes. */
  private onRoute(known: KnownRoute, step: (validation: RouteValidation, problems: Problems) => unknown): void {
    const [validation, own] = [known.validation as RouteValidation, this.problems.apart()];
    own.attempt(validation.spot, () => step(validation, own));
    own.mistakes.forEach((mistake) => this.problems.keep(mistake));
    this.closures?.noteRoute(known, own.mistakes);
  }

  private checkRoute(known: KnownRoute, validation: RouteValidation, problems: Problems): void {
    const { strapi, workspace } = this;
    const { source, spot } = validation;
    const typing = this.typingOf(layoutOf(strapi, known).schema?.uid);
    const plan = workspace.plan(source, { typing }, spot);
    checkModels(lookupsOf(plan), workspace.setup.store, problems);
    checkOwners([plan.body], problems);
    if (validation.previous === undefined) known.readDeleted = deletedEntryOf(this, known.route, plan, workspace.setup);
    const previous = validation.previous ?? known.readDeleted;
    const told = { previous: typing !== undefined || previous !== undefined, links: typing !== undefined };
    problems.attempt(spot, () => workspace.checkRoute(plan, told, spot));
    workspace.review(plan, { method: known.route.method, path: known.path });
    if (plan.enforce && !plan.id) problems.add(spot, '"enforce" works only in a validators.json.');
  }
}
