import { execFileSync, fork } from 'child_process';
import { once } from 'events';
import { Agent, request as send } from 'http';
import { join } from 'path';
import request from 'supertest';
import { TRANSFORMS, VALUES } from '../rules/values';
import { project } from '../support/project';
import { brief, filesOf, ref } from '../support/verdicts';

/** The rules that read a text through, which leaves out those about other fields. */
const textRules = [...VALUES, ...TRANSFORMS].flatMap((entry) => (entry.before || entry.with ? [] : entry.rule));

const validators = {
  tree: { rules: { name: 'trim', child: ref('tree'), l: 'distinct', text: 'json' } },
  items: { rules: { 'items.*.n': 'required|integer' } },
  lookups: { rules: { 'ids.*': 'exists:id,plan', name: 'trim|required' } },
  text: { rules: Object.fromEntries(textRules.map((rule, n) => [`r${n}`, [rule]])) },
};

let app, url;
beforeAll(async () => {
  execFileSync(process.execPath, ['scripts/prepare.mjs'], { cwd: join(__dirname, '../..') });
  const args = [project(filesOf(validators)), ...Object.keys(validators)];
  app = fork(join(__dirname, 'small-heap-app.js'), args, { execArgv: ['--max-old-space-size=256', '--expose-gc'] });
  url = `http://127.0.0.1:${(await once(app, 'message'))[0]}`;
}, 300_000);
afterAll(() => app?.kill());

const post = (name, json) => request(url).post(`/${name}`).type('json').send(json);
const errorsOf = async (...args) => brief((await post(...args).expect(400)).body.data);

describe('under a 256 MB heap', () => {
  afterEach(() => post('items', '{"items":[{"n":1}]}').expect(204));

  test('nesting 100,000 deep', async () => {
    const nested = (open, close) => `${open.repeat(100_000)}1${close.repeat(100_000)}`;
    expect(await errorsOf('tree', nested('{"child":', '}'))).toEqual([`${Array(64).fill('child').join('.')}/limit`]);
    expect(await errorsOf('tree', `{"l":${nested('[', ']')},"text":"${'['.repeat(100_000)}"}`)).toEqual([
      'l/distinct',
      'text/json',
    ]);
  });

  test('a million bad items', async () => {
    const errors = await errorsOf('items', JSON.stringify({ items: Array(1e6).fill({ n: 'x' }) }));
    expect(errors.slice(98)).toEqual(['items.98.n/integer', '/limit']);
  });

  test('20,000 lookup values, and a million equal ones', async () => {
    await post('lookups', JSON.stringify({ name: 'a', ids: Array(100_000).fill(1) })).expect(204);
    expect(await errorsOf('lookups', JSON.stringify({ name: 'a', ids: [...Array(20_000).keys()] }))).toEqual([
      '/limit',
    ]);
    expect(await errorsOf('lookups', JSON.stringify({ name: 'a', ids: Array(1e6).fill(1) }))).toEqual(['/limit']);
  });

  // A rule that took quadratic time would need many minutes for one of these.
  test.each([
    ['', 'A', ''],
    ['', '1', 'x'],
    ['', ' ', 'x'],
    ['a@', 'a.', '-'],
    ['a@', 'a-', '.'],
    ['', 'a.', '@gmail.com'],
    ['http://', 'a.', ' '],
    ['', '1:', 'g'],
    ['', '<a ', ''],
    ['', '🌵', ''],
    ['2024-01-01T00:00:00.', '0', ''],
  ])(
    '1 MB of %j, %j…, %j against each rule',
    async (start, unit, end) => {
      const text = start + unit.repeat(2 ** 20 / Buffer.byteLength(unit)) + end;
      for (const [n, rule] of textRules.entries()) {
        const { status } = await post('text', JSON.stringify({ [`r${n}`]: text }));
        expect(`${rule} ${status}`).toMatch(/ (204|400)$/);
      }
    },
    120_000,
  );
});

test('the heap is flat over 200,000 requests', async () => {
  const agent = new Agent({ keepAlive: true });
  const statuses = new Set();
  let sent = 0;
  const one = (n) =>
    new Promise((resolve, reject) => {
      const headers = { 'content-type': 'application/json', 'accept-language': `x-${n}, ${n % 3 ? 'es' : 'en'}` };
      send(`${url}/lookups`, { method: 'POST', agent, headers }, (answer) =>
        resolve(statuses.add(answer.resume().statusCode)),
      )
        .on('error', reject)
        .end(JSON.stringify({ name: ` n${n}`, ids: [n % 2 ? 1 : n], [`key${n}`]: 1 }));
    });
  async function heapAfter(total) {
    const client = async () => {
      while (sent < total) await one(sent++);
    };
    await Promise.all(Array.from({ length: 8 }, client));
    return (await request(url).get('/heap')).body.used;
  }

  const warm = await heapAfter(10_000);
  const grown = (await heapAfter(210_000)) - warm;
  agent.destroy();
  expect(statuses).toEqual(new Set([204, 400]));
  // Keeping as little as one pointer and one small string for each request would exceed this.
  expect(grown).toBeLessThan(2 * 2 ** 20);
}, 600_000);
