/**
 * SEED picks the validators and the histories, and WRITES how many writes are judged. HISTORY starts at another history,
 * as a fault's report names it. FAULTS is the number of faults at which a run stops.
 */
import { HOSTS } from '../hosts';
import { consult } from '.';
import { startBusiness } from './app';

const SEED = Number(process.env.SEED ?? 20261225);
const WRITES = Number(process.env.WRITES ?? 320);
const DAY = 86_400_000;

test.each(HOSTS)(
  'on Strapi $name, generated business rules refuse exactly the writes that break them',
  async ({ name, version, start }) => {
    const database = await start?.();
    let app;
    try {
      app = await startBusiness(
        version,
        database && { client: database.client, connection: database.connection },
        SEED,
      );
      const { covered, reports } = await consult(app, Number(process.env.HISTORY ?? SEED), WRITES);
      if (process.env.WRITES) {
        const counts = Object.entries(covered).map(([label, { passed, failed }]) => `${label} ${passed}/${failed}`);
        process.stdout.write(`${name}, passed/failed: ${counts.join(', ')}\n`);
      }
      if (reports.length > 0)
        throw new Error(`With SEED=${SEED}, the product and the oracle disagree.\n\n${reports.join('\n\n')}`);

      const { passed, failed } = covered.writes;
      expect(passed + failed).toBeGreaterThanOrEqual(WRITES);
      // Coverage means nothing in the few writes that replay one history.
      if (WRITES < 320) return;
      expect(Math.min(passed, failed)).toBeGreaterThan(WRITES / 5);
      const oneSided = Object.entries(covered).filter(([, counts]) => counts.passed === 0 || counts.failed === 0);
      expect(oneSided).toEqual([]);
    } finally {
      await app?.stop();
      await database?.stop();
    }
  },
  process.env.WRITES ? DAY : 600_000,
);
