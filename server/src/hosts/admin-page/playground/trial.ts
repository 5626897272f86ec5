/** Takes a made-up request the way that a real one goes, through the same code, and stops before anything is written. */
import { PassedRoute } from '../../../content/passed-route';
import type { EntryValidator } from '../../../content/setup/entry-validator';
import type { Write } from '../../../content/write';
import { writerContext } from '../../../content/writer';
import type { Filter, RequestContext } from '../../../engine/context';
import type { Finding } from '../../../engine/finding';
import type { Result } from '../../../engine/result';
import type { Run } from '../../../engine/run';
import { createReader } from '../../../http/read';
import { headline, statusIn } from '../../../http/refuse';
import type { Route, Verdict } from '../../../http/route';
import { contextOf, judgeLater, settled, unreadableRun } from '../../../http/verdict';
import { hasOwn, isPlainObject, type Fields } from '../../../language/values';
import type { EntryJudging } from '../../strapi/entry-route';
import type { Host } from '../../strapi/host';
import type { Outcome, Trial } from '../contract';
import { Disclosure } from './disclosure';
import { requestOf, type TrialContext } from './request';
import { Skips } from './skipped';
import { entryNamedBy, entryValidatorOf, type RouteTarget, type Target } from './targets';
import type { Viewer } from './viewer';

/** Strapi shapes the refusal of an enforced validator, whatever its `status`. */
const ENFORCED_STATUS = 400;

export class TrialRun {
  private readonly ctx: TrialContext;
  private readonly skips: Skips;
  private readonly disclosure: Disclosure | undefined;
  /** What every rule is told, in place of what the administrator's own request would tell it. */
  private readonly told: RequestContext;
  private readonly warnings: Finding[] = [];

  constructor(
    private readonly host: Host,
    private readonly target: Target,
    private readonly trial: Trial,
    viewer: Viewer,
  ) {
    const { program, enforced } = target;
    const plans = [...new Set([program.plan, enforced?.program.plan ?? program.plan])];
    // A content type's `create` and `update` read the stored entry by themselves.
    const { validation, guard } = target.kind === 'route' ? target.known : ({} as Partial<RouteTarget['known']>);
    const previous = Boolean(validation?.previous) && !guard?.route.judge;
    const validator = entryValidatorOf(host, target);
    this.ctx = requestOf(target, trial);
    this.skips = new Skips(plans, { lookups: !viewer.mayLookUp, previous });
    this.disclosure = validator && new Disclosure(host.strapi, validator, viewer, this.skips);
    const { state, headers } = this.ctx;
    this.told = { state, headers, user: undefined, locale: viewer.locale, ruleFilter: this.skips.filter };
  }

  /** `undefined` if the picked entry is not one that the viewer may read. Rejects as `validateWrite` does. */
  async outcome(): Promise<Outcome | undefined> {
    const { target, disclosure, trial } = this;
    if (trial.documentId !== undefined && disclosure && !(await disclosure.mayRead(trial.documentId))) return undefined;
    const { run, result, ...rest } = await this.judge();

    const worded = async (findings: readonly Finding[]) => run.worded((await disclosure?.screen(findings)) ?? findings);
    const warns = target.program.warns || target.enforced?.program.warns;
    const warnings = warns ? await worded(this.warnings) : undefined;
    const withheld = result.valid && disclosure && !(await disclosure.mayShowOutput());
    const shown: Result = result.valid
      ? { ...result, value: withheld ? undefined : result.value }
      : { ...result, errors: await worded(run.errors ?? []) };
    return {
      result: { ...shown, warnings },
      skipped: this.skips.list(),
      ...rest,
      withoutEntry: disclosure?.lacksEntry || undefined,
      withheld: withheld || undefined,
    };
  }

  private async judge(): Promise<Verdict & Pick<Outcome, 'status' | 'refusedByEnforce'>> {
    const { target, ctx, host } = this;
    const { program, enforced } = target;
    if (target.kind === 'write') {
      const action = ctx.params.id === undefined ? 'create' : 'update';
      const written = await this.write(target.enforced, action, ctx.request.body, ctx);
      return written.result.valid ? written : { ...written, status: ENFORCED_STATUS };
    }

    const { run, result } = await (target.kind === 'route' ? this.route(target) : this.alone());
    this.warnings.push(...run.warnings);
    if (!result.valid) {
      if (target.kind === 'alone') return { run, result };
      const status = statusIn(host.errorFormat, program.statusOf(result));
      return { run, result: { ...result, message: headline(program.plan, result, status) }, status };
    }
    const action = target.kind === 'route' && target.write?.action;
    if (!enforced || !action || action === 'delete') return { run, result };

    host.enforcement.passed(ctx.state, program, run, result.value);
    const { query = ctx.query, params = ctx.params } = result;
    const written = await this.write(enforced, action, result.value, { query, params });
    if (!written.result.valid) return { ...written, status: ENFORCED_STATUS, refusedByEnforce: true };
    return { ...written, result: { ...result, value: written.result.value } };
  }

  private alone(): Promise<Verdict> {
    const { program } = this.target;
    const { query, params, request } = this.ctx;
    return settled(
      program,
      program.start(request.body, { ...this.told, query, params, contentLocale: this.trial.locale }),
    );
  }

  private route({ known, program }: RouteTarget): Promise<Verdict> {
    const { ctx, disclosure } = this;
    const real = known.guard?.route as Route & Partial<EntryJudging>;
    const { judge, previous } = real as Pick<Route, 'previous'> & Partial<EntryJudging>;
    // The app's own `validate_previous` may read anything, and no filter would know what.
    const readsRecord = previous && disclosure && known.readDeleted;
    const route: Route = {
      ...real,
      judge: judge && ((...request) => judge(...request, disclosure?.validate)),
      previous: readsRecord
        ? () => disclosure.admitRecord(entryNamedBy(ctx), () => previous(ctx as never))
        : previous && false,
    };
    const payload = createReader(program.plan, route, program.setup.limits.depth)(ctx);
    return judgeLater(program, route, ctx, payload, { ...contextOf(ctx, route, payload), ...this.told });
  }

  /** As the REST API would write it: published, unless the query asks for a draft. */
  private async write(
    validator: EntryValidator,
    action: 'create' | 'update',
    sent: unknown,
    { query, params }: { query: Fields; params: Fields },
  ): Promise<Verdict> {
    const { program } = validator;
    if (!isPlainObject(sent)) {
      const run = unreadableRun(program, this.told, [{ validation: 'object', field: '' }]);
      return { run, result: program.result(run) };
    }
    // Of an entry that was not read, a field that is not sent is unknown, and not blank.
    const filterFor =
      ({ creates, stored }: Write): Filter =>
      (field, rule) =>
        (creates !== undefined || stored?.id !== undefined || hasOwn(sent, field.replace(/\..*/, ''))) &&
        this.skips.filter(field, rule);
    const { data, rows, warnings } = await (this.disclosure as Disclosure).validate(validator, {
      data: sent,
      read: async () => [
        await this.host.version.routeWrite(validator, { action, data: sent, query, params, need: 'all' }),
      ],
      context: (write) => ({ ...writerContext(validator, write), ...this.told, ruleFilter: filterFor(write) }),
      passedRoute: PassedRoute.of(this.ctx.state),
    });
    // A route's validator often extends the enforced one, and has then given the same warnings.
    const isNew = ({ field, rule }: Finding): boolean =>
      !this.warnings.some((other) => other.field === field && other.rule.name === rule.name);
    this.warnings.push(...warnings.filter(isNew));
    const run = rows[0]?.run as Run;
    return { run, result: program.result(run, data) };
  }
}
