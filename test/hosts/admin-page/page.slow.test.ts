import { launch, signIn } from './browser';
import { BUILD_TIMEOUT } from './example';
import { startShop } from './shop';
import { tabTests } from './tabs';
import { trialTests } from './trials';

let shop, browser, page, crashes;

beforeAll(async () => (shop = await startShop()), BUILD_TIMEOUT);
afterAll(() => Promise.all([browser?.close(), shop?.stop()]));
jest.setTimeout(180_000);

describe('the playground gives the real verdict', () => trialTests(() => shop));

describe('on screen', () => {
  beforeAll(async () => {
    browser = await launch();
    ({ page, crashes } = await signIn(browser, shop, shop.emails.owner));
  });
  afterEach(() => expect(crashes.splice(0)).toEqual([]));
  tabTests(
    () => shop,
    () => page,
  );
});
