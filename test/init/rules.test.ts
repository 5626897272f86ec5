import { main } from '../../server/src/cli/main';
import { definitionsOf } from '../../server/src/init/proposal';
import { isNameable, proposalsFor } from '../../server/src/init/rules';
import { contentType } from '../hosts/support/app-files';
import { project } from '../support/project';

const UID = 'api::note.note';

const typed = (attributes) =>
  Object.fromEntries(
    Object.entries(attributes).map(([key, one]) => [key, typeof one === 'string' ? { type: one } : one]),
  );

function definitionFor(attributes, uid = UID) {
  const proposals = proposalsFor({ uid, modelName: 'note', attributes: typed(attributes) }, !uid.includes('::'));
  return definitionsOf(proposals).get(uid);
}

test.each([
  [
    { title: 'string', name: 'string', slug: 'uid' },
    { title: 'required', slug: 'required' },
  ],
  [
    { Name: 'string', slug: 'string' },
    { Name: 'required', slug: 'required|alpha_dash:unicode' },
  ],
  [
    { contactEmail: 'string', E_MAIL: 'string', email2: 'string' },
    { contactEmail: 'email', E_MAIL: 'email', email2: 'email' },
  ],
  [
    { websiteURL: 'text', cta_link: 'string' },
    { websiteURL: 'url', cta_link: 'link' },
  ],
  [
    { body: 'blocks', url: 'richtext' },
    { body: 'link', url: 'link' },
  ],
  [
    { timeZone: 'string', clientIP: 'string', iban: 'string' },
    { timeZone: 'timezone', clientIP: 'ip', iban: 'iban' },
  ],
  [
    { uuid: 'string', hexColor: 'string', dateOfBirth: 'date' },
    { uuid: 'uuid', hexColor: 'hex_color', dateOfBirth: 'before:now' },
  ],
  [{ startsAt: 'datetime', endsAt: 'datetime' }, { endsAt: 'after_or_equal:startsAt' }],
  [{ 'valid-from': 'date', 'valid-until': 'date' }, { 'valid-until': 'after_or_equal:valid-from' }],
  [
    { minPrice: 'decimal', maxPrice: 'decimal' },
    { minPrice: 'gte:0', maxPrice: 'gte:0|gte:minPrice' },
  ],
  [
    { lat: 'float', percent: { type: 'integer', min: 1 } },
    { lat: 'range:-90,90', percent: 'lte:100' },
  ],
  [
    { stock: 'biginteger', photos: { type: 'media', multiple: true } },
    { stock: 'gte:0', photos: 'file:image' },
  ],
])('%j get rules that check accepts', async (attributes, rules) => {
  const note = definitionFor(attributes);
  expect(note).toEqual({ enforce: UID, mode: 'report', rules });
  const files = {
    ...contentType('note', typed(attributes)),
    'src/api/note/config/validators.json': { validators: { note } },
  };
  expect(await main(['check', '--deny-warnings'], project(files))).toMatchObject({ code: 0 });
});

test.each([
  [
    'the schema enforces it',
    { email: 'email', title: { type: 'string', required: true }, price: { type: 'float', min: 0 } },
  ],
  ['the schema has a pattern', { url: { type: 'string', regex: '^https:' } }],
  [
    'the schema says which files',
    { logo: { type: 'media', allowedTypes: ['images'] }, cover: { type: 'media', allowedTypes: ['videos'] } },
  ],
  ['the word is not the last', { emailSubject: 'string', linkText: 'string', priceChange: 'float' }],
  [
    'the word is part of another',
    { zip: 'string', curl: 'string', page: 'integer', flat: 'integer', discount: 'float' },
  ],
  ['the type does not fit', { sendEmail: 'boolean', welcomeEmail: 'text', link: 'json', price: 'string' }],
  ['the ends are of two types', { start: 'datetime', end: 'date' }],
  ['times may span midnight', { startTime: 'time', endTime: 'time' }],
  ['no editor writes it', { url: { type: 'string', writable: false } }],
  ['an object has that name too', { constructor: 'date', toString: 'integer' }],
])('no rule where %s', (_, attributes) => expect(definitionFor(attributes)).toBeUndefined());

test('a component needs only what it could not do without, and a plugin’s type nothing', () => {
  expect(definitionFor({ text: 'text' }, 'shared.a').rules).toEqual({ text: 'required' });
  expect(definitionFor({ title: 'string', text: 'text' }, 'shared.b')).toBeUndefined();
  expect(definitionFor({ name: 'string' }, 'plugin::users-permissions.user')).toBeUndefined();
});

test('the app’s default for unknown keys does not turn against the attributes without rules', () => {
  const proposals = [{ uid: UID, field: 'url', rule: 'link' }];
  expect(definitionsOf(proposals, { unknown: 'strip' }).get(UID).unknown).toBe('allow');
});

test('a name that means something else in a validator is not used', () => {
  expect(['a.url', '*', 'a[url]', 'a,b', '_previous', '__proto__', 'größe', 'a b'].filter(isNameable)).toEqual([
    'größe',
    'a b',
  ]);
});
