import { BOOT_TIMEOUT } from '../support/strapi';
import { adminOf, startApp } from './app';
import { auditTabSuite } from './audit-tab';
import { checksSuite } from './checks';
import { wordingSuite } from './wording';

/** All that the server does for editors, on one boot of a release of Strapi 5. */
export function editorsSuite(version) {
  let host;

  beforeAll(async () => {
    const app = await startApp({ version });
    host = { app, send: await adminOf(app, 'owner') };
  }, BOOT_TIMEOUT);

  afterAll(() => host?.app.stop());

  describe('a refusal in the admin panel', () => wordingSuite(5, () => host));
  checksSuite(() => host);
  auditTabSuite(() => host);
}
