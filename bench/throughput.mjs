import assert from 'node:assert/strict';
import { elapsed, format, inTurns, median, pairedRatio, printTable } from './measure.mjs';
import { peers } from './peers.mjs';
import { FAULTS, signup, threeFaults } from './signup.mjs';

const TURN_MS = 15;
const bodies = (itemCount, spoil) => Array.from({ length: 128 }, (_, seed) => signup(seed, itemCount, spoil));

const WORKLOADS = {
  valid: { bodies: bodies(2), errors: 0 },
  '3 errors': { bodies: bodies(2, threeFaults), errors: 3 },
  '100 items': { bodies: bodies(100), errors: 0 },
};

async function assertSameVerdicts(all, errors) {
  for (const body of all) {
    const wrong = async ({ run, fields }) => [...new Set(fields(await run(body)))].sort();
    const expected = await wrong(peers.ours);
    assert.equal(expected.length, errors);
    for (const [name, peer] of Object.entries(peers)) assert.deepEqual(await wrong(peer), expected, name);
  }
}

/** Answers are stored, so that the compiler cannot drop the work that makes them. */
const answers = new Array(16);

function repeat(run, all, count) {
  for (let index = 0; index < count; index++) answers[index & 15] = run(all[index % all.length]);
}

async function repeatAsync(run, all, count) {
  for (let index = 0; index < count; index++) answers[index & 15] = await run(all[index % all.length]);
}

/** Warms a peer up, and gives a function that takes one turn and returns nanoseconds for each body. */
async function prepare({ run, async }, all) {
  const time = (count) => elapsed(() => (async ? repeatAsync : repeat)(run, all, count));
  let count = 8;
  for (let warm = 0; warm < 20; warm++) count = Math.ceil(count * Math.min(8, TURN_MS / (await time(count))));
  return async () => ((await time(count)) * 1e6) / count;
}

await assertSameVerdicts(
  FAULTS.map((fault, seed) => signup(seed, 2, fault)),
  1,
);
const rows = Object.keys(peers).map((name) => [name]);
for (const workload of Object.values(WORKLOADS)) {
  await assertSameVerdicts(workload.bodies, workload.errors);
  const turns = {};
  for (const [name, peer] of Object.entries(peers)) turns[name] = await prepare(peer, workload.bodies);
  const samples = await inTurns(turns, 41);
  for (const row of rows) {
    const times = samples[row[0]];
    row.push(`${format(pairedRatio(times, samples.ours))}× (${format(median(times))} ns)`);
  }
}
printTable('Time for one sign-up, as a multiple of ours', ['', ...Object.keys(WORKLOADS)], rows);
