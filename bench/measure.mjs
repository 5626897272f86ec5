export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** Milliseconds that `action` takes. */
export async function elapsed(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/** Milliseconds of this process's own processor time, which other programs on the machine do not add to. */
export async function cpuTime(action) {
  const start = process.cpuUsage();
  await action();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

const TURN_MS = 10;

/** Answers are stored, so that the compiler cannot drop the work that makes them. */
const answers = new Array(16);

function repeat(run, all, count) {
  for (let index = 0; index < count; index++) answers[index & 15] = run(all[index % all.length]);
}

async function repeatAsync(run, all, count) {
  for (let index = 0; index < count; index++) answers[index & 15] = await run(all[index % all.length]);
}

/** Warms a peer up, and gives a function that takes one turn and returns nanoseconds for each body. */
export async function warmedUp({ run, async }, all) {
  const time = (count) => cpuTime(() => (async ? repeatAsync : repeat)(run, all, count));
  let count = 8;
  for (let warm = 0; warm < 30; warm++) count = Math.ceil(count * Math.min(8, TURN_MS / (await time(count))));
  return async () => ((await time(count)) * 1e6) / count;
}

/**
 * Runs the contenders in turns, starting each round with the next, so that a slow spell of the machine falls on all.
 * Gives each one's samples by name.
 */
export async function inTurns(contenders, rounds) {
  const names = Object.keys(contenders);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const turn of names.keys()) {
      const name = names[(round + turn) % names.length];
      samples[name].push(await contenders[name]());
    }
  }
  return samples;
}

/** The median of the ratios within each round, which is steadier than the ratio of two medians. */
export const pairedRatio = (above, below) => median(above.map((sample, round) => sample / below[round]));

export const format = (number) => Number(number.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 6 });

export function printTable(title, head, rows) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log([`\n### ${title}\n`, line(head), line(head.map(() => '---')), ...rows.map(line)].join('\n'));
}
