import { BOOT_TIMEOUT } from '../support/strapi';
import { adminOf, startApp } from './app';
import { checksSuite } from './checks';
import { wordingSuite } from './wording';

let host;

beforeAll(async () => {
  const app = await startApp();
  host = { app, send: await adminOf(app, 'owner') };
}, BOOT_TIMEOUT);

afterAll(() => host?.app.stop());

describe('a refusal in the admin panel', () => wordingSuite(5, () => host));
checksSuite(() => host);
