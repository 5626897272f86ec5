/** What `knexStore` once got wrong, and what its batches cost, on each database. */
import { knexStore } from '../../../server/src/knex';
import { after } from './knex-extras';
import { inZone } from './spellings';

/** Each row has a column's type, what is inserted, the values that are then taken, and some that are free. */
export function describeTaken(current, rows) {
  let tables = 0;
  test.each(rows)('a %s that was given %j is taken in all its spellings', async (type, given, taken, free) => {
    const { knex } = current().app;
    const table = `sample${++tables}`;
    await inZone('Europe/Berlin', async () => {
      const passing = await after(knex, `create table ${table} (id integer primary key, v ${type}, name varchar(9))`);
      await knex(table).insert({ id: 1, v: given, name: 'a' });
      const values = [...taken, ...free];
      expect(await passing(`unexists:v,${table}`, values)).toEqual(free);
      expect(await passing(`exists:v,${table}`, values)).toEqual(taken);
      for (const v of values) {
        const expected = free.includes(v) ? 1 : 0;
        expect(await passing(`unexists:v,${table}`, [v])).toHaveLength(expected);
        expect(await passing(`unexists:name,${table},scope=v:_ctx.user.v`, ['a'], { user: { v } })).toHaveLength(
          expected,
        );
      }
    });
  });
}

/** The columns of the table that the failure of this write is blamed on. */
export async function blamed(store, table, write) {
  const error = await write.then(
    () => expect('the write').toBe('refused'),
    (thrown) => thrown,
  );
  const model = store.model(table);
  return model.columns.filter((column) => model.violates(error, column));
}

export function describeNames(current) {
  test('a name may hold a question mark, a dot or a quote', async () => {
    const { knex } = current().app;
    const mark = knex.client.dialect === 'postgresql' ? '"' : '`';
    const names = ['paid?', 'a.b as c', `x${mark}?`];
    const columns = names.map((name) => `${mark}${name.replace(mark, mark + mark)}${mark} varchar(9)`);
    // Knex would take the question marks for parameters.
    const connection = await knex.client.acquireConnection();
    const run = (sql) => knex.client._query(connection, { sql, bindings: [] });
    await run(`create table odd (id integer primary key, ${columns})`);
    await run("insert into odd values (1, 'a', 'b', 'c')").finally(() => knex.client.releaseConnection(connection));

    const model = (await knexStore(knex)).model('odd');
    const probes = ['a', '?'].map((value) => ({ value, scope: { [names[1]]: 'b', [names[2]]: 'c' } }));
    expect(await model.has('paid?', probes, {})).toEqual([true, false]);
    expect(await model.has('paid?', probes.slice(0, 1), {})).toEqual([true]);
    expect(Object.values(await model.read({ id: 1 }, names, {}))).toEqual(['a', 'b', 'c']);
  });

  test('a value that cannot be read is neither free nor found, and a blank scope is the empty one', async () => {
    const passing = await after(
      current().app.knex,
      'create table stays (name varchar(9), day date)',
      "insert into stays values ('a', '2026-03-01'), ('b', null)",
    );
    for (const rule of ['exists', 'unexists', 'available']) {
      expect(await passing(`${rule}:day,stays`, ['March 1, 2026'])).toEqual([]);
    }
    const inScope = (day) => passing('unexists:name,stays,scope=day:_ctx.user.day', ['a', 'b'], { user: { day } });
    expect([await inScope('March 1, 2026'), await inScope('')]).toEqual([[], ['a']]);
  });

  test('a violated key or index on an expression is known by its column, whatever its name', async () => {
    const { knex } = current().app;
    const isMariadb = knex.client.dialect === 'mysql' && /Maria/.test((await knex.raw('select version() v'))[0][0].v);
    const folded = isMariadb ? ', folded varchar(9) as (lower(mail))' : '';
    await knex.raw(`create table guests (code varchar(9) primary key, mail varchar(9), name varchar(9)${folded})`);
    await knex.raw(`create unique index name_once on guests (${isMariadb ? 'folded' : '(lower(mail))'})`);
    await knex('guests').insert({ code: 'a', mail: 'a' });
    const store = await knexStore(knex);
    const write = (row) => blamed(store, 'guests', knex('guests').insert(row));
    expect(await write({ code: 'a', mail: 'b' })).toEqual(['code', 'id']);
    expect((await write({ code: 'b', mail: 'A' })).filter((column) => column !== 'folded')).toEqual(['mail']);
  });
}

const ROWS = 200_000;

