import type { Problems } from '../../language/problems';
import { patternOf, spotOfRoute } from '../../loader/route-config';
import type { KnownRoute } from './route-table';

/** Of two routes with one method and path, the first answers. If it has no validator, the second's guards nothing. */
export function reportShadowed(routes: readonly KnownRoute[], problems: Problems): void {
  const byPattern = new Map<string, KnownRoute[]>();
  for (const known of routes) {
    const alike = [...(byPattern.get(patternOf(known.path)) ?? []), known];
    byPattern.set(patternOf(known.path), alike);
    if (!known.validation) continue;

    const { route, path } = known;
    const first = alike.find((other) => [route.method, 'ALL'].includes(other.route.method));
    if (!first || first.validation) continue;
    const handler = typeof first.route.handler === 'string' ? ` (handler "${first.route.handler}")` : '';
    problems.add(
      spotOfRoute(route.method, path),
      `An earlier route with this method and path${handler} answers first, and has no "validate". Put it there.`,
    );
  }
}
