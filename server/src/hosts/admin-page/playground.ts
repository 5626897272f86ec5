import type { RequestContext } from '../../engine/run';
import { examples } from '../../export/on-demand';
import type { WrittenRule } from '../../language/definition';
import type { Rule } from '../../language/rule';
import { formatRule } from '../../rules/rule-string';
import type { Host } from '../strapi/host';
import type { Outcome, SkippedRule, SkipReason, Trial } from './contract';
import { rowsOf } from './fields';
import type { Listed } from './project';

function reasonToSkip(rule: Rule | undefined, mayLookUp: boolean): SkipReason | undefined {
  if (rule?.kind === 'password') return 'password';
  // The app's own code, which may spend a coupon or send a mail as well as look.
  if (rule?.async) return 'async';
  // JSON holds no upload, so a file rule can only ask the media library.
  return !mayLookUp && (rule?.lookup || rule?.file) ? 'lookup' : undefined;
}

// One function for each, since the workspace caches programs by it.
const skipsWithLookups = ({ rule }: WrittenRule): boolean => reasonToSkip(rule, true) !== undefined;
const skipsWithoutLookups = ({ rule }: WrittenRule): boolean => reasonToSkip(rule, false) !== undefined;

/** A body that passes the rules that need no database. Not every validator has one that can be made up. */
export function startingBody(host: Host, { source }: Listed): unknown {
  const program = host.workspace.program(source, { ...host.variant(), without: skipsWithoutLookups });
  try {
    return examples().exampleOf(program);
  } catch {
    return undefined;
  }
}

/** Judges a body as a request without a user would be judged, less the rules that are not safe to run. */
export async function tryOut(
  host: Host,
  { source, plan, routes }: Listed,
  { body, query, params, headers = {} }: Trial,
  { mayLookUp, locale }: { mayLookUp: boolean; locale: string },
): Promise<Outcome> {
  const { workspace } = host;
  const without = mayLookUp ? skipsWithLookups : skipsWithoutLookups;
  const program = workspace.program(source, { ...host.variant(), without });
  const context: RequestContext = {
    query,
    params,
    headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value])),
    locale,
    route: routes.find(({ path }) => path.includes('/:'))?.path,
  };
  const run = program.start(body, context);
  await program.settle(run);

  const skipped = rowsOf(plan).flatMap(({ part, rows }) =>
    rows.flatMap(({ field, rules }) =>
      rules.flatMap((rule): SkippedRule[] => {
        const reason = reasonToSkip(workspace.setup.rules.find(rule.name), mayLookUp);
        return reason ? [{ field: part === 'body' ? field : `${part}.${field}`, rule: formatRule(rule), reason }] : [];
      }),
    ),
  );
  return { result: program.result(run), skipped };
}
