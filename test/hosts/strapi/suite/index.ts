import { liveTests } from '../../live/strapi';
import { allow, BOOT_TIMEOUT, startStrapi } from '../../support/strapi';
import { accountTests } from './accounts';
import { appOf } from './app';
import { clientOf } from './client';
import { localeTests } from './locales';
import { mediaTests } from './media';
import { mistakeTests } from './mistakes';
import { routeTests } from './routes';
import { safetyTests } from './safety';

const writes = (name) => ['create', 'update'].map((action) => `api::${name}.${name}.${action}`);

/** The plugin's wiring, on Strapi 4 or 5. */
export function describePlugin(version) {
  jest.setTimeout(BOOT_TIMEOUT);

  describe('an app', () => {
    const t = {};
    beforeAll(async () => {
      t.app = await startStrapi(appOf(version));
      Object.assign(t, clientOf(t.app));
      await allow(t.app, 'public', ['api::echo.echo.echo', ...['note', 'page', 'album', 'home'].flatMap(writes)]);
      await allow(t.app, 'public', ['plugin::upload.content-api.find']);
      await allow(t.app, 'authenticated', ['api::echo.echo.echo', 'plugin::users-permissions.user.update']);
    });
    afterAll(() => t.app?.stop());

    describe('routes', () => routeTests(t));
    describe('accounts', () => accountTests(t));
    describe('safety', () => safetyTests(t, version));
    describe('live forms', () => liveTests(t));
    describe('stored media', () => mediaTests(t));
    describe('locales', () => localeTests(t, version));
  });

  describe('an app with mistakes', () => mistakeTests(version));
}
