import fc from 'fast-check';
import { compile } from '../../server/src';
import { check } from '../support/property';
import { failures } from '../support/verdicts';
import { TRANSFORMS, VALUES } from './values';

const transformOf = (rule) => {
  const { assertSync } = compile({ rules: { v: [rule] } });
  return (v) => assertSync({ v }).v;
};

const textOf = (...units) => fc.array(fc.oneof(...units), { maxLength: 14, size: 'max' }).map((all) => all.join(''));
const among = (...units) => fc.constantFrom(...units);

const INVISIBLE = [...'\u200b\u200c\u200d\u2060\ufeff\u00ad\u202d\u202c\ufe0f\u3164\u0085\0'];
const pasted = among(...INVISIBLE, ...' \n\u00a0❤👩İΣẞµъҚبا元東가½ʼ\u0301\u0344്ന-–_.&');
const markup = among(
  ...'<>/"\'= abp',
  '<a',
  '</a>',
  '<a href="x">',
  '<b>',
  '</b>',
  '<p>',
  '<!--',
  '-->',
  '<x',
  ' src=',
);
const address = among(...'@.+-aB ', '@gmail.com', '@googlemail.com', '@yahoo.com', '@ya.ru', '@outlook.com');
const anyCharacter = fc.string({ unit: 'binary', minLength: 1, maxLength: 1 });
const known = fc.integer({ min: 0x20, max: 0x33ff }).map((code) => String.fromCodePoint(code));

test.each([
  ...['strip_tags', 'strip_tags:b', 'strip_links'].map((rule) => [rule, textOf(markup, markup, markup, pasted)]),
  ...['slug', 'trim', 'normalize', 'unmask'].map((rule) => [rule, textOf(pasted, pasted, known, anyCharacter)]),
  ['normalize_email', textOf(address, address, address, pasted)],
])('%s leaves its own output as it is', (rule, text) => {
  const change = transformOf(rule);
  check(
    fc.property(text, (v) => void expect(change(change(v))).toBe(change(v))),
    3000,
  );
});

test.each(['strip_tags', 'strip_links'])('%s settles on tags that are nested to outlast it', (rule) => {
  const change = transformOf(rule);
  const once = change(`${'<'.repeat(50)}${'/a>'.repeat(50)}`);
  expect([change(once), once]).toEqual([once, expect.not.stringContaining('</a>')]);
});

describe.each(['strip_tags', 'strip_links'])('%s', (rule) => {
  const change = transformOf(rule);
  const word = fc.string({ unit: among(...'abpxyZé東0123'), minLength: 1, maxLength: 4 });
  const sign = among(
    ' ',
    '\n',
    ' < ',
    '<3',
    ' <= ',
    ' <- ',
    '<<',
    ' > ',
    '->',
    '&',
    '"',
    "'",
    '<ann@example.com>',
    '<5>',
  );

  test('keeps plain text whole', () => {
    // A `<` before a letter, with a `>` after it, may be a tag.
    const plain = textOf(word, sign).filter((text) => !/<(?!ann@)[a-z][^<]*>/i.test(text));
    check(
      fc.property(plain, (v) => void expect(change(v)).toBe(v)),
      3000,
    );
  });

  test('keeps the words of a sentence, and keeps them apart, wherever a link starts and ends', () => {
    const sentence = fc.array(word, { minLength: 1 }).map((words) => words.join(' '));
    check(
      fc.property(sentence, fc.nat(20), fc.nat(20), (text, start, length) => {
        const [before, inside, after] = [text.slice(0, start), text.substr(start, length), text.slice(start + length)];
        expect(change(`${before}<a href="/a?b>c">${inside}</a>${after}`)).toBe(text);
      }),
    );
  });
});

test('slug leaves a slug as it is', () => {
  const change = transformOf('slug');
  check(fc.property(fc.stringMatching(/^[a-z\d]+(-[a-z\d]+)*$/), (v) => void expect(change(v)).toBe(v)));
});

test('trim keeps every emoji whole', () => {
  const change = transformOf('trim');
  const pictures = Array.from({ length: 0x1fb00 }, (_, code) => String.fromCodePoint(code)).filter((one) =>
    /\p{Emoji}/u.test(one),
  );
  const isEmoji = new RegExp('^\\p{RGI_Emoji}$', 'v');
  const endings = [
    '',
    '\ufe0f',
    '\ufe0f\u20e3',
    '🏽',
    '\u200d♀\ufe0f',
    '🏽\u200d♂\ufe0f',
    '\ufe0f\u200d🔥',
    '\u200d💻',
  ];
  const emoji = pictures.flatMap((one) => endings.map((end) => one + end)).filter((one) => isEmoji.test(one));
  expect(emoji.length).toBeGreaterThan(1500);
  expect(emoji.filter((one) => change(`\u200b ${one}\u200e`) !== one)).toEqual([]);
});

test.each([[], ['trim'], ['unmask'], ['normalize']].map((before) => [before]))(
  'after %j, invisible text fails each rule that a stray sign fails',
  (before) => {
    const refusing = VALUES.filter(
      ({ rule, with: others, before: type }) => !others && !type && failures({ v: [rule] }, { v: '¤' }).length > 0,
    );
    expect(refusing.length).toBeGreaterThan(50);
    const passed = refusing.filter(({ rule }) =>
      ['\u200b', '\u0085', '\u3164'].some((v) => failures({ v: [...before, rule] }, { v }).length === 0),
    );
    expect(passed.map(({ rule }) => rule)).toEqual([]);
  },
);

test('each listed output of these transforms is settled', () => {
  for (const { rule, pairs } of TRANSFORMS.filter((one) => /^(?:strip|slug|norm|trim)/.test(one.rule)))
    for (const [, output] of pairs) expect(transformOf(rule)(output)).toBe(output);
});
