// Every built-in rule and transform of 0.2. No date is near the present, so no verdict depends on the day of the run.

const paragraph = (text) => [{ type: 'paragraph', children: [{ type: 'text', text }] }];
const hero = { __component: 'sections.hero' };

const OF_EACH_TYPE = [undefined, null, '', '  ', 'abc', 0, 7, -3, 2.5, '7', true, false, [], ['a', 'b'], {}, { a: 1 }];

/** Rule strings, and the values that tell their passes from their failures. Each also gets a value of each type. */
const FAMILIES = [
  [
    ['required', 'present', 'not_null', 'prohibited', 'empty'],
    [paragraph(''), paragraph('Hi')],
  ],
  [['sometimes|required', 'nullable|required', 'nullable|array', 'bail|integer|min:5', 'string|min:4|alpha'], []],
  [
    ['string', 'number', 'float', 'integer', 'boolean', 'accepted', 'array', 'object'],
    [1, '1', '0', '-3', '2.5', '1e3', '0x10', '7 ', 'true', 'false', 'yes', 'on', '9007199254740993'],
  ],
  [
    ['min:3', 'max:2', 'size:2', 'integer|min:3', 'float|max:2.5', 'number|size:7', 'array|max:1', 'object|min:1'],
    ['ab', '😀😀', '     ', 2, 3, ['a'], ['a', 'b', 'c'], { a: 1, b: 2 }],
  ],
  [
    ['above:0', 'under:7', 'range:1,7', 'gt:7', 'gte:7', 'lt:2.5', 'lte:2.5', 'multiple_of:0.05', 'multiple_of:7'],
    [1, 8, 14, 0.15, 0.16, '2.5', '-3', '7px', '9007199254740993'],
  ],
  [
    ['in:abc,7,true', 'in:"a,b",c', 'not_in:abc,7', 'equals:7', 'not_equals:abc', 'any_of:email,"digits:4"'],
    ['ABC', 'a,b', 'c', 'true', 'ann@example.com', '1234', 1234],
  ],
  [
    ['subset:a,b,7', 'distinct', 'distinct:sku'],
    ['a,b', 'a,c', ['a', 'c'], ['a', 'a'], [7, '7'], [{ sku: 1 }, { sku: 1, n: 2 }], [{ sku: 1 }, { sku: 2 }]],
  ],
  [
    ['alpha', 'alpha_numeric', 'alpha_dash'].flatMap((name) => [name, `${name}:unicode`]),
    ['Ab', 'ab1', 'a-b_1', 'a b', 'Jürgen', 'Jürgen-2', '東京'],
  ],
  [
    ['digits:4', 'starts_with:ab', 'ends_with:.pdf', 'includes:@', 'password', 'password:12'],
    ['0123', 1234, '12345', 'a.pdf', 'a.PDF', 'a@b', 'Secret-1', 'secret-1', 'Secret-pass-1'],
  ],
  [
    ['regex:^[A-Z]{2,3}$', 'regex:/^ab/i', 'regex:^AB,i', 'regex:^\\d+$', 'not_regex:/^admin/i'],
    ['AB', 'ABCD', 'Admin1', 'my admin'],
  ],
  [
    ['min_words:3', 'max_words:2', 'max_chars:7'],
    ['one two', 'one two three', '**one** [two](/a/b)', '<p>one <b>two</b></p>', "don't re-enter", paragraph('a b c')],
  ],
  [
    ['min_of:1,sections.hero', 'max_of:1,sections.hero', 'max_of:1,true,main'],
    [[hero], [hero, hero], [{ __component: 'sections.text' }], [{ main: true }, { main: true }], [{ main: true }, {}]],
  ],
  [
    ['email', 'email:tld', 'email:strict', 'email:unicode', 'email:strict,unicode'],
    ['ann@example.com', 'ann@localhost', 'a..b@example.com', 'jürgen@example.com', 'ann@', 'a b@example.com'],
  ],
  [
    ['url', 'url:ip'],
    [
      'https://example.com/a?b#c',
      'http://localhost:3000',
      'http://127.0.0.1',
      'ftp://example.com',
      'example.com',
      '/a',
    ],
  ],
  [
    ['ip', 'ipv4', 'ipv6'],
    ['127.0.0.1', '256.0.0.1', '127.0.1', '::1', '2001:db8::1', ':::1'],
  ],
  [['json'], ['{"a":1}', '{a:1}', '[1]', 'null']],
  [
    ['uuid', 'uuid:4', 'md5', 'objectid', 'hex_color'],
    [
      ...['3b241101-e2bb-4255-8caf-4136c566a962', '3b241101-e2bb-1255-8caf-4136c566a962'],
      ...['d41d8cd98f00b204e9800998ecf8427e', '507f1f77bcf86cd799439011', '#fff', 'A0B1C2', '#ff', '#ggg'],
    ],
  ],
  [
    ['credit_card', 'iban'],
    [
      '4111111111111111',
      '4111 1111 1111 1111',
      '4111111111111112',
      'DE89 3704 0044 0532 0130 00',
      'DE88370400440532013000',
    ],
  ],
  [
    ['e164', 'phone:US', 'phone:GB,DE'],
    ['+14155550123', '(415) 555-0123', '+44 20 7946 0958', '+1415', '415'],
  ],
  [
    [
      ...['date', 'datetime', 'datetime:dd/MM/yyyy', 'date_format:YYYY-MM-DD', 'date_format:DD/MM/YYYY,YYYY'],
      ...['after:2000-02-29', 'after_or_equal:2000-02-29', 'before:2000-02-29', 'before_or_equal:2000-02-29'],
      ...['after:now', 'after:today', 'before:tomorrow', 'before:yesterday'],
      ...['after_offset_of:2,days', 'before_offset_of:18,years', 'date_format:DD/MM/YYYY|after:2000-01-01'],
    ],
    [
      ...['2000-02-28', '2000-02-29', '2001-02-29', '2999-01-01', '2000-02-29T10:00:00Z', '2000-02-29T00:30+01:00'],
      ...['2000-02-29 10:00', '29/02/2000', '2000'],
    ],
  ],
  [
    ['time', 'time|after:09:30', 'timezone'],
    ['09:30', '09:31:15.5', '9:30', '24:00', 'Europe/Paris', 'utc', 'Mars/Base'],
  ],
  [
    ['brphone', 'cep', 'cpf', 'cnpj', 'cpfj'].flatMap((name) => [name, `${name}:masked`]),
    [
      ...['11987654321', '(11) 98765-4321', '01310100', '01310-100', '52998224725', '529.982.247-25', '52998224726'],
      ...['11222333000181', '11.222.333/0001-81'],
    ],
  ],
  [
    ['trim', 'lower_case', 'upper_case', 'lower_case:tr', 'upper_case:tr', 'trim|min:3'],
    [' Ab ', '\tIi\n'],
  ],
  [['escape'], ['a & b', '<b>"it\'s"</b>', '&amp;']],
  [['slug'], ['Hello world', 'Crème brûlée!', 'already-a-slug']],
  [
    ['plural', 'singular'],
    ['person', 'people', 'box', 'boxes'],
  ],
  [['normalize_email'], ['Ann@Example.com', 'a.nn+news@gmail.com']],
  [
    ['strip_tags', 'strip_tags:b', 'strip_links'],
    ['<p>a <b>bold</b> word</p>', 'see <a href="/x">this</a> page'],
  ],
  [
    ['unmask', 'unmask|cpf'],
    ['529.982.247-25', '(11) 9/8'],
  ],
  [
    ['split', 'split:;', 'split|array|max:2'],
    ['a, b', 'a,,b,c', 'a;b'],
  ],
  [['default:25', 'default:text', 'default:[1]', 'omit', 'integer|omit'], []],
];

