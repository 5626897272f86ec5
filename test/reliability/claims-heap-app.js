// Prints how the heap grows over ten rounds of claims. In each, writes wait, throw and never end.
const { createValidate } = require('../../dist/server/koa');

console.warn = () => {};
const model = { name: 'post', columns: ['slug'], has: async (_, probes) => probes.map(() => false) };
const store = { model: () => model, claim: async () => async () => {} };
const limits = { lease: 5, timeout: 60_000 };
const guard = createValidate({ store, limits, claims: process.argv[2] })({ rules: { slug: 'unexists:slug,post' } });

let handled = 0;
const post = (slug, handler) =>
  guard(
    { method: 'POST', state: {}, req: {}, request: { body: { slug }, query: {}, headers: {} }, is: () => false },
    () => (handled++, handler()),
  );

async function round(number) {
  const writes = Array.from({ length: 2000 }, (_, index) => {
    const slug = `${number}-${index}-`.padEnd(200, 'x');
    void post(slug, () => new Promise(() => {}));
    return [post(slug, () => Promise.reject(new Error('No.'))).catch(() => {}), post(slug, async () => {})];
  });
  await Promise.all(writes.flat());
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

async function main() {
  const heaps = [];
  for (let number = 0; number < 12; number++) heaps.push(await round(number));
  console.log(JSON.stringify({ handled, growth: heaps[11] - heaps[1] }));
}

main();
