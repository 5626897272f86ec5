import { typingsOf } from '../../content/schema/typing';
import { checkOwners } from '../../content/setup/owners';
import { writerIn } from '../../content/writer';
import { checkModels, lookupsOf } from '../../engine/models';
import { variantOf } from '../../engine/options';
import type { Program } from '../../engine/program';
import type { Workspace } from '../../engine/workspace';
import type { ErrorFormat } from '../../http/respond';
import type { Variant, VariantFlags } from '../../language/plan';
import { Problems } from '../../language/problems';
import type { Typings } from '../../language/typing';
import { lintReleases } from '../../lint/app';
import type { Folder } from '../../loader/folders';
import type { RouteValidation } from '../../loader/route-config';
import { openWorkspace } from '../../loader/validator-files';
import { Audits } from './audits';
import { deletedEntryOf } from './delete-route';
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

  /** Checks everything, and builds the routes' middleware. Throws a `ConfigError`, which stops Strapi. */
  start(): void {
    this.workspace.checkModels(this.problems);
    this.overlays.reportUnmatched(this.problems);
    this.enforcement.check(this.workspace, this.problems);
    lintReleases(this.strapi, this.workspace.plans.values(), this.problems);
    this.guardRoutes();
    this.enforcement.start(this.workspace);
    this.started = true;
    // Nothing tells us of a route that the app's own `bootstrap()` adds straight to the Koa router.
    this.strapi.server.httpServer.once('listening', () => {
      reportShadowed(this.strapi, this.routes, this.problems);
      this.workspace.logWarnings();
    });
  }

  private open(): Settings & { workspace: Workspace } {
    if (this.opened) return this.opened;
    const settings = readSettings(this.strapi, this.version);
    const setup = { ...settings.setup, host: { strapi: this.strapi, writerIn } };
    const workspace = openWorkspace(this.folders, setup, this.problems, this.typingOf);
    return (this.opened = { ...settings, workspace });
  }

  private guardRoutes(): void {
    const { strapi, problems, workspace } = this;
    const waiting = this.routes.flatMap((known) =>
      known.validation && !known.guard ? [{ known, ...known.validation }] : [],
    );
    for (const validation of waiting) {
      const { known, source, spot } = validation;
      const typing = this.typingOf(layoutOf(strapi, known).schema?.uid);
      const plan = problems.attempt(spot, () => workspace.plan(source, { typing }, spot));
      if (!plan) continue;
      checkModels(lookupsOf(plan), workspace.setup.store, problems);
      checkOwners([plan.body], problems);
      validation.previous ??= deletedEntryOf(this, known.route, plan, workspace.setup);
      const told = { previous: typing !== undefined || validation.previous !== undefined, links: typing !== undefined };
      problems.attempt(spot, () => workspace.checkRoute(plan, told, spot));
      workspace.review(plan, { method: known.route.method, path: known.path });
      if (plan.enforce && !plan.id) problems.add(spot, '"enforce" works only in a validators.json.');
    }
    this.table.reportUnguarded([this.version.apis(strapi), strapi.plugins].flatMap((all) => Object.values(all)));
    reportShadowed(strapi, this.routes, problems);
    problems.throwIfAny();
    workspace.logWarnings();

    for (const { known, ...validation } of waiting) known.guard = guardRoute(this, known, validation);
    this.version.documentRoutes?.(
      strapi,
      waiting.map(({ known }) => known),
    );
  }
}
