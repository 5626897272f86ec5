// The keys of a validator, the forms of a field, and the options of 0.2.
const { combinations } = require('./rule-cases');

const path = (name) => `api.shop.config.validators.${name}`;

/** The validators that a case may refer to. */
const SHARED = {
  address: { rules: { street: 'trim|required', zip: 'integer' } },
  closed: { unknown: 'reject', rules: { street: 'string' } },
  comment: { rules: { text: 'required', 'replies.*': path('comment') } },
  card: { rules: { number: 'required|digits:4' } },
  base: { status: 422, unknown: 'strip', rules: { name: 'required|min:3', age: 'integer' } },
};

const PROFILE = {
  name: 'trim|required',
  age: 'integer|min:18',
  ok: 'boolean',
  'tags.*': 'float',
  'home.zip': 'number',
};
const PROFILES = [
  {},
  { name: ' Ann ', age: 30, ok: true },
  { name: 'Ann', age: '30', ok: '1', tags: ['-1.5', 2], home: { zip: '12', floor: '' }, extra: ' ' },
  { name: 'Ann', age: '', ok: '', home: '' },
  { name: ' ', age: 3, ok: 'maybe', tags: 'x', home: [] },
  [],
  'text',
  null,
];
const OUTPUT_KEYS = combinations({
  unknown: [undefined, 'strip', 'reject'],
  cast: [undefined, true],
  blank: [undefined, 'null'],
  strict: [undefined, true],
});

const CONDITIONS = {
  rules: { a: 'required', b: 'required_when:a,x', c: 'required_if:a', d: 'default:1', home: path('address') },
};
const FLAGS = ['partial', 'ignoreRequired', 'ignoreRequiredWhen', 'ignoreRequiredIf'];

const HOMES = [{}, ...[null, 'x', {}, { street: ' A ', zip: '1', more: 1 }, { zip: 'x' }].map((home) => ({ home }))];
const LINES = [
  { kind: 'a', orders: [{ kind: 'b', lines: [{ sku: 'x' }, {}] }] },
  { kind: 'b', orders: [{ kind: 'a', lines: [{}, null] }, 'x'] },
  { orders: {} },
];

const USER = { id: 7, password: 'secret' };
const ROWS = [
  { id: 7, email: 'ann@example.com', team: 'red', active: 'true' },
  { id: 8, email: 'bo@example.com', team: 'blue', active: 'false' },
];

function holds(row, column, { value, scope, where, ignoreCase, except }) {
  const text = (one) => (ignoreCase ? String(one).toLowerCase() : String(one));
  const isInScope = Object.entries({ ...scope, ...where }).every(([key, wanted]) => row[key] === wanted);
  return isInScope && text(row[column]) === text(value) && String(row.id) !== String(except?.id);
}

/** A store as a user of 0.2 would write one. */
const store = {
  options: ['where'],
  model: (name) => ({
    name,
    columns: Object.keys(ROWS[0]),
    has: async (column, probes) => probes.map((probe) => ROWS.some((row) => holds(row, column, probe))),
    read: async ({ id }) => ROWS.find((row) => String(row.id) === String(id)),
  }),
  media: async (ids) =>
    ids.map(
      (id) =>
        ({
          1: { mime: 'image/png', extension: 'png', bytes: 900, width: 1600, height: 900, alternativeText: 'A hill' },
          2: { mime: 'image/jpeg', extension: 'jpg', bytes: 9000, width: 100, height: 100 },
          3: { mime: 'application/pdf', extension: 'pdf', bytes: 1024 },
        })[id],
    ),
};

const LOOKUPS = [
  ...['exists:email,member', 'unexists:email,member', 'available:email,member', 'email|exists:email,member'],
  ...['ignore_case=true', 'scope=team', 'where=active:true'].map((option) => `unexists:email,member,${option}`),
  ...['self=user', 'self=params.key'].map((option) => `available:email,member,${option}`),
];
const EMAILS = combinations({
  v: [undefined, 'ann@example.com', 'ANN@example.com', 'bo@example.com', 'new', ['ann@example.com', 'new'], { $ne: 1 }],
  team: ['red', 'blue'],
});
const FILES = ['file', 'file:image', 'mimes:png,pdf', 'mimes:image/*', 'max_size:1kb', 'alt_text'].concat(
  ['min_width=800', 'ratio=16/9', 'width=100,max_height=100'].map((option) => `dimensions:${option}`),
);

