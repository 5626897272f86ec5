import type { Host } from '../strapi/host';
import { pageController } from './controller';
import { READ, registerPermissions } from './permissions';

export interface AdminPage {
  bootstrap(): Promise<void>;
  controllers: object;
  routes: object;
}

const route = (method: string, action: string): object => ({
  method,
  path: `/${action}`,
  handler: `page.${action}`,
  config: { policies: ['admin::isAuthenticatedAdmin', { name: 'admin::hasPermissions', config: { actions: [READ] } }] },
});

/** The server side of the admin page, as parts of a Strapi plugin. */
export const adminPage = (host: Host): AdminPage => ({
  bootstrap: () => registerPermissions(host.strapi),
  controllers: { page: () => pageController(host) },
  routes: { admin: { type: 'admin', routes: [route('GET', 'overview'), route('POST', 'playground')] } },
});
