/** Requests whose parts can be grown, from a fixed seed. */
import { defineRule } from '../../server/src';
import { watched, workOf } from '../support/work';

let seed = Number(process.env.SEED ?? 20_261_221);
const below = (most) => (seed = (seed * 48_271) % 0x7fffffff) % most;
export const pick = (values) => values[below(values.length)];
export const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
export const digits = (count) => times(count, () => 1 + below(9)).join('');

/** Each is slow to read in its own way. */
export const LARGE = {
  digits,
  fraction: (size) => `1.${'0'.repeat(size)}1`,
  spaces: (size) => `${' '.repeat(size)}1`,
  invisible: (size) => '\u200b'.repeat(size),
  markup: (size) => '<p></p>'.repeat(size / 8),
  list: (size) => times(size / 8, (at) => `item ${at}`),
  object: (size) => Object.fromEntries(times(size / 8, (at) => [`key${at}`, at])),
  blocks: (size) => times(size / 16, () => ({ type: 'paragraph', children: [{ type: 'text', text: '' }] })),
};

export const model = (name) => ({
  name,
  columns: ['id', 'name', 'other', 'amount', 'ends'],
  column: (column) => ({ text: true, list: column === 'other', read: (value) => value }),
  read: async () => undefined,
  has: async (_, probes) => probes.map(() => false),
  tally: async (tallies) => tallies.map(() => ({ others: 0 })),
});

export const OPTIONS = {
  store: { model, options: ['where', 'max_count', 'max_sum', 'no_overlap'] },
  rules: {
    beside: defineRule({ args: ['field'], test: () => true }),
    stored: defineRule({ test: (_value, _args, { previous }) => previous !== 'never' }),
    quoting: defineRule({ test: (_value, _args, { body, fail }) => fail('Not {{other}}', { other: body.other }) }),
  },
};

/** `make` gives the body and the context for a number of items and a size. Gives the result for the larger of the two. */
export async function expectProportion(name, { validate }, make, [items, size] = [40, 640]) {
  const measure = (scale) => {
    const [body, context] = make(items * scale, size * scale).map(watched);
    return workOf(() => validate(body, context));
  };
  // The first call generates the code.
  await validate(...make(1, 16));
  const [small, large] = [await measure(1), await measure(4)];
  if (large.work > 6 * small.work) throw new Error(`${name}: the work grew from ${small.work} to ${large.work}.`);
  return large.result;
}

export const WITH_A_SCOPE = [
  ...['exists', 'unexists', 'available'].map((name) => `${name}:name,t,scope=other:/other`),
  'max_count:/other,t',
  'max_count:9,t,scope=other:/other',
  'max_sum:/other,amount,t',
  'max_sum:9,amount,t,scope=other:/other',
  'no_overlap:amount,ends,t,scope=other:/other',
];
