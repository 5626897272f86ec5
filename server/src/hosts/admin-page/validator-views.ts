import { fieldsReadBy } from '../../language/bind';
import { SOURCES, type Source } from '../../language/definition';
import { CONTEXT_KEY } from '../../language/field-path';
import { checksOf, type Plan } from '../../language/plan';
import type { Text } from '../../language/contexts';
import { formatRule } from '../../rules/rule-string';
import type { Host } from '../strapi/host';
import type { FieldView, ValidatorView } from './contract';
import { rowsOf, type Row } from './fields';
import { startingBody } from './playground';
import { listValidators, placeOf } from './project';
import { findReferrers } from './referrers';
import { routeView } from './route-views';

/** Every validator as the page shows it, with its texts in `locale`. */
export function validatorViews(host: Host, locale: string): ValidatorView[] {
  const listed = listValidators(host);
  const referrers = findReferrers(listed, host.workspace);
  const pick = (text: Text | undefined): string | undefined => host.workspace.setup.messages.pick(text, locale);

  const fieldView = ({ field, label, rules, reference, when, unknown }: Row): FieldView => ({
    field,
    label: pick(label),
    rules: rules.map((rule) => ({ text: formatRule(rule), tier: rule.tier, message: pick(rule.message) })),
    reference,
    when,
    unknown,
  });

  return listed.map((validator) => {
    const { id, plan, spot, routes } = validator;
    const unknown = plan.body.shape?.unknown;
    return {
      id,
      name: plan.id?.replace(/^.*?\.config\.validators\./, '') ?? id,
      ...placeOf(spot, host.strapi.dirs.app.root),
      description: plan.description,
      message: pick(plan.message),
      status: plan.status,
      unknown: unknown === 'allow' ? undefined : unknown,
      enforce: plan.enforce,
      parts: rowsOf(plan).map(({ part, rows }) => ({ part, fields: rows.map(fieldView) })),
      reads: SOURCES.filter((source) => reads(plan, source)),
      example: startingBody(host, validator),
      routes: routes.map((known) => routeView(host, known)),
      referrers: referrers.get(id) ?? [],
    };
  });
}

/** Rules of the body reach the path's parameters through `_ctx`, and `available` finds its own record by them. */
function reads(plan: Plan, source: Source): boolean {
  if (plan[source] || source !== 'params') return plan[source] !== undefined;
  const context = plan.body.shape?.fields.find(({ key }) => key === CONTEXT_KEY);
  return (
    Boolean(context?.shape?.known.has('params')) ||
    checksOf(plan).some(
      (check) =>
        check.rule.lookup === 'others' ||
        fieldsReadBy(check).some(({ from, keys }) => from === 'context' && keys[0] === 'params'),
    )
  );
}
