/**
 * The admin entry on Strapi 5. It imports only packages that Strapi's Vite configuration pins to the host's
 * copies. `@strapi/icons` and `react-intl` are not among them.
 */
import type { StrapiApp } from '@strapi/strapi/admin';
import { keepAuditResults } from './audit/store.js';
import { ShieldIcon } from './components/shield-icon.js';
import { extendContentManager } from './editing/index.js';
import { watchOutcomes } from './editing/outcomes.js';
import { followLanguageOf } from './language.js';
import { MistakeBadge } from './mistakes.js';
import { MAY_READ, PLUGIN_ID, TITLE } from './plugin.js';

export default {
  register(app: StrapiApp): void {
    followLanguageOf(app);
    watchOutcomes(app);
    keepAuditResults(app);
    app.addComponents([{ name: `future-global::${PLUGIN_ID}-mistakes`, Component: MistakeBadge }]);
    keepAuditResults(app);
    app.addMenuLink({
      to: `plugins/${PLUGIN_ID}`,
      icon: ShieldIcon,
      intlLabel: { id: `${PLUGIN_ID}.plugin.name`, defaultMessage: TITLE },
      permissions: MAY_READ,
      Component: () => import('./page.js'),
    });
    app.registerPlugin({ id: PLUGIN_ID, name: TITLE });
  },
  bootstrap: extendContentManager,
};
