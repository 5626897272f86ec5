import { TYPES } from './app';

/**
 * Rows of a name, the fields that fail, and the request: `records => [route, body, user]`.
 * They are grouped by what a host must have for them to apply.
 */
export const VERDICTS = {
  anything: [
    ['exists finds a value', [], () => ['POST /code', { code: 'news' }]],
    ['exists misses another', ['code'], () => ['POST /code', { code: 'none' }]],
    ['exists finds a draft', [], () => ['POST /code', { code: 'hidden' }]],
    ['exists needs every item of a list', ['code'], () => ['POST /code', { code: ['news', 'none'] }]],
    ['exists takes a list', [], () => ['POST /code', { code: ['news', 'sport'] }]],
    ['exists takes an id', [], (r) => ['POST /category', { category: r.news.id }]],
    ['exists takes the id of a route', [], (r) => ['POST /category', { category: String(r.news.key) }]],
    ['published finds a published record', [], () => ['POST /published', { code: 'news' }]],
    ['published misses a draft', ['code'], () => ['POST /published', { code: 'hidden' }]],
    ['ignore_case ignores case', [], () => ['POST /folded', { values: ['ABC', 'Café', 'ÉMILE'] }]],
    [
      'ignore_case has no wildcards',
      ['values.0', 'values.1', 'values.2'],
      () => ['POST /folded', { values: ['%', 'a.c', 'AB_'] }],
    ],
    ['unexists passes a free value', [], () => ['POST /free', { slug: 'new' }]],
    ['unexists fails a taken one', ['slug'], () => ['POST /free', { slug: 'hello' }]],
    ['unexists counts a draft', ['slug'], () => ['POST /free', { slug: 'draft' }]],
    ['unexists finds a linked record', ['category'], (r) => ['POST /unused', { category: r.news.key }]],
    ['unexists passes an unlinked one', [], (r) => ['POST /unused', { category: r.hidden.key }]],

    [
      'where counts only the records that match all of it',
      ['values.1', 'values.3'],
      () => ['POST /inactive', { values: ['abc', 'apart', 'twin', '007'] }],
    ],
    ['where reads its value as the column’s type', ['sku'], () => ['POST /active', { sku: 'abc' }]],
    ['where takes null', ['values.0'], () => ['POST /unstocked', { values: ['abc', '007'] }]],
    ['where leaves the others out', [], (r) => [`PUT /on-site-a/${r.hello.key}`, { slug: 'loose' }]],
    [
      'and the request cannot change it',
      ['slug'],
      (r) => [`PUT /on-site-a/${r.hello.key}`, { slug: 'again', site: 'c' }],
    ],
    [
      'a scope’s field may have another name',
      ['slug'],
      () => ['POST /in-place', { slug: 'hello', place: { name: 'a' } }],
    ],
    [
      'and its column’s is then no field',
      [],
      () => ['POST /in-place', { slug: 'hello', site: 'a', place: { name: 'b' } }],
    ],
    ['a scope may come from the context', ['slug'], (r) => [`PUT /at/b/${r.hello.key}`, { slug: 'again' }]],
    ['where it is free', [], (r) => [`PUT /at/c/${r.hello.key}`, { slug: 'again' }]],
    [
      'with scope, where covers a record that joins',
      ['slug'],
      (r) => [`PUT /once-on-a/${r.elsewhere.key}`, { site: 'a' }],
    ],
    ['and spares one that leaves', [], (r) => [`PUT /once-on-a/${r.again.key}`, { site: 'b' }]],
    ['any_locale finds a value', ['slug'], () => ['POST /anywhere', { slug: 'hello' }]],

    ['available excepts nothing without an id', ['slug'], () => ['POST /entry', { slug: 'hello' }]],
    ['available excepts the route’s record', [], (r) => [`PUT /entry/${r.hello.key}`, { slug: 'hello', isbn: '111' }]],
    [
      'available counts the others',
      ['slug', 'isbn'],
      (r) => [`PUT /entry/${r.again.key}`, { slug: 'hello', isbn: '111' }],
    ],
    ['available excepts nothing for an unknown id', ['slug'], () => ['PUT /entry/99999', { slug: 'hello' }]],
    ['available excepts nothing for a malformed id', ['slug'], () => ['PUT /entry/1x%00', { slug: 'hello' }]],
    ['self names another parameter', [], (r) => [`PUT /sites/${r.again.key}/entry/${r.hello.key}`, { slug: 'hello' }]],
    ['self replaces :id', ['slug'], (r) => [`PUT /sites/${r.hello.key}/entry/${r.again.key}`, { slug: 'hello' }]],

    ['a user keeps their e-mail', [], (r) => [`PUT /profile/${r.bob.id}`, { email: 'ann@example.com' }, r.ann]],
    [
      'a user cannot take another’s',
      ['email'],
      (r) => [`PUT /profile/${r.bob.id}`, { email: 'bob@example.com' }, r.ann],
    ],
    ['nor in capitals', ['email'], (r) => [`PUT /profile/${r.ann.id}`, { email: 'BOB@example.com' }, r.ann]],
    ['/users/:id updates that user', [], (r) => [`PUT /staff/users/${r.bob.id}`, { email: 'bob@example.com' }, r.ann]],
    [
      'and not the signed-in one',
      ['email'],
      (r) => [`PUT /staff/users/${r.bob.id}`, { email: 'ann@example.com' }, r.ann],
    ],
    ['unless self=user', [], (r) => [`PUT /own/users/${r.bob.id}`, { email: 'ann@example.com' }, r.ann]],

    ['a value is taken in its scope', ['slug'], () => ['POST /in-site', { slug: 'hello', site: 'a' }]],
    ['and free in another', [], () => ['POST /in-site', { slug: 'hello', site: 'b' }]],
    ['no scope is a scope', ['slug'], () => ['POST /in-site', { slug: 'loose' }]],
    ['and differs from every other', [], () => ['POST /in-site', { slug: 'hello', site: null }]],
    ['an object is no scope', ['slug'], () => ['POST /in-site', { slug: 'new', site: { $ne: 'a' } }]],
    ['only the value, taken in the stored scope', ['slug'], (r) => [`PUT /in-site/${r.again.key}`, { slug: 'hello' }]],
    ['only the value, free in the stored scope', [], (r) => [`PUT /in-site/${r.elsewhere.key}`, { slug: 'hello' }]],
    [
      'only the scope, where the stored value is taken',
      ['slug'],
      (r) => [`PUT /in-site/${r.again.key}`, { site: 'b' }],
    ],
    ['only the scope, where the stored value is free', [], (r) => [`PUT /in-site/${r.hello.key}`, { site: 'b' }]],
    ['neither', [], (r) => [`PUT /in-site/${r.again.key}`, {}]],
    [
      `stored scopes of ${Object.values(TYPES).slice(1)} match`,
      ['sku'],
      (r) => [`PUT /typed/${r.twin.key}`, { sku: 'abc' }],
    ],
    ['and tell records apart', [], (r) => [`PUT /typed/${r.apart.key}`, { sku: 'abc' }]],
    [
      'each item has its own scope',
      ['items.1.sku', 'items.3.sku'],
      () => {
        const pairs = [
          ['abc', 4],
          ['abc', 5],
          ['apart', '5'],
          ['apart', 4],
        ];
        return ['POST /pairs', { items: pairs.map(([sku, stock]) => ({ sku, stock, active: false })) }];
      },
    ],

    ['a relation is a scope', ['slug'], (r) => ['POST /in-category', { slug: 'hello', category: r.news.key }]],
    ['by its numeric id too', ['slug'], (r) => ['POST /in-category', { slug: 'hello', category: r.news.id }]],
    ['another relation is another scope', [], (r) => ['POST /in-category', { slug: 'hello', category: r.sport.key }]],
    ['no relation is a scope', ['slug'], () => ['POST /in-category', { slug: 'loose', category: null }]],
    [
      'only the value, taken in the stored relation',
      ['slug'],
      (r) => [`PUT /in-category/${r.again.key}`, { slug: 'hello' }],
    ],
    [
      'only the value, free in the stored relation',
      [],
      (r) => [`PUT /in-category/${r.elsewhere.key}`, { slug: 'hello' }],
    ],
    ['only the relation', ['slug'], (r) => [`PUT /in-category/${r.again.key}`, { category: r.sport.key }]],
  ],

  strapi: [
    ['a single type updates its entry', [], () => ['PUT /single', { code: 'sale' }]],
    ['which unexists still counts', ['other'], () => ['PUT /single', { site: 'b', other: 'sale' }]],
    ['a relation may be { id }', [], (r) => ['POST /category', { category: { id: r.news.id } }]],
    ['whose record must exist', ['category'], () => ['POST /category', { category: { id: 99999 } }]],
    ['and whose id is no filter', ['category'], () => ['POST /category', { category: { id: { $ne: null } } }]],
    ['a relation cannot be judged by another column', ['code'], () => ['POST /code', { code: { id: 'news' } }]],
  ],

  operations: [
    ['connect', [], (r) => ['POST /category', { category: { connect: [r.news.key, { id: r.sport.id }] } }]],
    ['connect to nothing', ['category'], (r) => ['POST /category', { category: { connect: [r.news.key, 99999] } }]],
    ['set', [], (r) => ['POST /category', { category: { set: [r.news.key] } }]],
    ['set to nothing', ['category'], (r) => ['POST /category', { category: { set: 99999, connect: [r.news.key] } }]],
    ['disconnect needs no record', [], () => ['POST /category', { category: { disconnect: [99999] } }]],
    [
      'a connected scope',
      ['slug'],
      (r) => ['POST /in-category', { slug: 'hello', category: { connect: [r.news.key] } }],
    ],
    ...[{ connect: [], disconnect: [] }, { disconnect: [99999] }].map((category) => [
      `${JSON.stringify(category)} leaves the stored scope`,
      ['slug'],
      (r) => [`PUT /in-category/${r.again.key}`, { slug: 'hello', category }],
    ]),
    [
      'set: [] empties the scope',
      [],
      (r) => [`PUT /in-category/${r.again.key}`, { slug: 'hello', category: { set: [] } }],
    ],
    [
      'disconnect may empty it',
      ['slug'],
      (r) => [`PUT /in-category/${r.again.key}`, { slug: 'loose', category: { disconnect: [r.news.key] } }],
    ],
  ],

  locales: [
    ['a localized value is free in another locale', [], () => ['POST /entry?locale=fr', { slug: 'hello' }]],
    ['and taken in its own', ['slug'], () => ['POST /entry?locale=fr', { slug: 'bonjour' }]],
    [
      'any_locale finds it in another, beside a rule that does not',
      ['slug'],
      () => ['POST /anywhere', { slug: 'salut', local: 'salut' }],
    ],
    [
      'but not in the record’s own translation',
      [],
      (r) => [`PUT /anywhere/${r.bonjour.key}?locale=fr`, { slug: 'hello' }],
    ],
    ['no locale is the default one', [], () => ['POST /entry', { slug: 'bonjour' }]],
    ['a shared value is taken in every locale', ['isbn'], () => ['POST /entry?locale=fr', { isbn: '222' }]],
    [
      'a published record in two locales does not collide with itself',
      [],
      (r) => [`PUT /entry/${r.bonjour.key}?locale=fr`, { slug: 'bonjour', isbn: '111' }],
    ],
    ['but with others in its locale', ['slug'], (r) => [`PUT /entry/${r.bonjour.key}?locale=fr`, { slug: 'salut' }]],
  ],

  rowPerLocale: [
    [
      'an update is in its entry’s locale',
      ['slug'],
      (r) => [`PUT /entry/${r.bonjour.key}?locale=en`, { slug: 'salut' }],
    ],
  ],

  documents: [
    ['a relation may be { documentId }', [], (r) => ['POST /category', { category: { documentId: r.news.key } }]],
    [
      'which wins over its id',
      ['category'],
      (r) => ['POST /category', { category: { id: r.news.id, documentId: 'none' } }],
    ],
    ['ids and document ids mix', [], (r) => ['POST /category', { category: [r.news.id, r.sport.key, r.hidden.key] }]],
    ['one row’s id names the whole document', [], (r) => [`PUT /entry/${r.hello.id}`, { slug: 'hello', isbn: '111' }]],
    ['a new translation has no stored slug', [], (r) => [`PUT /in-site/${r.again.key}?locale=fr`, { site: 'b' }]],
    ['but has the shared scope', ['slug'], (r) => [`PUT /in-site/${r.again.key}?locale=fr`, { slug: 'bonjour' }]],
  ],
};

/** For each column of a product, other spellings of the stored value, and values that it does not hold. */
export const SPELLINGS = {
  stock: { same: [4, '4', ' 4', '4.0', '+4'], other: [3, -4, 4.5] },
  barcode: { same: ['7891000100103', 7891000100103], other: ['2', 2] },
  price: { same: [19.99, '19.99', '19.990'], other: [19.98, 20, 1e300] },
  weight: { same: [0.1, '0.1', '1e-1'], other: [0.10000001, 0] },
  active: { same: [false, 'false', 0, '0'], other: [true, 'true'] },
  day: { same: ['2024-02-29'], other: ['2024-03-01', '2024-02-28'] },
  seen: { same: ['2024-02-29T10:00:00Z', '2024-02-29T07:00:00-03:00', 1709200800000], other: ['2024-02-29T10:00:01Z'] },
  opens: { same: ['09:30:00.000'], other: ['09:30:01.000'] },
};
