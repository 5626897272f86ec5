import { setTimeout as sleep } from 'timers/promises';
import { startPostgres } from '../support/databases';
import { describeDraftIndex, describeRestart, describeStrapi } from './strapi-extras';
import { strapiHost } from './strapi-host';
import { describeLookups, send } from './suite';

/** Away from `public`, so that a table named without its schema would show. */
async function startInSchema() {
  const server = await startPostgres();
  await server.sql('create schema shop');
  return { ...server, connection: { ...server.connection, schema: 'shop' } };
}

/** Four clients send a valid and an invalid purchase in turn, until told to stop or for 2,000 rounds at most. */
function startLoad(app) {
  const answers = [];
  let running = true;
  async function client() {
    for (let round = 0; running && round < 2000; round++) {
      for (const product of ['abc', 'unknown']) {
        answers.push({ product, ...(await send(app, 'POST /buy', { product })) });
      }
      await sleep(10);
    }
  }
  const done = Promise.all(Array.from({ length: 4 }, client)).catch(async (cause) => {
    await sleep(1000);
    throw new Error(`The app stopped answering:\n${app.output().slice(-3000)}`, { cause });
  });
  return {
    answers,
    /** Waits for twenty more answers with this status, and gives all that came meanwhile. */
    async until(status) {
      const from = answers.length;
      const count = () => answers.slice(from).filter((answer) => answer.status === status).length;
      for (let tries = 0; count() < 20 && tries < 600; tries++) await Promise.race([sleep(50), done]);
      expect(count()).toBeGreaterThanOrEqual(20);
      return answers.slice(from);
    },
    stop: () => ((running = false), done),
  };
}

function describeOutage(current) {
  test('nothing invalid is written while the database stops under load, and the route recovers', async () => {
    const { app } = current();
    const load = startLoad(app);
    try {
      await load.until(200);
      await app.server.halt();
      await load.until(503);
      expect(new Set((await load.until(503)).map(({ status }) => status))).toEqual(new Set([503]));
      await app.server.restart();
      await load.until(200);
      await load.until(400);
    } finally {
      await load.stop();
    }

    const statuses = (product) =>
      new Set(load.answers.filter((one) => one.product === product).map(({ status }) => status));
    expect(statuses('unknown')).toEqual(new Set([400, 503]));
    // A valid purchase may lose the database between its lookup and its write.
    expect([200, 500, 503]).toEqual(expect.arrayContaining([...statuses('abc')]));
    const failed = load.answers.filter(({ status }) => status >= 500);
    for (const { text } of failed) expect(text).not.toMatch(/select|insert|products|purchases|ECONN|127\.0\.0\.1/i);
    expect(await app.server.sql('select distinct product from shop.purchases')).toBe('abc');
    expect(app.output()).toMatch(/answered with 503: .*ECONNREFUSED/);
  });
}

describeLookups('Strapi 5 on PostgreSQL', strapiHost(5, startInSchema), (current) => {
  describeStrapi(current);
  describeDraftIndex(current);
  describeOutage(current);
  describeRestart(current);
});
