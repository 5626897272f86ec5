// Usage: node test/compatibility/0.2/record.js <a built checkout of commit f7cc6b4>
// Writes verdicts.json from what version 0.2 answers. Run it after adding a case, and never on a later build.
const { mkdtempSync, rmSync, writeFileSync } = require('fs');
const { tmpdir } = require('os');
const { join, resolve } = require('path');
const { answersOf, CASES } = require('./answers');

/** The bodies that get each answer. The most common answer has `"others"` in place of its list. */
function grouped(answers) {
  const groups = new Map();
  for (const [body, answer] of Object.entries(answers)) groups.set(answer, [...(groups.get(answer) ?? []), body]);
  const most = [...groups.values()].reduce((a, b) => (b.length > a.length ? b : a));
  return [...groups].map(
    ([answer, bodies]) => `    ${JSON.stringify(answer)}: ${bodies === most ? '"others"' : `[${bodies.join(', ')}]`}`,
  );
}

async function record(checkout) {
  const build = require(resolve(checkout, 'dist/server'));
  const root = mkdtempSync(join(tmpdir(), 'validator-'));
  const entries = [];
  for (const each of CASES) {
    entries.push(`  ${JSON.stringify(each.name)}: {\n${grouped(await answersOf(build, root, each)).join(',\n')}\n  }`);
  }
  rmSync(root, { recursive: true });
  writeFileSync(join(__dirname, 'verdicts.json'), `{\n${entries.join(',\n')}\n}\n`);
}

record(process.argv[2]);
