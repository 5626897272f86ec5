import { MEDIA } from '../../content/schema';
import { componentsUnder } from '../../content/setup/composition';
import { VARIANT_FLAGS } from '../../engine/options';
import { snakeCase } from '../../language/names';
import { entryWriteOf } from '../strapi/entry-write';
import type { Host } from '../strapi/host';
import type { KnownRoute } from '../strapi/route-table';
import type { RouteView } from './contract';
import { validatorIdOf } from './project';

const TAKE_A_BODY = ['POST', 'PUT', 'PATCH', 'ALL'];

export function routeView(host: Host, known: KnownRoute): RouteView {
  const { route, path, validation } = known;
  const variant = validation ? host.variant(validation.flags) : {};
  const { contentTypes, components } = host.strapi;
  const isUpload = route.info?.pluginName === 'upload';
  const schema = contentTypes[(isUpload ? MEDIA : entryWriteOf(host.strapi, route)?.uid) ?? ''];
  const written = schema ? [schema.uid, ...componentsUnder(schema, components)] : [];
  const flags = [...VARIANT_FLAGS.filter((flag) => variant[flag]), ...(validation?.live ? ['live'] : [])];
  const plans = [...host.workspace.plans];
  return {
    method: route.method,
    path,
    handler: typeof route.handler === 'string' ? route.handler : undefined,
    validator: validatorIdOf(known),
    flags: flags.map((flag) => `validate_${snakeCase(flag)}`),
    enforced: plans.filter(([, { enforce }]) => enforce !== undefined && written.includes(enforce)).map(([id]) => id),
  };
}

/** The content API's routes that take a body: the unguarded ones, those left to `enforce`, then the validated ones. */
export function bodyRouteViews(host: Host): RouteView[] {
  const cover = ({ validator, enforced }: RouteView): number => (validator ? 2 : Math.min(enforced.length, 1));
  return host.routes
    .filter(({ type, route }) => type === 'content-api' && TAKE_A_BODY.includes(route.method))
    .map((known) => routeView(host, known))
    .sort((a, b) => cover(a) - cover(b) || a.path.localeCompare(b.path) || a.method.localeCompare(b.method));
}
