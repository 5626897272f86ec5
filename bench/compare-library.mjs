// Usage: node bench/compare-library.mjs <build> <build>
// Prints, for each workload of the library, the second build's time over the first's.
import { inTurns, pairedRatio, warmedUp } from './measure.mjs';
import { rules, signup, threeFaults } from './signup.mjs';
import * as cleaning from './workloads/cleaning.mjs';
import * as formats from './workloads/formats.mjs';

const many = (make) => Array.from({ length: 128 }, (_, seed) => make(seed));
const workloads = {
  Valid: [{ rules }, many((seed) => signup(seed, 2))],
  'Valid, 100 items': [{ rules }, many((seed) => signup(seed, 100))],
  '3 errors': [{ rules }, many((seed) => signup(seed, 2, threeFaults))],
  Cleaning: [cleaning.validator, many((seed) => cleaning.untidySignup(seed, 2))],
  'Cleaning, 100 items': [cleaning.validator, many((seed) => cleaning.untidySignup(seed, 100))],
  Formats: [{ rules: formats.rules }, many((seed) => formats.event(seed))],
};

const ratios = {};
for (const [name, [validator, bodies]] of Object.entries(workloads)) {
  const turns = [];
  for (const build of process.argv.slice(2)) {
    const { compile } = await import(`${build}/dist/server/index.js`);
    turns.push(await warmedUp({ run: compile(validator).validateSync }, bodies));
  }
  const { 0: first, 1: second } = await inTurns(turns, 21);
  ratios[name] = pairedRatio(second, first);
}
console.log(JSON.stringify(ratios));