/** How many rows the database handles for these statements. */
const WORK = {
  async postgresql(knex, queries) {
    const count = ({ Plans = [], ...node }) => {
      const rows = Object.entries(node).filter(([name]) => /^(?:Actual Rows|Rows Removed)/.test(name));
      const own = rows.reduce((sum, [, some]) => sum + some, 0) * node['Actual Loops'];
      return Plans.reduce((sum, plan) => sum + count(plan), own);
    };
    let sum = 0;
    for (const { sql, bindings } of queries) {
      const { rows } = await knex.raw(
        `explain (analyze, timing off, format json) ${sql.replace(/\$\d+/g, '?')}`,
        bindings,
      );
      sum += count(rows[0]['QUERY PLAN'][0].Plan);
    }
    return sum;
  },
  async mysql(knex, queries) {
    const reads = async () =>
      (await knex.raw("show global status like 'Handler_read%'"))[0].reduce((sum, { Value }) => sum + Number(Value), 0);
    const before = await reads();
    for (const { sql, bindings } of queries) await knex.raw(sql, bindings);
    return (await reads()) - before;
  },
  /** SQLite counts nothing, but its plan tells whether it reads the table, and whether it indexes what it found. */
  async sqlite3(knex, queries) {
    let sum = 0;
    for (const { sql, bindings } of queries) {
      const plan = await knex.raw(`explain query plan ${sql}`, bindings);
      const steps = plan.map(({ detail }) => detail);
      expect(steps).toContain('MATERIALIZE h');
      if (sql.includes('where h.c')) expect(steps).not.toContain('SCAN h');
      // Of the two scans in each, one has the condition `0`.
      sum += (steps.filter((step) => /^SCAN t\b/.test(step)).length / 2) * ROWS;
    }
    return sum;
  },
};

/** The rows that the database handles to answer the probes, whose answers must be as `expected` says. */
export async function workOf(knex, table, probes, expected) {
  const model = (await knexStore(knex)).model(table);
  const queries = [];
  const note = (query) => queries.push(query);
  knex.on('query', note);
  const found = await model.has('slug', probes, {}).finally(() => knex.off('query', note));
  expect(found.flatMap((one, at) => (one === expected(at) ? [] : [probes[at]])).slice(0, 3)).toEqual([]);
  return WORK[knex.client.dialect](knex, queries);
}

export function describeBatches(current) {
  describe('10,000 probes of 200,000 rows without an index', () => {
    beforeAll(async () => {
      const { knex } = current().app;
      await knex.raw('create table digits (d integer)');
      await knex('digits').insert(Array.from({ length: 100 }, (_, d) => ({ d })));
      await knex.raw('create table pages (id integer primary key, slug varchar(255), site varchar(255))');
      await knex.raw(`insert into pages
        select i, case when i < 10000 then 'home' else concat('s', i) end, case when i % 7 > 0 then concat('w', i) end
        from (select a.d * 10000 + b.d * 100 + c.d as i from digits a, digits b, digits c where a.d < 20) as numbers`);
    });

    const site = (row) => (row % 7 > 0 ? `w${row}` : null);
    const own = (row) => (row % 2 ? { id: row } : undefined);
    test.each([
      [
        'with their own values, scopes and records',
        (at) => ({ value: `s${at + 70_000}`, scope: { site: site(at + 70_000) }, except: own(at + 70_000) }),
        (at) => at % 2 === 0,
      ],
      [
        'with one value in as many scopes',
        (at) => ({ value: 'home', scope: { site: site(at) }, except: own(at) }),
        (at) => at % 2 === 0 || at % 7 === 0,
      ],
      ['with one value and as many records', (at) => ({ value: 'home', scope: {}, except: { id: at } }), () => true],
      ['in any case', (at) => ({ value: `S${at + 195_000}`, scope: {}, ignoreCase: true }), (at) => at < 5000],
    ])('%s read it about once', async (_, probe, expected) => {
      const probes = Array.from({ length: 10_000 }, (_, at) => probe(at));
      const work = await workOf(current().app.knex, 'pages', probes, expected);
      expect(work).toBeGreaterThanOrEqual(ROWS);
      expect(work).toBeLessThan(2 * ROWS);
    });
  });

  test('values that no one statement can hold are still answered', async () => {
    const probes = Array.from({ length: 200 }, (_, at) => ({
      value: at ? `${at}`.padEnd(100_000, 'x') : 'abc',
      scope: {},
    }));
    const model = (await knexStore(current().app.knex)).model('product');
    expect(await model.has('sku', probes, {})).toEqual(probes.map((_, at) => at === 0));
  });
}
