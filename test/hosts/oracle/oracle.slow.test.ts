import { startPostgres } from '../support/databases';
import { consult } from '.';
import { startOracle } from './app';

const DAY = 86_400_000;

test.each(
  [
    ['5.54 on SQLite', 5],
    ['5.54 on PostgreSQL', 5, startPostgres],
    ['5.20 on SQLite', '5.20'],
    ['4.26 on SQLite', 4],
  ].map(([name, version, start]) => ({ name, version, start })),
)(
  'on Strapi $name, a write is accepted exactly when what it stores is valid',
  async ({ version, start }) => {
    const database = await start?.();
    let app;
    try {
      app = await startOracle(version, database && { client: database.client, connection: database.connection });
      const { tally, disagreements } = await consult(app, 250);
      expect(disagreements).toEqual([]);
      // Agreement says little unless both verdicts are common.
      expect(Math.min(tally.accepted, tally.refused)).toBeGreaterThan(tally.writes / 10);
    } finally {
      await app?.stop();
      await database?.stop();
    }
  },
  process.env.WRITES ? DAY : 600_000,
);
