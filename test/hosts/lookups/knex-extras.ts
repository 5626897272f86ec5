/** What only `knexStore` has: tables that it did not design. */
import { compile } from '../../../server/src';
import { knexStore } from '../../../server/src/knex';

/** Runs the statements, and gives the means to see which values a rule then passes. */
export async function after(knex, ...statements) {
  for (const sql of statements) await knex.raw(sql);
  const store = await knexStore(knex);
  return async (rule, values, context?) => {
    const { errors = [] } = await compile({ rules: { '*': rule } }, { store }).validate(values, context);
    return values.filter((_, index) => !errors.some(({ field }) => field === String(index)));
  };
}

export function describeTables(current) {
  test('a primary key of any name is the id, and a view or a table without one has no record of its own', async () => {
    const passing = await after(
      current().app.knex,
      'create table coupons (code varchar(20) primary key, label varchar(20), extra ' +
        (current().app.knex.client.dialect === 'postgresql' ? 'bytea)' : 'blob)'),
      'create table seats (hall integer, place integer, label varchar(20), primary key (hall, place))',
      'create view labels as select label from coupons',
      "insert into coupons (code, label) values ('a', 'A'), ('b', 'B')",
      "insert into seats values (1, 1, 'A')",
    );
    expect(await passing('exists:id,coupons', ['a', 'c'])).toEqual(['a']);
    expect(await passing('available:label,coupons', ['A', 'B', 'C'], { params: { id: 'a' } })).toEqual(['A', 'C']);
    for (const model of ['seats', 'labels']) {
      expect(await passing(`available:label,${model}`, ['A', 'C'], { params: { id: '1' } })).toEqual(['C']);
    }
    await expect(passing('exists:extra,coupons', [])).rejects.toThrow('no column "extra"');
    await expect(passing('exists:code,coupon', [])).rejects.toThrow(/Unknown model "coupon"[^]*coupons/);
    await expect(passing('exists:sku,product,where=active:maybe', [])).rejects.toThrow('cannot hold "maybe"');
  });

  test('a violated index is known by its column', async () => {
    const { knex } = current().app;
    await knex.schema.createTable('members', (table) => [table.string('name'), table.string('email').unique()]);
    const error = await knex('members')
      .insert([{ email: 'a' }, { email: 'a' }])
      .catch((thrown) => thrown);
    const model = (await knexStore(knex)).model('members');
    expect(['name', 'email'].filter((column) => model.violates(error, column))).toEqual(['email']);
    expect(model.violates(new Error('Failed query', { cause: error }), 'email')).toBe(true);
  });
}
