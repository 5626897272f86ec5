import fc from 'fast-check';

/** Checks a property from a fixed seed. `SEED=…` tries another, and `RUNS=…` multiplies the number of runs. */
export const check = (property, runs = 300) =>
  fc.assert(property, { seed: Number(process.env.SEED ?? 20261221), numRuns: runs * Number(process.env.RUNS ?? 1) });

export function deepFreeze(value) {
  if (typeof value === 'object' && value !== null) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}
