import type { Host } from '../strapi/host';
import { auditController } from './audit';
import { pageController } from './controller';
import { editViewController } from './edit-view';
import { READ, registerPermissions } from './permissions';

export interface AdminPage {
  bootstrap(): Promise<void>;
  controllers: object;
  routes: object;
}

const SIGNED_IN = ['admin::isAuthenticatedAdmin'];
const MAY_READ = [...SIGNED_IN, { name: 'admin::hasPermissions', config: { actions: [READ] } }];

const route = (method: string, path: string, handler: string, policies: unknown[]): object => ({
  method,
  path,
  handler,
  config: { policies },
});

const routes = (): object[] => [
  route('GET', '/overview', 'page.overview', MAY_READ),
  route('POST', '/playground', 'page.playground', MAY_READ),
  route('GET', '/playground/entries', 'page.entries', MAY_READ),
  route('GET', '/audit', 'audit.types', MAY_READ),
  route('GET', '/audit/:uid', 'audit.slice', MAY_READ),
  route('GET', '/audit/:uid/:documentId', 'audit.entry', MAY_READ),
  route('GET', '/setup', 'edit-view.setup', SIGNED_IN),
  route('POST', '/checks', 'edit-view.checks', SIGNED_IN),
  route('POST', '/checks/selection', 'edit-view.selection', SIGNED_IN),
];

/** The server side of the plugin's admin code, as parts of a Strapi plugin. */
export const adminPage = (host: Host): AdminPage => ({
  bootstrap: () => registerPermissions(host.strapi),
  controllers: {
    page: () => pageController(host),
    audit: () => auditController(host),
    'edit-view': () => editViewController(host),
  },
  routes: { admin: { type: 'admin', routes: routes() } },
});
