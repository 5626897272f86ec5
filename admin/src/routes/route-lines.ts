/** What is said of a route. */
import { chip, code, link, type Line } from '../components/lines.js';
import type { RouteStatus, RouteView } from '../contract.js';

export const STATUSES: Record<RouteStatus, { label: string; color: 'warning' | 'danger' | 'secondary' | 'success' }> = {
  unguarded: { label: 'Unguarded', color: 'warning' },
  reported: { label: 'Report only', color: 'warning' },
  closed: { label: 'Closed', color: 'danger' },
  hidden: { label: 'Never reached', color: 'danger' },
  unknown: { label: 'Not known', color: 'warning' },
  partly: { label: 'Partly guarded', color: 'secondary' },
  enforced: { label: 'Enforced', color: 'secondary' },
  validated: { label: 'Validated', color: 'success' },
};

export const nameLines = ({ method, path, handler }: RouteView): Line[] => [[code(`${method} ${path}`)], handler];

/** Why the validator that a route names does less than it seems to. */
export function caveatOf({ hiddenBy, ignoresBody, validator }: RouteView): string | undefined {
  if (!hiddenBy) return ignoresBody && 'Its validator has no rules for the body.';
  const { method, path, handler } = hiddenBy;
  const effect = validator === undefined ? '' : ', so this validator never runs';
  return `${method} ${path}${handler ? ` (${handler})` : ''} answers first${effect}.`;
}

export const doubtOf = ({ status, custom, enforced }: RouteView): string | false =>
  (status === 'unknown' || (custom === true && enforced.length > 0)) &&
  'Custom code may do the writing. Enforced rules hold unless it uses database queries.';

export function guardLines(route: RouteView): Line[] {
  const { id, status, validator, flags, enforced, protectedBy, reporting = [] } = route;
  const modeOf = (name: string) => (reporting.includes(name) ? [chip('mode: report')] : []);
  const own = validator !== undefined && [
    link(validator, validator === id ? 'Inline' : validator),
    ...flags.map(chip),
    ...modeOf(validator),
  ];
  if (status === 'closed') return ['It is refused until the mistake above is mended.'];
  if (status === 'hidden') return [own, caveatOf(route)];
  return [
    own,
    caveatOf(route),
    ...enforced.map((other) => [link(other), chip('enforce'), ...modeOf(other)]),
    ...protectedBy.map((uid) => [code(uid), chip('protect'), ...modeOf(uid)]),
    doubtOf(route),
    status === 'partly' && enforced.length > 0 && 'Only its components have rules.',
    status === 'reported' && 'Failures are reported, and nothing is refused or changed.',
    protectedBy.some((uid) => !reporting.includes(uid)) &&
      'It is refused if it would break a published entry of a protected type.',
  ];
}
