import { readFlags } from '../../engine/options';
import type { VariantFlags } from '../../language/plan';
import { validatorOf, type Validator } from '../../library/validator';
import { adminPage } from '../admin-page';
import { withoutValidation } from '../enforce/exemption';
import { Host } from './host';
import { MIDDLEWARE, routeGuard } from './route-table';
import type { Strapi, Version } from './types';

function validatorService(host: Host): object {
  return {
    /** The validator at a dot path. Throws a `ConfigError` for an unknown one. */
    get(path: string, flags: VariantFlags = {}): Validator {
      const { workspace, problems } = host;
      // Asked before `bootstrap()`, a validator with a mistake would lack the rules that could not be read.
      problems.throwIfAny();
      return validatorOf(workspace.program(path, host.variant(readFlags(flags))));
    },
    withoutValidation,
  };
}

/** The server side of the plugin, in the shape that Strapi 4 and 5 load. */
export function createPlugin(strapi: Strapi, version: Version): object {
  const host = new Host(strapi, version);
  const page = version.hasAdminPage ? adminPage(host) : undefined;
  return {
    ...page,
    register(): void {
      host.enforcement.register();
    },
    async bootstrap(): Promise<void> {
      host.start();
      await page?.bootstrap();
    },
    middlewares: { [MIDDLEWARE]: routeGuard },
    services: { validator: () => validatorService(host) },
  };
}
