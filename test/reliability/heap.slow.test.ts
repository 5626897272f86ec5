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
  prices: { rules: { prices: 'object', 'prices.*.*': 'integer' } },
  team: { rules: { team: 'max:40', 'names.*': 'exists:name,plan,scope=team' } },
  anyTeam: { rules: { 'names.*': 'unexists:name,plan,scope=team' } },
  bids: { rules: { budget: 'integer', 'bids.*': 'integer|lte:budget' } },
  name: { rules: { name: 'unexists:name,plan' } },
  kinds: { rules: { map: 'object', 'map.*.*.kind': [], 'map.*.*.vat': 'exclude_unless:kind,company' } },
  deep: {
    rules: { c: ref('deep'), 'ids.*': 'exists:id,plan', 'l.*.kind': [], 'l.*.vat': 'exclude_unless:kind,company' },
  },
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

  test('one key of 900 kB over 100 bad items', async () => {
    const { text, body } = await post('prices', { prices: { ['k'.repeat(900_000)]: Array(100).fill('x') } }).expect(
      400,
    );
    expect(brief(body.data)).toEqual(['prices/limit']);
    expect(text.length).toBeLessThan(1000);
  });

  test('a scope of 50 kB for 5,000 names', async () => {
    const names = Array.from({ length: 5000 }, (_, n) => `n${n}`);
    expect(await errorsOf('team', { team: 't'.repeat(50_000), names })).toEqual(['team/max']);
    expect(await errorsOf('anyTeam', { team: 't'.repeat(50_000), names })).toEqual(['/limit']);
    // A claim spells this ligature with 18 letters.
    expect(await errorsOf('anyTeam', { team: '\ufdfa'.repeat(900), names })).toEqual(['/limit']);
    await post('anyTeam', { team: '\u044f'.repeat(900), names }).expect(204);
  });

  // Each of these two would take far longer than a test may, if it took quadratic time.
  test('a limit of 400,000 digits for 200,000 items', async () => {
    await post('bids', { budget: '7'.repeat(400_000), bids: Array(200_000).fill(1) }).expect(204);
  });

  test('a letter with 2 MB of combining marks, whose claim is named', async () => {
    await post('name', { name: `e${'\u0301\u0323'.repeat(500_000)}` }).expect(204);
    await post('name', { name: '\ufdfa'.repeat(330_000) }).expect(204);
  });

  test('a megabyte of items that each wait or are excluded, below a long key or many keys', async () => {
    const items = Array(300_000).fill({});
    const deep = (inner) =>
      Array(60)
        .fill()
        .reduce((c) => ({ c }), inner);
    expect(await errorsOf('kinds', { map: { ['\u044f'.repeat(4000)]: items } })).toEqual(['/limit']);
    await post('kinds', { map: { ['\u044f'.repeat(100)]: items } }).expect(204);
    expect(await errorsOf('deep', deep({ l: items }))).toEqual(['/limit']);
    await post('deep', deep({ ids: Array(100_000).fill(1) })).expect(204);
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
