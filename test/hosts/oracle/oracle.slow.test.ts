/** docs/entries.md, "How this is tested", says what this checks and which environment variables it reads. */
import { startPostgres } from '../support/databases';
import { consult } from '.';
import { startOracle } from './app';
import { consultReports } from './report';
import { TYPES, WITH_REPORTING } from './schema';

const SEED = Number(process.env.SEED ?? 20261221);
const WRITES = Number(process.env.WRITES ?? 250);
const DAY = 86_400_000;

const sum = (counts) => Object.values(counts).reduce((total, count) => total + count, 0);

/** Report mode on the other hosts would take CI too long, and needs REPORTS, its number of writes. */
const WITH_REPORTS = ['5.54 on PostgreSQL', '4.26 on SQLite'];

async function expectReports(app, name) {
  const { tally, faults } = await consultReports(app, SEED, Number(process.env.REPORTS ?? WRITES / 6));
  if (process.env.WRITES) process.stdout.write(`${name}, in report mode: ${JSON.stringify(tally)}\n`);
  if (faults.length > 0) throw new Error(`Report mode differs.\n\n${faults.join('\n\n')}`);
  if (tally.writes < 40) return;
  expect(Math.min(tally.reported, tally.passed)).toBeGreaterThan(tally.writes / 10);
  expect(tally.leftOut).toBeLessThanOrEqual(tally.writes / 20);
}

test.each(
  [
    ['5.54 on SQLite', 5],
    ['5.54 on PostgreSQL', 5, startPostgres],
    ['5.61 on PostgreSQL', '5.61', startPostgres],
    ['5.20 on SQLite', '5.20'],
    ['4.26 on SQLite', 4],
  ].map(([name, version, start]) => ({ name, version, start })),
)(
  'on Strapi $name, a write is refused for exactly the fields that it leaves invalid, or in report mode reported',
  async ({ name, version, start }) => {
    const database = await start?.();
    const hasReportMode = process.env.REPORTS || WITH_REPORTS.includes(name);
    let app;
    try {
      app = await startOracle(
        version,
        database && { client: database.client, connection: database.connection },
        hasReportMode ? WITH_REPORTING : TYPES,
      );
      const { tally, reports } = await consult(app, SEED, WRITES);
      if (process.env.WRITES) process.stdout.write(`${name}: ${JSON.stringify(tally)}\n`);
      if (reports.length > 0) throw new Error(`The product and Strapi disagree.\n\n${reports.join('\n\n')}`);

      if (hasReportMode) await expectReports(app, name);

      const { writes, verdicts, leftOut, onInvalid, histories, ends } = tally;
      expect(sum(verdicts) + sum(leftOut)).toBe(writes);
      expect(sum(ends)).toBe(histories);
      // Shares mean nothing in the few writes that replay one history.
      if (writes < 200) return;
      expect(sum(leftOut)).toBeLessThanOrEqual(writes * 0.025);
      // Agreement says little unless both verdicts are common, also on entries that were invalid before.
      expect(Math.min(verdicts.accepted, verdicts.refused)).toBeGreaterThan(writes / 5);
      expect(Math.min(onInvalid.accepted, onInvalid.refused)).toBeGreaterThan(writes / 20);
      expect(verdicts.refusedByStrapi).toBeGreaterThan(0);
    } finally {
      await app?.stop();
      await database?.stop();
    }
  },
  process.env.WRITES ? DAY : 600_000,
);
