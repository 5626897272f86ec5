import assert from 'node:assert/strict';
import { compile } from '../dist/server/index.js';
import { format, inTurns, median, pairedRatio, printTable, warmedUp } from './measure.mjs';
import { EMAIL, FAULTS, signup, threeFaults } from './signup.mjs';
import * as cleaning from './workloads/cleaning.mjs';
import * as formats from './workloads/formats.mjs';
import * as plain from './workloads/plain.mjs';

const ROUNDS = 61;

const many = (make) => Array.from({ length: 128 }, (_, seed) => make(seed));

async function assertSameFields(peers, bodies, count) {
  for (const body of bodies) {
    const wrong = async ({ run, fields }) => [...new Set(fields(await run(body)))].sort();
    const expected = await wrong(peers.ours);
    assert.equal(expected.length, count);
    for (const [name, peer] of Object.entries(peers)) assert.deepEqual(await wrong(peer), expected, name);
  }
}

/** A peer that refuses a body has no output. */
async function assertSameOutputs(peers, bodies, valid) {
  for (const body of bodies) {
    const sent = JSON.stringify(body);
    const outputOf = async ({ run, output }) => output(await run(body));
    const expected = await outputOf(peers.ours);
    assert.equal(expected !== undefined, valid);
    for (const [name, peer] of Object.entries(peers)) assert.deepEqual(await outputOf(peer), expected, name);
    assert.equal(JSON.stringify(body), sent);
  }
}

const sameFields = (count) => (peers, bodies) => assertSameFields(peers, bodies, count);
const sameOutputs = (peers, bodies) => assertSameOutputs(peers, bodies, true);

const allErrors = { peers: Object.fromEntries(Object.entries(plain.peers).filter(([, peer]) => !peer.firstErrorOnly)) };

const WORKLOADS = {
  Valid: [plain, many((seed) => signup(seed, 2)), sameFields(0)],
  'Valid, 100 items': [plain, many((seed) => signup(seed, 100)), sameFields(0)],
  '3 errors': [allErrors, many((seed) => signup(seed, 2, threeFaults)), sameFields(3)],
  Cleaning: [cleaning, many((seed) => cleaning.untidySignup(seed, 2)), sameOutputs],
  'Cleaning, 100 items': [cleaning, many((seed) => cleaning.untidySignup(seed, 100)), sameOutputs],
  Formats: [formats, many((seed) => formats.event(seed)), sameOutputs],
};

assert.equal(EMAIL.source, compile('required|email').toJSONSchema().pattern);
await assertSameFields(
  plain.peers,
  FAULTS.map((fault, seed) => signup(seed, 2, fault)),
  1,
);
await assertSameOutputs(
  formats.peers,
  formats.FAULTS.map((fault, seed) => formats.event(seed, fault)),
  false,
);

const rows = Object.keys(plain.peers).map((name) => [name]);
for (const [{ peers }, bodies, assertAlike] of Object.values(WORKLOADS)) {
  await assertAlike(peers, bodies);
  const turns = {};
  for (const [name, peer] of Object.entries(peers)) turns[name] = await warmedUp(peer, bodies);
  const samples = await inTurns(turns, ROUNDS);
  for (const row of rows) {
    const times = samples[row[0]];
    row.push(
      !times
        ? ''
        : times === samples.ours
          ? `${format(median(times))} ns`
          : `${format(pairedRatio(times, samples.ours))}×`,
    );
  }
}
rows[0][0] = 'This package';
printTable('Against other libraries', ['', ...Object.keys(WORKLOADS)], rows);
