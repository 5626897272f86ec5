import { compile } from '../../server/src';
import { CATALOGUES, Messages } from '../../server/src/messages/messages';
import { BUILT_IN } from '../../server/src/rules';
import { VALUES } from '../rules/values';

const messagesOf = (validator, body, options, context) =>
  compile(validator, options)
    .validateSync(body, context)
    .errors.map(({ message }) => message);

const judging = [...BUILT_IN]
  .filter(([, rule]) => !rule.transform && !rule.flag && !rule.excludes)
  .map(([name]) => name);

test.each(['en', 'pt-BR', 'es'])('%s has a message for every rule, with the placeholders of English', (locale) => {
  const placeholders = (catalogue) => Object.entries(catalogue).map(([key, text]) => [key, text.match(/\{\{[\w.]+/g)]);
  expect(Object.keys(CATALOGUES[locale])).toEqual(expect.arrayContaining([...judging, 'unknown', 'limit']));
  expect(placeholders(CATALOGUES[locale])).toEqual(placeholders(CATALOGUES.en));
});

test.each(Object.keys(CATALOGUES).filter((name) => name !== 'indicative'))(
  '%s lacks no message that English has',
  (locale) => {
    expect(Object.keys(CATALOGUES[locale])).toEqual(expect.arrayContaining(Object.keys(CATALOGUES.en)));
  },
);

test.each(Object.keys(CATALOGUES))('each message in %s is filled, and names the field', (locale) => {
  for (const { rule, before = [], bad, with: others } of VALUES.filter((entry) => entry.bad)) {
    const [message] = messagesOf(
      { rules: { v: [before, rule].flat() } },
      { ...others, v: bad[0] },
      { locales: [locale] },
    );
    expect(message).toMatch(locale === 'indicative' ? /^\w+ validation failed on v$/ : /^v [^{]+$/);
  }
});

test('a default says what was expected of that type of value, and never echoes it', () => {
  const rules = { a: 'min:9', b: 'min:2', c: 'integer|min:5', d: 'password', e: 'required_when:a,secret,other' };
  expect(messagesOf({ rules, labels: { a: 'Name' } }, { a: 'secret', b: [], c: 1, d: 'secret' })).toEqual([
    'Name must have at least 9 characters',
    'b must have at least 2 items',
    'c must be at least 5',
    expect.stringMatching(/^d must have at least 8 characters/),
    'e is required when Name is secret, other',
  ]);
});

test.each([
  ['en', ['at least 1 item', 'at most 1 character', 'exactly 2 keys', 'than 1 day from', 'after tomorrow']],
  ['es', ['al menos 1 elemento', 'máximo 1 carácter', '2 claves', 'de 1 día', 'posterior a mañana']],
])('a count takes the singular or the plural in %s', (locale, phrases) => {
  const rules = { a: 'min:1', b: 'max:1', c: 'object|size:2', d: 'after_offset_of:1,days', e: 'after:tomorrow' };
  const body = { a: [], b: 'xx', c: {}, d: '2000-01-01', e: '2000-01-01' };
  expect(messagesOf({ rules }, body, {}, { locale })).toEqual(
    phrases.map((phrase) => expect.stringMatching(new RegExp(`${phrase}( |$)`))),
  );
});

test('a template is filled once, as text', () => {
  const rules = {
    'o.*': { 'in:{{field}},$&': '{{field}}|{{ label }}|{{validation}}|{{args}}|{{args.1}}|{{nope}}' },
    o: 'object',
  };
  expect(messagesOf({ rules, labels: { 'o.*': '{{args}}' } }, { o: { '{{label}}$`': 1 } })).toEqual([
    'o.{{label}}$`|{{args}}|in|{{field}}, $&|$&|{{nope}}',
  ]);
});

test('messages, labels and the top-level message may be maps', () => {
  const validator = {
    message: { en: 'No', 'pt-BR': 'Não' },
    labels: { b: { en: 'Name', pt: 'Nome' } },
    rules: { a: { required: { en: 'Give it', es: 'Falta' } }, b: 'required', c: 'before_offset_of:18,years' },
  };
  const result = compile(validator).validateSync({ c: 'x' }, { locale: 'pt-BR' });
  expect([result.message, ...result.errors.map(({ message }) => message)]).toEqual([
    'Não',
    'Give it',
    'Nome é obrigatório',
    'c deve ser uma data de mais de 18 anos atrás',
  ]);
});

test('the option messages overrides a catalogue or starts one', () => {
  const options = { locales: ['en', 'nl'], messages: { en: { min: 'Short' }, nl: { not_null: '{{label}} mist' } } };
  const validator = { rules: { a: 'not_null', b: 'min:1' } };
  expect(messagesOf(validator, { a: null, b: [] }, options, { locale: 'nl-BE' })).toEqual(['a mist', 'Short']);
});

test('an app’s own German is laid over the catalogue, or takes its place if it has a *', () => {
  const inGerman = (de) =>
    messagesOf({ rules: { a: 'required', b: 'email' } }, { b: 'x' }, { locales: ['de'], messages: { de } });
  expect(inGerman({ required: 'Fehlt' })).toEqual(['Fehlt', 'b muss eine gültige E-Mail-Adresse sein']);
  expect(inGerman({ required: 'Fehlt', '*': 'Falsch' })).toEqual(['Fehlt', 'Falsch']);
});

test('a locale without messages is warned of', () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  compile({ rules: { a: 'required' } }, { locales: ['en', 'fr-CA', 'it', 'nl'], messages: { nl: { '*': 'Fout' } } });
  expect(warn.mock.calls).toEqual([[expect.stringContaining('The locale "it" has no messages')]]);
  warn.mockRestore();
});

test('the admin panel’s phrases come from the option messages, the catalogue or the default locale', () => {
  const messages = new Messages(['fr', 'it'], { it: { 'editor.checks': 'Controlli' } });
  expect(messages.phrases('it')).toMatchObject({ checks: 'Controlli', retry: 'Réessayer' });
  expect(messages.phrases('de-CH').checks).toBe('Prüfungen');
});

test.each([
  [undefined, 'en'],
  ['es', 'es'],
  ['PT-br', 'pt-BR'],
  ['pt', 'pt-BR'],
  ['pt-PT', 'pt-BR'],
  ['es-MX,en', 'es'],
  ['fr, es;q=0.5, pt;q=0.8', 'pt-BR'],
  ['es;q=0, pt;q=nonsense', 'en'],
  ['en;q=0, *', 'pt-BR'],
  ['indicative,__proto__', 'en'],
])('Accept-Language %j chooses %s', (header, locale) => {
  const context = { headers: { 'accept-language': header } };
  expect(messagesOf({ rules: { a: 'required' } }, {}, { locales: ['en', 'pt-BR', 'es'] }, context)).toEqual([
    CATALOGUES[locale].required.replace('{{label}}', 'a'),
  ]);
});

test.each([
  ['zh-Hant-TW', 'zh-Hant'],
  ['zh-TW', 'zh-Hant'],
  ['zh-CN', 'zh-Hans'],
  ['sr-Latn-RS', 'sr-Latn'],
  ['sr-RS', 'sr'],
  ['pt-BR-u-ca-gregory', 'pt-BR'],
  ['pt;q=0, *', 'zh-Hans'],
  ['pt;q=0, pt-PT', 'pt-PT'],
  ['pt-BR;q=0, pt', 'pt-PT'],
])('Accept-Language %j is looked up as %s', (header, locale) => {
  const locales = ['pt-BR', 'pt-PT', 'zh-Hans', 'zh-Hant', 'sr', 'sr-Latn'];
  const messages = Object.fromEntries(locales.map((tag) => [tag, { required: tag }]));
  const context = { headers: { 'accept-language': header } };
  expect(messagesOf({ rules: { a: 'required' } }, {}, { locales, messages }, context)).toEqual([locale]);
});

test('Accept-Language chooses only among the locales listed', () => {
  expect(messagesOf({ rules: { a: 'required' } }, {}, {}, { headers: { 'accept-language': 'es' } })).toEqual([
    'a is required',
  ]);
});
