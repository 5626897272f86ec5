import assert from 'node:assert/strict';
import { compile } from '../dist/server/index.js';
import { elapsed, format, inTurns, median, pairedRatio, printTable } from './measure.mjs';
import { rules, signup } from './signup.mjs';

const ITEMS_IN_A_TURN = 1_000_000;

const VALIDATORS = {
  'No transform': compile({ rules }),
  '`lower_case` on every item': compile({ rules: { ...rules, 'items.*.sku': `lower_case|${rules['items.*.sku']}` } }),
};

function allocatedBy(action) {
  globalThis.gc();
  const before = process.memoryUsage().heapUsed;
  action();
  return process.memoryUsage().heapUsed - before;
}

/** Both sizes get the same number of items, so that neither has the processor's cache to itself. */
const bodiesOf = (size) => Array.from({ length: 100_000 / size }, (_, seed) => signup(seed, size));
const sizes = { small: bodiesOf(10_000), large: bodiesOf(100_000) };

const rows = [];
for (const [name, { validateSync }] of Object.entries(VALIDATORS)) {
  const turn = (bodies) => async () => {
    const calls = ITEMS_IN_A_TURN / bodies[0].items.length;
    const repeat = () =>
      Array.from({ length: calls }, (_, call) => assert(validateSync(bodies[call % bodies.length]).valid));
    return (await elapsed(repeat)) / calls;
  };
  const { small, large } = await inTurns({ small: turn(sizes.small), large: turn(sizes.large) }, 15);
  const bytes = Object.values(sizes).map(([body]) =>
    median([1, 2, 3].map(() => allocatedBy(() => validateSync(body)))),
  );
  const copies = validateSync(sizes.large[0]).value !== sizes.large[0];
  rows.push([
    name,
    `${format(pairedRatio(large, small))}× (${format(median(large))} ms)`,
    bytes.map((n) => `${format(n / 1024)} KB`).join(', '),
    copies ? 'yes' : 'no',
  ]);
}
printTable('100,000 items against 10,000', ['', 'Time', 'Allocated for 10,000 and 100,000', 'Copies'], rows);
