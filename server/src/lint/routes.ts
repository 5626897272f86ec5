/** Rules for parameters that do not match a route's path. */
import { CONTEXT_KEY } from '../language/field-path';
import { nearest } from '../language/names';
import type { Field, Plan } from '../language/plan';
import type { Problems } from '../language/problems';

export interface RouteFacts {
  method: string;
  path: string;
  /** The path may have a prefix that is not known yet, with parameters of its own. */
  mayHavePrefix?: boolean;
}

export const nameOf = ({ method, path }: RouteFacts): string => `${method.toUpperCase()} ${path}`;

export const parametersOf = ({ path }: RouteFacts): string[] =>
  [...path.matchAll(/(?<!\?)[:*](\w+)/g)].map(([, name]) => name as string);

const child = (parent: Field | undefined, key: string): Field | undefined =>
  parent?.shape?.fields.find((field) => field.key === key);

/**
 * Warns of rules for a parameter that the path lacks. One validator may serve a route with the parameter and one without,
 * so an optional one is warned of only beside a parameter that has no rules.
 */
export function lintParameters(plan: Plan, route: RouteFacts, problems: Problems): void {
  const holders = [plan.params, child(child(plan.body, CONTEXT_KEY), 'params')];
  const fields = holders.flatMap((holder) => holder?.shape?.fields ?? []);
  if (fields.length === 0) return;
  const inPath = parametersOf(route);
  const unjudged = inPath.filter((name) => !fields.some(({ key, aliases }) => key === name || aliases.includes(name)));

  for (const { key, aliases, checks, transforms, sometimes, spot } of fields) {
    // A group without a name has its number.
    const isFilled = /^\d+$/.test(key) || transforms.some(({ rule }) => rule.change === 'absent');
    if (isFilled || checks.length === 0 || [key, ...aliases].some((name) => inPath.includes(name))) continue;
    const isRequired = !sometimes && checks.some(({ rule }) => rule.blanks === 'required');
    const near = nearest(key, unjudged);
    if (!near && (route.mayHavePrefix || (!isRequired && unjudged.length === 0))) continue;
    const effect = isRequired ? 'no request passes' : 'its rules never run';
    const suggestion = near ?? (unjudged.length === 1 ? unjudged[0] : undefined);
    problems.warn(spot, 'unknown-param', `${nameOf(route)} has no parameter "${key}", so ${effect}.`, suggestion);
  }
}
