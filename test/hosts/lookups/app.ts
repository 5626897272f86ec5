/** The app that every host runs: its models in Strapi's words, and a route for each rule under test. */

export const TYPES = {
  sku: 'string',
  stock: 'integer',
  barcode: 'biginteger',
  price: 'decimal',
  weight: 'float',
  active: 'boolean',
  day: 'date',
  seen: 'datetime',
  opens: 'time',
};

export const MODELS = {
  product: { columns: TYPES },
  category: { columns: { code: 'string' }, drafts: true },
  article: {
    columns: { slug: 'string', isbn: 'string', site: 'string' },
    links: { category: 'category' },
    localized: ['slug'],
    drafts: true,
  },
  banner: { columns: { code: 'string', site: 'string' }, single: true },
  seat: { columns: { label: 'string', hallLabel: 'string' } },
};

const USER_EMAIL = 'available:email,user,users-permissions';

/** By method and path. The handler only answers 200. */
export const RULES = {
  ...Object.fromEntries(
    ['id', ...Object.keys(TYPES)].map((column) => [
      `POST /exists/${column}`,
      { 'values.*': `exists:${column},product` },
    ]),
  ),
  'POST /folded': { 'values.*': 'exists:sku,product,ignore_case=true' },
  'POST /order': { 'items.*.sku': 'exists:sku,product' },
  'POST /mixed': {
    a: 'exists:sku,product',
    b: 'exists:sku,api::product.product,ignore_case=true',
    c: 'unexists:sku,Product,api',
  },
  'POST /pairs': { 'items.*.sku': 'exists:sku,product,scope=stock,scope=active' },
  'POST /category': { category: 'exists:id,category' },
  'POST /code': { code: 'exists:code,category' },
  'POST /published': { code: 'exists:code,category,published=true' },
  'POST /inactive': { 'values.*': 'exists:sku,product,where=active:false,where=opens:09:30:00.000,where=stock:4' },
  'POST /active': { sku: 'exists:sku,product,where=active:true' },
  'POST /unstocked': { 'values.*': 'exists:sku,product,where=stock:null' },
  'PUT /on-site-a/:id': { slug: 'available:slug,article,where=site:a' },
  'PUT /once-on-a/:id': { slug: 'available:slug,article,where=site:a,scope=site' },
  'POST /in-place': { slug: 'available:slug,article,scope=site:place.name' },
  'PUT /at/:site/:id': { slug: 'available:slug,article,scope=site:_ctx.params.site' },
  'POST /anywhere': { slug: 'available:slug,article,any_locale=true', local: 'unexists:slug,article' },
  'PUT /anywhere/:id': { slug: 'available:slug,article,any_locale=true' },
  'POST /free': { slug: 'unexists:slug,article' },
  'POST /unused': { category: 'unexists:category,article' },
  'POST /entry': { slug: 'available:slug,article', isbn: 'available:isbn,article' },
  'PUT /entry/:id': { slug: 'available:slug,article', isbn: 'available:isbn,article' },
  'PUT /sites/:id/entry/:entry': { slug: 'available:slug,article,self=params.entry' },
  'POST /in-site': { slug: 'available:slug,article,scope=site' },
  'PUT /in-site/:id': { slug: 'available:slug,article,scope=site' },
  'POST /in-category': { slug: 'available:slug,article,scope=category' },
  'POST /each-in-category': { 'items.*.slug': 'unexists:slug,article,scope=category' },
  'PUT /in-category/:id': { slug: 'available:slug,article,scope=category' },
  'PUT /typed/:id': {
    sku: `available:sku,product,${Object.keys(TYPES)
      .slice(1)
      .map((name) => `scope=${name}`)}`,
  },
  'PUT /single': { code: 'available:code,banner,scope=site', other: 'unexists:code,banner' },
  'PUT /profile/:id': { email: USER_EMAIL },
  'PUT /staff/users/:id': { email: USER_EMAIL },
  'PUT /own/users/:id': { email: `${USER_EMAIL},self=user` },
};

export function routesOf(rules, handler = 'probe.accept') {
  return Object.entries(rules).map(([route, rules]) => {
    const [method, path] = route.split(' ');
    return { method, path, handler, config: { validate: { rules } } };
  });
}

export const PRODUCT = {
  sku: 'abc',
  stock: 4,
  barcode: '7891000100103',
  price: 19.99,
  weight: 0.1,
  active: false,
  day: '2024-02-29',
  seen: '2024-02-29T10:00:00.000Z',
  opens: '09:30:00.000',
};

export const SKUS = ['café', 'pad ', '50%', 'a_b', "o'x\\?", '$sku', '007', 'émile', '😀'];

/** `create(model, data, { draft, locale, translates })` gives `{ id, key }`, where `key` is what a route's `:id` holds. */
export async function seed({ create, createUser, has }) {
  const product = await create('product', PRODUCT);
  const twin = await create('product', { ...PRODUCT, sku: 'twin' });
  const apart = await create('product', { ...PRODUCT, sku: 'apart', stock: 5, barcode: '1' });
  for (const sku of SKUS) await create('product', { sku });

  const news = await create('category', { code: 'news' });
  const sport = await create('category', { code: 'sport' });
  const hidden = await create('category', { code: 'hidden' }, { draft: true });

  const hello = await create('article', { slug: 'hello', isbn: '111', site: 'a', category: news.key });
  const again = await create('article', { slug: 'again', isbn: '222', site: 'a', category: news.key });
  const elsewhere = await create('article', { slug: 'again', site: 'b', category: sport.key });
  await create('article', { slug: 'loose' });
  await create('article', { slug: 'draft' }, { draft: true });
  const bonjour =
    has.locales &&
    (await create('article', { slug: 'bonjour', isbn: '111', site: 'a' }, { locale: 'fr', translates: hello }));
  if (has.locales) await create('article', { slug: 'salut' }, { locale: 'fr' });
  await create('banner', { code: 'sale', site: 'a' });

  const [ann, bob] = [await createUser('ann'), await createUser('bob')];
  return { product, twin, apart, news, sport, hidden, hello, again, elsewhere, bonjour, ann, bob };
}
