/** SEED and WRITES work as they do for the oracle itself: see docs/entries.md. */
import { startOracle } from './app';
import { runHistory } from './history';
import { withPlayground } from './playground';

const SEED = Number(process.env.SEED ?? 20270102);
const WRITES = Number(process.env.WRITES ?? 80);
const DAY = 86_400_000;

const KINDS = ['routed', 'enforced'].flatMap((side) =>
  ['passed', 'passed update', 'refused update'].map((kind) => `${side} ${kind}`),
);

test(
  'the playground gives the errors of the real route and of the real enforced write, word for word',
  async () => {
    const app = await startOracle(5);
    try {
      const { watched, tally, faults } = withPlayground(app);
      const compared = () => Object.values(tally).reduce((total, count) => total + count, 0);
      for (let seed = SEED; compared() < WRITES; seed++) {
        await runHistory(watched, seed);
        expect({ seed, faults }).toEqual({ seed, faults: [] });
      }
      if (process.env.WRITES) process.stdout.write(`${JSON.stringify(tally)}\n`);
      // Agreement says little unless both verdicts have come up on both sides.
      if (WRITES >= 80) expect(Object.keys(tally)).toEqual(expect.arrayContaining(KINDS));
    } finally {
      await app.stop();
    }
  },
  process.env.WRITES ? DAY : 600_000,
);
