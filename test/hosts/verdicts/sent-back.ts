/** A stored value has had its transforms. A client that sends it back must not have it escaped again. */
import { component, enforced, holds, inEachLocale, localized, routed, string, uidOf } from './schemas';

const attributes = inEachLocale({
  text: string,
  shout: string,
  note: string,
  meta: { type: 'json' },
  source: holds('remark'),
  replies: holds('remark', { repeatable: true }),
});
const validator = {
  rules: {
    ...{ text: 'required|escape', shout: 'exclaim', 'meta.text': 'escape' },
    ...{ 'source.text': 'escape', 'replies.*.text': 'escape' },
  },
};
const rules = `exclaim: { transform: (value) => value + '!' }`;

/** `enforce` is here as the measure of what a route must do. */
const GUARDS = [
  ['enforce', 'enforced-quote'],
  ['a partial route', 'partial-quote'],
  ['a route that is not partial', 'whole-quote'],
  ['a route and enforce together', 'double-quote'],
];

const files = {
  ...component('remark', { text: string }),
  ...enforced('enforced-quote', attributes, validator, localized),
  ...routed('partial-quote', attributes, validator, localized),
  ...routed('whole-quote', attributes, validator, { ...localized, partial: false }),
  ...routed('double-quote', attributes, { ...validator, enforce: uidOf('double-quote') }, localized),
};

const [TYPED, ESCAPED, TWICE] = ['a & b', 'a &amp; b', 'a &amp;amp; b'];

function tests(host, version) {
  describe.each(GUARDS)('under %s', (_, name) => {
    const type = () => host().type(name);
    const stored = (entry) => type().stored(entry, ['source', 'replies']);
    const put = (entry, data, query = '') =>
      type()
        .rest('put', `/${entry.documentId ?? entry.id}${query}`, data)
        .expect(200);

    async function posted(data) {
      const { body } = await type().rest('post', '', { text: TYPED, ...data });
      return stored(body.data);
    }

    test('a value that is sent back stays as it is stored', async () => {
      const entry = await posted({ shout: 'Hey', meta: { text: TYPED } });
      const values = { text: ESCAPED, shout: 'Hey!', meta: { text: ESCAPED } };
      expect(entry).toMatchObject(values);
      await put(entry, { ...values, note: 'Edited' });
      expect(await stored(entry)).toMatchObject({ ...values, note: 'Edited' });
    });

    test('a value that changes is transformed', async () => {
      const entry = await posted({ shout: 'Hey' });
      await put(entry, { text: `${ESCAPED} <`, shout: 'Ho', meta: { text: ESCAPED } });
      expect(await stored(entry)).toMatchObject({ text: `${TWICE} &lt;`, shout: 'Ho!', meta: { text: TWICE } });
    });

    // The REST API of 5.20 itself refuses a component's `id`.
    if (version !== '5.20') {
      test('in components, each value is compared with that of its own id', async () => {
        const entry = await posted({ source: { text: TYPED }, replies: [{ text: TYPED }, { text: '<' }] });
        const [first, second] = entry.replies;
        await put(entry, { text: 'New', source: entry.source, replies: [second, first, { text: '>' }] });
        expect(await stored(entry)).toMatchObject({
          source: { text: ESCAPED },
          replies: [{ text: '&lt;' }, { text: ESCAPED }, { text: '&gt;' }],
        });
      });
    }

    if (version !== 4) {
      test('it is compared with the locale that is written', async () => {
        const entry = await posted({});
        const french = { documentId: entry.documentId, locale: 'fr' };
        await put(entry, { text: '<' }, '?locale=fr');
        await put(entry, { text: '&lt;' }, '?locale=fr');
        expect((await stored(french)).text).toBe('&lt;');
        await put(entry, { text: ESCAPED }, '?locale=fr');
        expect([(await stored(french)).text, (await stored(entry)).text]).toEqual([TWICE, ESCAPED]);
      });
    }
  });
}

export const sentBack = {
  title: 'a stored value that is sent back',
  versions: [5, '5.61', '5.20', 4],
  files,
  rules,
  tests,
};
