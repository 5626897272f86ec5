/** Each host has its own parsers, and all must come to one value. */
import { multipart, urlencoded } from './forms';

const ids = Array.from({ length: 150 }, (_, index) => index);
const rules = { 'address.zip': 'digits:4', 'ids.*': 'integer', 'a.b.c.d.e.f.g': 'integer' };
const good = `address[zip]=1234&a[b][c][d][e][f][g]=1&${ids.map((id) => `ids[${id}]=${id}`).join('&')}`;
const value = { address: { zip: '1234' }, a: { b: { c: { d: { e: { f: { g: 1 } } } } } }, ids };
const bad = 'address[zip]=abc&ids[]=1&ids[]=x&a[b][c][d][e][f][g]=x';
const errors = ['address.zip/digits', 'ids.1/integer', 'a.b.c.d.e.f.g/integer'];

const BODIES = { urlencoded, multipart: (text) => multipart([...new URLSearchParams(text)]) };

export const nesting = [
  ...Object.entries(BODIES).flatMap(([kind, form]) => [
    { name: `bracket keys, ${kind}`, validator: { cast: true, rules }, send: form(good), output: value },
    { name: `wrong bracket keys, ${kind}`, validator: { rules }, send: form(bad), expect: errors },
    {
      name: `rows that are keyed by the time, ${kind}`,
      validator: { cast: true, rules: { 'items.*.q': 'integer' } },
      send: form('items[1735000000001][q]=3&items[1735000000000][q]=2&items[30][q]=1'),
      output: { items: [{ q: 1 }, { q: 2 }, { q: 3 }] },
    },
    {
      name: `bracket keys under data, ${kind}`,
      validator: { rules },
      route: { validate_root: 'data' },
      send: form('data[address][zip]=abc'),
      expect: ['address.zip/digits'],
    },
  ]),
  {
    name: 'bracket keys in a query',
    validator: { query: rules },
    send: { query: `?${good}` },
    receives: { query: value },
  },
  {
    name: 'wrong bracket keys in a query',
    validator: { query: rules },
    send: { query: `?${bad}` },
    expect: errors.map((error) => `query:${error}`),
  },
  {
    name: 'a space for a parameter with a default',
    validator: { query: { page: 'default:1|integer' } },
    send: { query: '?page=%20' },
    receives: { query: { page: 1 } },
  },
  {
    name: 'a list for a body, with rules for the query alone',
    validator: { query: { page: 'integer' } },
    send: { headers: { 'content-type': 'application/json' }, body: '[1,2]' },
    receives: { body: [1, 2] },
  },
];
