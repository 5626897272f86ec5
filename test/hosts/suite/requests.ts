/** What the controller receives of JSON and forms, and attempts to hand it what no rule has seen. */
import { entry, json, multipart, typed, urlencoded } from './forms';

const title = { rules: { title: ['trim', 'required', 'string', 'max:5'] } };
const underData = { validator: title, route: { validate_root: 'data' } };
const TOO_LONG = { title: 'far too long' };

export const requests = [
  {
    name: 'the output replaces the body',
    validator: {
      unknown: 'strip',
      cast: true,
      rules: { ...title.rules, n: 'integer', kind: 'default:post', terms: 'accepted|omit', name: 'alias:nome' },
    },
    send: json({ title: ' a ', n: '7', terms: 'yes', nome: 'b', role: 'admin' }),
    output: { title: 'a', n: 7, kind: 'post', name: 'b' },
  },
  {
    name: 'an envelope gets the output back',
    validator: { rules: { ...title.rules, other: 'required' } },
    route: { validate_envelope: 'post', validate_partial: true },
    send: urlencoded('post[title]=+a+'),
    receives: { body: { post: { title: 'a' } }, validated: { body: { title: 'a' } } },
  },
  {
    name: 'an error leaves the envelope out',
    validator: title,
    route: { validate_envelope: 'post' },
    send: json({ post: TOO_LONG, title: 'a' }),
    expect: ['title/max'],
  },
  {
    name: 'an envelope must be there',
    validator: title,
    route: { validate_envelope: 'post', validate_partial: true },
    send: json(TOO_LONG),
    expect: ['post/object'],
  },
  {
    name: 'the last value of a checkbox counts',
    validator: { rules: { ok: 'required|accepted' } },
    send: urlencoded('ok=0&ok=1&hub.mode=s'),
    output: { ok: '1', 'hub.mode': 's' },
  },
  {
    name: 'rules change nothing',
    validator: { rules: { zip: 'integer', 'o.n': 'number' } },
    send: json({ zip: '01234', o: { n: '1.50' }, other: [null] }),
    output: { zip: '01234', o: { n: '1.50' }, other: [null] },
  },
  {
    name: 'query, params and headers are cast',
    validator: {
      query: { page: 'integer', size: 'default:10|integer' },
      params: { id: 'integer' },
      headers: { 'x-count': 'integer' },
    },
    send: { query: '?page=2', headers: { 'x-count': '3' } },
    id: '4',
    receives: { query: { page: 2, size: 10 }, params: { id: 4 }, validated: { headers: { 'x-count': 3 } } },
  },
  {
    name: 'query, params and headers are refused',
    validator: { query: { page: 'integer' }, params: { id: 'integer' }, headers: { 'x-count': 'required' } },
    send: { query: '?page=1&page=2' },
    id: 'x',
    expect: ['query:page/integer', 'params:id/integer', 'headers:x-count/required'],
  },
  {
    name: 'a URL-encoded form',
    validator: { rules: { ...title.rules, tags: 'array' } },
    send: urlencoded('title=+a+&tags=x'),
    output: { title: 'a', tags: ['x'] },
  },
  { name: 'a repeated form field', validator: title, send: urlencoded('title=a&title=b'), expect: ['title/string'] },
  { name: 'no body', validator: title, send: {}, expect: ['title/required'] },
  { name: 'a body that is an array', validator: title, send: json([{ title: 'a' }]), expect: ['/object'] },
  { name: 'JSON sent as text', validator: title, send: typed('text/plain', '{"title":"a"}'), expect: ['/object'] },
  {
    name: 'a type that nothing parses',
    validator: title,
    send: typed('application/octet-stream', '{"title":"a"}'),
    expect: ['title/required'],
  },
  {
    name: 'JSON with a charset, in capitals',
    validator: title,
    send: typed('Application/JSON; charset=utf-8', JSON.stringify(TOO_LONG)),
    expect: ['title/max'],
  },
  {
    name: 'a forged _ctx',
    validator: { rules: { '_ctx.user': 'required', '_ctx.params.id': 'integer' } },
    send: json({ _ctx: { user: { id: 1 }, params: { id: 1 } } }),
    id: 'x',
    expect: ['_ctx.user/required', '_ctx.params.id/integer'],
  },
  { name: 'validate_partial lets a field be absent', validator: title, route: { validate_partial: true }, output: {} },
  {
    name: 'validate_partial does not let it be blanked',
    validator: title,
    route: { validate_partial: true },
    send: json({ title: ' ' }),
    expect: ['title/required'],
  },
  {
    name: 'rules whose libraries load on first use',
    validator: {
      rules: {
        card: 'credit_card',
        iban: 'iban',
        phone: 'e164',
        day: ['datetime:dd/MM/yyyy'],
        slug: 'slug',
        email: 'normalize_email',
      },
    },
    send: json({
      card: '4111111111111111',
      iban: 'DE89370400440532013000',
      phone: '+14155552671',
      day: '29/02/2024',
      slug: 'Olá mundo',
      email: 'A@Example.com',
    }),
    receives: { body: { slug: 'ola-mundo', email: 'a@example.com' } },
  },
  {
    name: 'an inline validator',
    route: { validate: title },
    send: json(TOO_LONG),
    expect: ['title/max'],
  },

  {
    name: 'valid data beside an invalid body',
    validator: title,
    send: json({ ...TOO_LONG, data: { title: 'a' } }),
    expect: ['title/max'],
  },
  {
    name: 'a valid body beside invalid data',
    ...underData,
    send: json({ title: 'a', data: TOO_LONG }),
    expect: ['title/max'],
  },
  {
    name: 'the output replaces data',
    ...underData,
    send: json({ data: { title: ' a ' } }),
    receives: { body: { data: { title: 'a' } }, validated: { body: { title: 'a' } } },
  },
  { name: 'data as JSON text', ...underData, send: json({ data: '{"title":"a"}' }), expect: ['/object'] },
  { name: 'data as blank text', ...underData, send: json({ data: ' ' }), expect: ['/object'] },
  ...[JSON.stringify(TOO_LONG), ['{"title":"far too long"', '"b":1}']].map((data) => ({
    name: `an entry hidden in a JSON request, as ${typeof data === 'string' ? 'text' : 'pieces of text'}`,
    validator: title,
    send: json({ title: 'a', data }),
    expect: ['data/unknown'],
    // These controllers get a multipart entry as the body, so they have no reason to parse `data`.
    whereEntryIsUnwrapped: { expect: [] },
  })),
  {
    name: 'a field named data that has rules',
    validator: { rules: { data: 'json' } },
    send: json({ data: '{"a":1}' }),
    output: { data: '{"a":1}' },
  },

  { name: 'multipart fields', validator: title, send: multipart([['title', ' a ']]), output: { title: 'a' } },
  {
    name: 'a multipart field named __proto__',
    validator: { rules: { length: 'max:1' } },
    send: multipart([['__proto__', 'x']]),
    receives: { body: expect.not.objectContaining({ length: expect.anything() }) },
  },
  {
    name: 'a multipart entry',
    validator: title,
    send: multipart([entry({ title: ' a ' })]),
    output: { title: 'a' },
    entry: { title: 'a' },
  },
  { name: 'an invalid entry', validator: title, send: multipart([entry(TOO_LONG)]), expect: ['title/max'] },
  { name: 'an invalid entry under data', ...underData, send: multipart([entry(TOO_LONG)]), expect: ['title/max'] },
  {
    name: 'a valid entry beside an invalid field',
    validator: title,
    send: multipart([entry({ title: 'a' }), ['title', TOO_LONG.title]]),
    expect: ['title/unknown'],
    whereEntryIsUnwrapped: { expect: ['title/max'] },
  },
  {
    name: 'an invalid entry beside a valid field',
    validator: title,
    send: multipart([entry(TOO_LONG), ['title', 'a']]),
    expect: ['title/unknown'],
    whereEntryIsUnwrapped: { expect: [] },
  },
  {
    name: 'an entry in two pieces',
    validator: title,
    send: multipart([
      ['data', '{"title":"far too long"'],
      ['data', '"b":1}'],
    ]),
    expect: ['data/json'],
  },
  ...['{"title":', 'null', '{"title":1e999}'].map((text) => ({
    name: `the data part ${text}`,
    validator: { rules: { title: 'required' } },
    send: multipart([['data', text]]),
    expect: ['data/json'],
  })),
  {
    name: 'a data part nested too deeply to write again',
    validator: title,
    send: multipart([['data', `{"title":"a","b":${'['.repeat(50_000)}${']'.repeat(50_000)}}`]]),
    expect: ['data/json'],
  },
  { name: 'a data part that is no object', validator: title, send: multipart([entry('a')]), expect: ['/object'] },
];
