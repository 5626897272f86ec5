import { statusIn } from '../../http/refuse';
import type { Text } from '../../language/contexts';
import type { Action } from '../../language/definition';
import { formatRule } from '../../rules/rule-string';
import type { Host } from '../strapi/host';
import type { FieldView, ValidatorView } from './contract';
import { partsOf, rowsOf, unknownOf, type Row } from './fields';
import { startingBody } from './playground/starting-body';
import { sourcesReadBy, targetsOf, targetView } from './playground/targets';
import type { Viewer } from './playground/viewer';
import { enforcedOn, listValidators, placeOf, type Listed } from './project';
import { findReferrers, holdersOf } from './referrers';
import type { RouteViews } from './route-views';

/** Every validator as the page shows it, with its texts in the viewer's language. */
export async function validatorViews(host: Host, routeViews: RouteViews, viewer: Viewer): Promise<ValidatorView[]> {
  const { workspace, enforcement } = host;
  const listed = listValidators(host);
  const referrers = findReferrers(listed, workspace);
  const enforced = new Map([...enforcement.gates.keys()].map((uid) => [uid, enforcedOn(host, uid)]));
  const pick = (text: Text | undefined): string | undefined => workspace.setup.messages.pick(text, viewer.locale);

  const fieldView = ({ field, label, rules, reference, when, unknown, strict, blank }: Row): FieldView => ({
    ...{ field, reference, when, unknown, strict, blank },
    label: pick(label),
    rules: rules.map((rule) => ({ text: formatRule(rule), tier: rule.tier, message: pick(rule.message) })),
  });

  function usesOf({ id, plan, routes }: Listed) {
    const holders = holdersOf(id, referrers);
    const isHolder = (other: string): boolean => holders.has(other);
    // A delete runs no rules but those of `allow` and `current_user`.
    const comesUnder = [...routeViews.values()].filter((view) =>
      view.method === 'DELETE' ? view.enforced.includes(id) : view.enforced.some(isHolder),
    );
    return {
      routes: routes.flatMap((known) => routeViews.get(known) ?? []),
      referrers: referrers.get(id) ?? [],
      enforcedOn: [...enforced].flatMap(([uid, ids]) => (ids.some(isHolder) ? uid : [])),
      enforcedRoutes: comesUnder.filter(({ hiddenBy, validator }) => !hiddenBy && validator !== id),
      components: (enforced.get(plan.enforce ?? '') ?? []).filter((other) => other !== id),
    };
  }

  const views: ValidatorView[] = [];
  // One at a time, since making up a body may ask the database.
  for (const validator of listed) {
    const { id, plan, spot } = validator;
    const uses = usesOf(validator);
    const targets = targetsOf(host, validator, uses.enforcedOn);
    views.push({
      id,
      name: plan.id?.replace(/^.*?\.config\.validators\./, '') ?? id,
      ...placeOf(spot, host.strapi.dirs.app.root),
      description: plan.description,
      message: pick(plan.message),
      status: statusIn(host.errorFormat, plan.status),
      unknown: unknownOf(plan.body.shape),
      blank: plan.body.shape?.nullsBlankExcept && 'null',
      mode: plan.mode,
      enforce: plan.enforce,
      protect: plan.protect,
      allow: Object.entries(plan.allow ?? {}).map(([action, condition]) => ({
        action: action as Action,
        fields: condition ? rowsOf(condition).map(fieldView) : undefined,
      })),
      parts: partsOf(plan).map(({ part, root, rows }) => ({
        part,
        fields: rows.map(fieldView),
        unknown: unknownOf(root.shape),
      })),
      reads: sourcesReadBy(plan),
      targets: targets.map((target) => targetView(host, target)),
      ...uses,
      ...(await startingBody(host, targets[0], viewer)),
    });
  }
  return views;
}
