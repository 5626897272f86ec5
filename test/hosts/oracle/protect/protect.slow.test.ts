/**
 * The oracle for `protect`. SEED picks the rules and the histories, and WRITES how many calls are judged. HISTORY starts at
 * another history, as a fault's report names it.
 */
import { HOSTS } from '../hosts';
import { bootOracle } from '../app';
import { runHistory } from './history';
import { appFiles, worldsOf } from './worlds';

const SEED = Number(process.env.SEED ?? 20270101);
const WRITES = Number(process.env.WRITES ?? 250);
const MOST_FAULTS = Number(process.env.FAULTS ?? 6);
const DAY = 86_400_000;

function reportOf(seed, { holder, target }, steps) {
  const { call: _, ...fault } = steps.at(-1);
  const lines = steps.map(({ call, verdict = 'this one' }, index) => {
    const { uid = 'file', action, entry, locale, publishes, data, file } = call;
    const what = [action, uid, entry?.documentId ?? entry?.id, locale, publishes && 'publishing', file?.name];
    return `  ${index + 1}. ${what.filter(Boolean).join(' ')} (${verdict}) ${JSON.stringify(data) ?? ''}`;
  });
  return [`HISTORY=${seed} WRITES=1 ${JSON.stringify({ holder, target })}`, JSON.stringify(fault), ...lines].join('\n');
}

test.each(HOSTS)(
  'on Strapi $name, a change is refused exactly when a published entry would come to fail a rule',
  async ({ name, version, start }) => {
    const [worlds, database] = [worldsOf(SEED), await start?.()];
    const connection = database && { client: database.client, connection: database.connection };
    let app;
    try {
      app = await bootOracle(version, connection, appFiles(worlds));
      await app.run((strapi) => strapi.plugin('i18n').service('locales').create({ code: 'fr', name: 'fr' }));
      await app.run((strapi) => strapi.plugin('upload').service('upload').setSettings({}));
      const [reports, counts, broken] = [[], { accepted: 0, refused: 0, 'left out': 0 }, new Set()];
      const judged = () => counts.accepted + counts.refused + reports.length;
      for (let seed = Number(process.env.HISTORY ?? SEED); judged() < WRITES && reports.length < MOST_FAULTS; seed++) {
        const world = worlds[seed % worlds.length];
        const steps = await runHistory(app, world, seed);
        if (steps.at(-1).fault) reports.push(reportOf(seed, world, steps));
        for (const { verdict, rules = [] } of steps.filter(({ fault }) => !fault)) {
          counts[verdict]++;
          for (const { key, rule } of rules) broken.add(`${key} ${rule.replace(/target-./, '')}`);
        }
      }
      if (process.env.WRITES) process.stdout.write(`${name}: ${JSON.stringify(counts)}, ${broken.size} rules broken\n`);
      if (reports.length > 0)
        throw new Error(`With SEED=${SEED}, the product and the oracle disagree.\n\n${reports.join('\n\n')}`);

      // Coverage means nothing in the few calls that replay one history.
      if (WRITES < 250) return;
      expect(Math.min(counts.accepted, counts.refused)).toBeGreaterThan(WRITES / 6);
      // Those that the entry's own rules refuse, or Strapi does.
      expect(counts['left out']).toBeLessThan(WRITES / 2);
      expect(broken.size).toBeGreaterThanOrEqual(18);
    } finally {
      await app?.stop();
      await database?.stop();
    }
  },
  process.env.WRITES ? DAY : 600_000,
);