const singleField = FAMILIES.flatMap(([rules, values]) =>
  rules.map((rule) => ({
    name: rule,
    definition: { rules: { v: rule } },
    bodies: [...OF_EACH_TYPE, ...values].map((v) => ({ v })),
  })),
);

/** Every body that has one of the listed values under each key. */
const combinations = (values) =>
  Object.entries(values).reduce(
    (bodies, [key, options]) => bodies.flatMap((body) => options.map((value) => ({ ...body, [key]: value }))),
    [{}],
  );

/** Rule strings that read the siblings `a` and `b`, and the values of each field. */
const WITH_SIBLINGS = [
  [
    [
      ...['required_if:a', 'required_when:a,x,y', 'required_unless:a,x', 'invalid_when:a,x'],
      ...['with_all', 'with_any', 'without_all', 'without_any'].map((kind) => `required_${kind}:a,b`),
      ...['exclude_when:a,x|required|integer', 'exclude_unless:a,x|required|integer'],
    ],
    { v: [undefined, '', 'set'], a: [undefined, null, 'x', 'z'], b: [undefined, 0] },
  ],
  [
    ['same:a', 'different:a', 'gt:a', 'gte:a', 'lt:a', 'lte:a'],
    { v: [undefined, 1, '2', 3, 'x'], a: [undefined, 2, '2', 'x'] },
  ],
  [
    ['after:a', 'after_or_equal:a', 'before:a', 'before_or_equal:a'],
    { v: ['2000-01-01', '2000-01-02', '2000-01-03', 'x'], a: [undefined, '2000-01-02', 'x'] },
  ],
  [['confirmed', 'trim|confirmed'], { v: [undefined, 'x', ' x'], v_confirmation: [undefined, 'x', 'y'] }],
  [['alias:old|required'], { v: [undefined, 'new'], old: [undefined, 'old'] }],
];

const severalFields = WITH_SIBLINGS.flatMap(([rules, values]) =>
  rules.map((rule) => ({ name: rule, definition: { rules: { v: rule, a: [], b: [] } }, bodies: combinations(values) })),
);

module.exports = { RULE_CASES: [...singleField, ...severalFields], combinations };
