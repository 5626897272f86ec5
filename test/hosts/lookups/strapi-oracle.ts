/** Strapi and its database say which spellings can be stored, and none of those may then be free. */
import { TYPES } from './app';
import { spellingsOf, ZONES } from './spellings';

const KINDS = { string: 'text', boolean: 'boolean', date: 'moment', datetime: 'moment', time: 'time' };

/** A validator for each rule and column, which looks in the product that `sku` names, or that `stock` does for a `sku`. */
export const ORACLE_VALIDATORS = Object.fromEntries(
  Object.keys(TYPES).flatMap((column) =>
    ['exists', 'unexists'].flatMap((rule) => {
      const other = column === 'sku' ? 'stock' : 'sku';
      return [
        [`${rule}_${column}`, { rules: { [`items.*.${column}`]: `${rule}:${column},product,scope=${other}` } }],
        [`${rule}_in_${column}`, { rules: { [`items.*.${other}`]: `${rule}:${other},product,scope=${column}` } }],
      ];
    }),
  ),
);

/** Runs in the app. It writes through Strapi's validation and around it in turn, as each converts in its own way. */
async function judge(strapi, column, items, zone) {
  const uid = 'api::product.product';
  const before = process.env.TZ;
  process.env.TZ = zone;
  try {
    const stored = [];
    for (const [at, item] of items.entries()) {
      const data = { ...item };
      const validating = () => strapi.documents?.(uid).create({ data }) ?? strapi.entityService.create(uid, { data });
      const write = async () => (at % 2 ? validating() : strapi.db.query(uid).create({ data }));
      if (await write().catch(() => undefined)) stored.push(at);
    }
    const passing = async (name) => {
      const validator = strapi.plugin('validator').service('validator').get(`api.probe.config.validators.${name}`);
      const { errors = [] } = await validator.validate({ items });
      return stored
        .filter((at) => !errors.some(({ field }) => field.startsWith(`items.${at}.`)))
        .map((at) => items[at]);
    };
    return {
      free: [...(await passing(`unexists_${column}`)), ...(await passing(`unexists_in_${column}`))],
      found: Math.min((await passing(`exists_${column}`)).length, (await passing(`exists_in_${column}`)).length),
    };
  } finally {
    process.env.TZ = before;
  }
}

export function describeStrapiOracle(current) {
  let products = 1000;
  test.each(Object.entries(TYPES))('%s is never free in a spelling that Strapi has stored', async (column, type) => {
    for (const zone of ZONES) {
      const items = spellingsOf(KINDS[type] ?? 'number', 60).map((value) => ({
        [column === 'sku' ? 'stock' : 'sku']: `${++products}`,
        [column]: value,
      }));
      // A batch of 100 errors would hide the verdicts of the rest.
      for (let at = 0; at < items.length; at += 90) {
        const { free, found } = await current().app.run(judge, column, items.slice(at, at + 90), zone);
        expect(free).toEqual([]);
        if (at === 0) expect(found).toBeGreaterThan(2);
      }
    }
  });
}