const CUSTOM = {
  even: { message: '{{label}} must be even', test: (value) => value % 2 === 0 },
  near: { args: ['field', 'number'], message: 'Far', test: (value, [other, by]) => Math.abs(value - other) <= by },
  mine: { async: true, message: 'Not yours', test: async (value, _, { user }) => value === user.id },
  filled: { presence: true, message: 'Empty', test: (value) => value !== undefined },
  told: {
    test: (_, args, { fail, field, parent, body, params, locale }) =>
      fail([args, field, Object.keys(parent), Object.keys(body), params.id, locale].join(' ')),
  },
  doubled: { transform: (value) => (typeof value === 'number' ? value * 2 : value) },
  email: { message: 'Their email', test: (value) => value === 'theirs' },
};

const WORDED = {
  message: { en: 'Check the form.', es: 'Revise el formulario.' },
  labels: { name: { en: 'Name', es: 'Nombre' }, 'tags.*': 'Tag', other: 'Other' },
  rules: {
    name: { required: { en: '{{label}} please', es: '{{label}} por favor' }, 'same:other': '{{label}} = {{args.0}}' },
    'tags.*': { 'in:a,b,c': '{{field}} {{label}} {{validation}}: {{args}}; {{args.0}}; {{args.rest}}' },
    list: { 'min:1': '{{args.0}} {{args.0|item|items}}', 'size:2': '{{args.0}} {{args.0|item|items}}' },
    other: [],
  },
};

const plain = (name, definition, bodies, more) => ({ name, definition, bodies, ...more });

