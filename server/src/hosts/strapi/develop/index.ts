/**
 * `strapi develop` survives a mistake, which renaming a field in the Content-Type Builder is enough to make. What the
 * mistake keeps from being judged is refused, until a change to the files restarts the server.
 */
import { isOutOfSight } from '../../../content/schema';
import type { Workspace } from '../../../engine/workspace';
import { CLOSED, closedRoute, survived } from '../../../http/closed';
import type { Middleware } from '../../../http/context';
import type { ErrorFormat } from '../../../http/respond';
import type { Problem } from '../../../language/config-error';
import { own } from '../../../language/values';
import { spotOfRoute } from '../../../loader/route-config';
import { unavailable } from '../host-errors';
import type { KnownRoute } from '../route-table';
import type { Strapi } from '../types';
import { Affected } from './affected';
import { closeWrites } from './closed-writes';

const letThrough: Middleware = (_ctx, next) => next();

const READS = ['GET', 'HEAD', 'OPTIONS'];

/** Only `strapi develop` sets this. `NODE_ENV` is `development` under `strapi start` too, unless someone changes it. */
export const isDeveloping = ({ config }: Pick<Strapi, 'config'>): boolean => config.get('autoReload') === true;

interface Surroundings {
  strapi: Strapi;
  workspace: Workspace;
  routes: readonly KnownRoute[];
  errorFormat: ErrorFormat;
  version: { major: 4 | 5 };
}

export class Closures {
  mistakes: readonly Problem[] = [];
  private affected: Affected | undefined = undefined;
  /** What was found while a route's own validator was checked. It needs no place in a file to be told from the rest. */
  private readonly ofRoutes = new Map<KnownRoute, readonly Problem[]>();

  constructor(private readonly host: Surroundings) {}

  noteRoute(known: KnownRoute, mistakes: readonly Problem[]): void {
    if (mistakes.length > 0) this.ofRoutes.set(known, mistakes);
  }

  /** Closes what all the mistakes so far reach, and logs them if there are new ones. */
  close(mistakes: readonly Problem[]): void {
    const { strapi, workspace, routes, errorFormat } = this.host;
    if (mistakes.length === 0) return;
    const validated = routes.filter(({ validation }) => validation);
    const isOf = (known: KnownRoute, { file, line, column, message }: Problem): boolean =>
      file === spotOfRoute(known.route.method, known.path).origin.file ||
      this.ofRoutes
        .get(known)
        ?.some(
          (one) => [one.file, one.line, one.column, one.message].join() === [file, line, column, message].join(),
        ) === true;
    // A mistake in a file's validator is that validator's, even if it shows only on a route.
    const shared = mistakes.filter(
      (one) => workspace.plans.has(one.validator ?? '') || !validated.some((known) => isOf(known, one)),
    );
    if (!this.affected) this.guard();
    const affected = (this.affected = new Affected(shared, workspace, strapi));
    for (const known of validated)
      if (mistakes.some((one) => isOf(known, one)) || affected.reaches(known.validation?.source))
        known.closed = this.onlyReports(known) ? letThrough : closedRoute(errorFormat);

    if (mistakes.length > this.mistakes.length) strapi.log.error(survived(mistakes, this.describe()));
    this.mistakes = mistakes;
  }

  /** `source` is a dot path or an inline validator. */
  isBroken(source: unknown): boolean {
    return this.affected?.reaches(source) === true;
  }

  closes({ closed, type, route }: KnownRoute): boolean {
    const isWrite = type === 'content-api' && !READS.includes(route.method);
    return (closed !== undefined && closed !== letThrough) || (isWrite && this.affected?.isEverything === true);
  }

  /** Strapi's own bookkeeping, such as an entry's history, is in types that the Content Manager hides. */
  isClosed(uid: string): boolean {
    const { affected, host } = this;
    if (!affected || isOutOfSight(uid)) return false;
    const isHidden =
      ['pluginOptions', 'content-manager', 'visible'].reduce<unknown>(own, host.strapi.contentType(uid)) === false;
    const isEnforced = (): boolean => [...host.workspace.plans.values()].some(({ enforce }) => enforce === uid);
    const isContent = (): boolean => !isHidden || /^(?:api::|plugin::upload\.)/.test(uid) || isEnforced();
    return affected.types.has(uid) || (affected.isEverything && isContent());
  }

  isUnreported(uid: string): boolean {
    return this.affected?.unreported.has(uid) === true;
  }

  /** What is refused, in words. */
  describe(): string {
    const { affected, host } = this;
    if (affected?.isEverything) return 'every write to content, and every route that is validated or writes';
    const routes = host.routes.flatMap((known) => (this.closes(known) ? `${known.route.method} ${known.path}` : []));
    const types = Object.keys(host.strapi.contentTypes).filter((uid) => this.isClosed(uid));
    return [...types.map((uid) => `writes to ${uid}`), ...routes].join(', ') || 'none';
  }

  private onlyReports({ validation }: KnownRoute): boolean {
    const { directory, plans } = this.host.workspace;
    const source = validation?.source;
    const written = typeof source === 'string' ? plans.get(directory.ownerOf(source)?.id ?? '') : source;
    return own(written, 'mode') === 'report';
  }

  private guard(): void {
    const { strapi, version, errorFormat } = this.host;
    closeWrites(strapi, version.major, (uid) => (this.isClosed(uid) ? unavailable(strapi, CLOSED) : undefined));
    // A misspelt `validate` leaves its route without our middleware.
    const prefix = `${String(strapi.config.get('api.rest.prefix', '/api'))}/`.toLowerCase();
    strapi.server.use((ctx, next) => {
      const isWrite =
        !READS.includes(ctx.method) && (ctx as typeof ctx & { path: string }).path.toLowerCase().startsWith(prefix);
      return this.affected?.isEverything && isWrite ? closedRoute(errorFormat)(ctx, next) : next();
    });
  }
}
