/** The workload that most benchmarks share: a sign-up with a nested object and a list. */

export const ZIP = /^\d{5}$/;
export const ROLES = ['reader', 'author', 'editor'];

/** Libraries disagree on what an address is, so all get the very pattern that `rules/addresses.ts` uses. */
export const EMAIL = /^[\w.!#$%&'*+/=?^`{|}~-]+@[a-zA-Z0-9]+(?:(?:\.|-+)[a-zA-Z0-9]+)*$/;

/** In the part of the language that we share with Indicative, which is given the same strings. */
export const rules = {
  name: 'required|string|min:2|max:50',
  email: 'required|email',
  password: 'required|string|min:8',
  age: 'required|integer|range:18,120',
  newsletter: 'boolean',
  role: `required|in:${ROLES}`,
  address: 'required|object',
  'address.street': 'required|string|max:100',
  'address.city': 'required|string|max:100',
  'address.zip': `required|string|regex:${ZIP.source}`,
  items: 'required|array|min:1',
  'items.*.sku': 'required|string|max:20',
  'items.*.quantity': 'required|integer|above:0',
  'items.*.price': 'required|number',
};

/** Bodies differ in their values and in an optional key, and have been through the JSON parser. */
export function signup(seed, itemCount, spoil = () => {}) {
  const body = {
    name: `Reader ${seed}`,
    email: `reader.${seed}@mail${seed % 7}.example.com`,
    password: `correct horse ${seed * 7919}`,
    age: 18 + (seed % 80),
    ...(seed % 3 > 0 && { newsletter: seed % 2 === 0 }),
    role: ROLES[seed % 3],
    address: { street: `${seed} Main Street`, city: `City ${seed % 50}`, zip: String(10000 + ((seed * 37) % 89999)) },
    items: Array.from({ length: itemCount }, (_, index) => ({
      sku: `SKU-${seed}-${index}`,
      quantity: 1 + ((seed + index) % 9),
      price: ((seed * 13 + index) % 5000) / 100,
    })),
  };
  spoil(body, seed);
  return JSON.parse(JSON.stringify(body));
}

/** One way to break each check. Every peer must find the same field wrong. */
export const FAULTS = [
  (body) => (body.name = 'x'),
  (body) => (body.email = 'not an address'),
  (body) => (body.password = 'short'),
  (body) => (body.age = 17),
  (body) => (body.role = 'admin'),
  (body) => (body.address.zip = '1234x'),
  (body) => delete body.address.city,
  (body) => (body.items[0].quantity = 0),
  (body) => (body.items[1].price = -1),
  (body) => (body.items[1].sku = 'x'.repeat(21)),
  (body) => (body.newsletter = 'maybe'),
];

export const threeFaults = (body, seed) => [0, 3, 7].forEach((step) => FAULTS[(seed + step) % FAULTS.length](body));
