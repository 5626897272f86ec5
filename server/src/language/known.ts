import type { Plan } from './plan';
import type { Problems, Spot } from './problems';

/** What a route can tell its rules, beyond the request. */
export interface Known {
  previous: boolean;
}

export function checkKnown(plan: Plan, known: Known, spot: Spot, problems: Problems): void {
  void [plan, known, spot, problems];
}
