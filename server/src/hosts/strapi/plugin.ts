import { trafficOf } from '../../stores/sql/traffic';
import type { StoreHost } from '../../stores/strapi';
import { adminPage } from '../admin-page';
import { withoutValidation } from './exemption';
import { Host } from './host';
import { MIDDLEWARE, routeGuard } from './route-table';
import { validatorService } from './service';
import type { Strapi } from './types';
import type { Version } from './version';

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
      // Before any query of ours is sent, or the first that hangs would be missed.
      trafficOf((strapi as Strapi & StoreHost).db.connection);
      const { claims, store } = host.workspace.setup;
      // Not on the first write, which may be in a transaction that holds the only connection.
      if (claims === 'database') await store?.prepareClaims?.();
      await page?.bootstrap();
    },
    middlewares: { [MIDDLEWARE]: routeGuard },
    services: {
      validator: () => ({
        ...validatorService(() => host),
        withoutValidation,
        audit: host.audits.entries.bind(host.audits),
      }),
    },
  };
}
