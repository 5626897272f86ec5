import { UNREAD_TARGETS } from '../../content/read/link-targets';
import { routeValidator, type EntryValidator } from '../../content/setup/entry-validator';
import { validateWrite } from '../../content/validate-write';
import { PUBLISHED_CREATE } from '../../content/write';
import type { RequestContext } from '../../engine/context';
import type { Result } from '../../engine/result';
import type { Run } from '../../engine/run';
import { examples } from '../../export/on-demand';
import { settled } from '../../http/verdict';
import type { WrittenRule } from '../../language/definition';
import type { Rule } from '../../language/rule';
import { isPlainObject } from '../../language/values';
import { formatRule } from '../../rules/rule-string';
import { layoutOf } from '../strapi/entry-write';
import type { Host } from '../strapi/host';
import type { Outcome, SkippedRule, SkipReason, Trial } from './contract';
import { rowsOf } from './fields';
import type { Listed } from './project';

function reasonToSkip(rule: Rule | undefined, mayLookUp: boolean): SkipReason | undefined {
  if (rule?.kind === 'password') return 'password';
  // The app's own code, which may spend a coupon or send a mail as well as look.
  if (rule?.async) return 'async';
  // JSON holds no upload, so a file rule can only ask the media library.
  return !mayLookUp && (rule?.kind === 'lookup' || rule?.kind === 'file') ? 'lookup' : undefined;
}

// The workspace caches programs by this function.
const needsMoreThanBody = ({ rule }: WrittenRule): boolean => reasonToSkip(rule, false) !== undefined;

/** A body that passes the rules that need no database. Not every validator has one that can be made up. */
export function startingBody(host: Host, { source }: Listed): unknown {
  const program = host.workspace.program(source, { ...host.variant(), without: needsMoreThanBody });
  try {
    return examples().exampleOf(program);
  } catch {
    return undefined;
  }
}

/** What judges the entries that a validator is for: that of the type that it is enforced on, or of its route's type. */
function entryValidatorOf(host: Host, { source, plan, routes }: Listed): EntryValidator | undefined {
  const { strapi, version, enforcement } = host;
  const enforced = enforcement.gates.get(plan.enforce ?? '')?.validator;
  const [schema] = routes.flatMap((route) => layoutOf(strapi, route).schema ?? []);
  if (enforced || !schema) return enforced;
  const program = host.program({ source, spot: plan.spot, flags: {} }, {}, schema.uid);
  return routeValidator({ app: strapi, behavior: version.behavior(strapi), schema }, program);
}

/** The body of an entry is judged as a write that creates and publishes it. */
async function judge(
  host: Host,
  listed: Listed,
  body: unknown,
  context: RequestContext,
  mayLookUp: boolean,
): Promise<Result> {
  const validator = entryValidatorOf(host, listed);
  if (!validator || !isPlainObject(body)) {
    const program = host.workspace.program(listed.source, host.variant());
    return (await settled(program, program.start(body, context))).result;
  }
  const { data, rows } = await validateWrite(validator, {
    data: body,
    read: () => [PUBLISHED_CREATE],
    context: () => context,
    targets: mayLookUp ? undefined : UNREAD_TARGETS,
  });
  return validator.program.result(rows[0]?.run as Run, data);
}

/** Judges a body as a request without a user would be judged, less the rules that are not safe to run. */
export async function tryOut(
  host: Host,
  listed: Listed,
  { body, query, params, headers = {} }: Trial,
  { mayLookUp, locale }: { mayLookUp: boolean; locale: string },
): Promise<Outcome> {
  const { workspace } = host;
  const { plan, routes } = listed;
  const context: RequestContext = {
    query,
    params,
    headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value])),
    locale,
    route: routes.find(({ path }) => path.includes('/:'))?.path,
    ruleFilter: (_field, { check }) => reasonToSkip(check?.rule, mayLookUp) === undefined,
  };

  const skipped = rowsOf(plan).flatMap(({ part, rows }) =>
    rows.flatMap(({ field, rules }) =>
      rules.flatMap((rule): SkippedRule[] => {
        const reason = reasonToSkip(workspace.setup.rules.find(rule.name), mayLookUp);
        return reason ? [{ field: part === 'body' ? field : `${part}.${field}`, rule: formatRule(rule), reason }] : [];
      }),
    ),
  );
  return { result: await judge(host, listed, body ?? {}, context, mayLookUp), skipped };
}