/** A case with `worded` records its messages too. All of those are the user's own, since the default ones may change. */
const KEY_CASES = [
  ...OUTPUT_KEYS.map((keys) => plain(`output ${JSON.stringify(keys)}`, { ...keys, rules: PROFILE }, PROFILES)),
  ...FLAGS.map((flag) =>
    plain(flag, CONDITIONS, [{}, { a: '' }, { a: 'x' }, { a: 'x', b: 1, c: 1, home: {} }], {
      options: { [flag]: true },
    }),
  ),

  plain('a reference', { cast: true, unknown: 'strip', rules: { home: `${path('address')}|required` } }, HOMES),
  plain('a reference with its own unknown', { rules: { home: path('closed') } }, HOMES),
  plain('a reference to one field', { rules: { 'home.street': path('address.rules.street') } }, HOMES),
  plain('a recursive reference', { rules: { top: path('comment') } }, [
    { top: { text: 'a', replies: [{ text: 'b', replies: [{}] }] } },
    { top: { text: 'a', replies: [] } },
  ]),
  plain('extends', { extends: path('base'), rules: { name: 'max:3' } }, [{}, { name: 'Anna', age: 'x' }, { more: 1 }]),
  plain(
    'variants',
    { variants: { by: 'type', cases: { card: path('card'), post: path('address') } } },
    combinations({ type: [undefined, 'card', 'post', 'other'], number: [undefined, '1234'] }),
  ),
  ...['required', 'required_when:kind,a', 'required_when:orders.*.kind,a', 'required_when:/kind,a'].map((rule) =>
    plain(`nested ${rule}`, { rules: { 'orders.*.lines.*.sku': rule } }, LINES),
  ),
  plain('an index as a key', { rules: { 'orders.0.lines.1.sku': 'required' } }, LINES),
  plain('a list as the body', { rules: { '*.id': 'required|integer' } }, [[{ id: 1 }], [{}, { id: 'x' }], {}]),
  plain('the values of an object', { rules: { p: 'object', 'p.*': 'integer' } }, [{ p: { a: 1, b: 'x' } }, { p: [1] }]),
  plain('a list of rules', { rules: { v: ['regex:^(a|b){2,3}$', 'min:3'] } }, [{ v: 'ab' }, { v: 'aba' }, { v: 'c' }]),
  plain('camelCase names', { rules: { v: 'lowerCase|alphaNumeric|notIn:ab' } }, [{ v: 'AB' }, { v: 'A-' }, { v: 'C' }]),
  plain(
    'publish and warn',
    { rules: { v: 'nullable|string|max:6' }, publish: { v: 'required|min:2' }, warn: { v: 'max:3', note: 'required' } },
    combinations({ v: [null, 'a', 'abc', 'abcd', 'abcdefg'], note: [undefined, 'x'] }),
  ),
  ...[
    { query: { ids: ['1', '2'], more: 'x' }, params: { id: '7' }, headers: { 'x-key': 'abc' } },
    { query: { page: '0', ids: ['x'] }, params: { id: 'x' }, headers: {} },
  ].map((context, index) =>
    plain(
      `query, params and headers ${index + 1}`,
      {
        unknown: 'strip',
        rules: { v: 'integer' },
        query: { page: 'default:1|integer|min:1', 'ids.*': 'integer' },
        params: { id: 'integer' },
        headers: { 'X-Key': 'required|alpha' },
      },
      [{}, { v: 'x' }],
      { context },
    ),
  ),
  plain(
    'the user and the parameters',
    { rules: { a: 'same:_ctx.user.id', b: 'same:_ctx.params.id', '_ctx.user': 'required' } },
    [
      { a: 7, b: '8' },
      { a: 8, b: '7' },
      { a: 1, _ctx: { user: { id: 1 } } },
    ],
    { context: { user: USER, params: { id: '8' } } },
  ),

  ...['UTC', 'Asia/Tokyo'].map((timeZone) =>
    plain(
      `timeZone ${timeZone}`,
      { rules: { v: 'after:2000-01-02' } },
      ['2000-01-01T14:00Z', '2000-01-01T16:00Z', '2000-01-02T01:00'].map((v) => ({ v })),
      { options: { timeZone } },
    ),
  ),
  ...[{ errors: 2 }, { depth: 3 }, { lookups: 2 }].map((limits) =>
    plain(
      `limits ${JSON.stringify(limits)}`,
      { rules: { 'l.*': 'integer|exists:id,member', top: path('comment') } },
      [
        { l: [7, 8] },
        { l: [7, 8, 9] },
        { l: ['a', 'b', 'c'] },
        { top: { text: 1, replies: [{ text: 1, replies: [{}] }] } },
      ],
      { options: { limits, store } },
    ),
  ),

  ...LOOKUPS.map((rule) =>
    plain(rule, { rules: { v: rule, team: [] } }, EMAILS, {
      options: { store },
      context: { user: USER, params: { id: '8', key: '7' } },
    }),
  ),
  ...FILES.map((rule) =>
    plain(rule, { rules: { v: rule } }, combinations({ v: [undefined, 1, 2, 3, 4, [1, 2], true] }), {
      options: { store },
    }),
  ),
  ...[USER, undefined].map((user) =>
    plain(
      `valid_password ${user ? 'with' : 'without'} a user`,
      { rules: { v: 'valid_password' } },
      combinations({ v: [undefined, 'secret', 'guess', 7] }),
      { options: { verifyPassword: (plain, { password }) => plain === password }, context: { user } },
    ),
  ),

  ...['even', 'near:a,1', 'mine', 'filled', 'told:x,y', 'doubled|even', 'email'].map((rule) =>
    plain(
      `custom ${rule}`,
      { rules: { 'in.v': rule, 'in.a': [] } },
      [undefined, 2, 7, 'theirs'].map((v) => ({ in: { v, a: 3 } })),
      { options: { rules: CUSTOM }, context: { user: USER, params: { id: '8' } }, worded: true },
    ),
  ),
  ...['en', 'es', 'fr'].map((locale) =>
    plain(`messages of a validator in ${locale}`, WORDED, [{}, { name: 'a', other: 'b', tags: ['x'], list: [] }], {
      options: { locales: ['en', 'es', 'fr'] },
      context: { locale },
      worded: true,
    }),
  ),
  ...['it', 'indicative'].map((locale) =>
    plain(`the catalogue ${locale}`, { rules: { a: 'required', b: 'email', c: 'integer|min:3' } }, [{ b: 'x', c: 1 }], {
      options: {
        locales: [locale],
        messages: { it: { required: '{{label}} manca', 'min.number': 'almeno {{args.0}}', '*': 'no' } },
      },
      worded: true,
    }),
  ),
];

module.exports = { KEY_CASES, SHARED };
