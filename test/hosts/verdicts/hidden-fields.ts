/** No editor can mend a field that a condition hides, so it is judged only when the write sets it or it is shown. */
import { failures } from '../enforce/app';
import { component, drafts, enforced, holds, inEachLocale, localized, string } from './schemas';

const forLinks = { conditions: { visible: { '==': [{ var: 'kind' }, 'link'] } } };
const attributes = { kind: string, href: { ...string, ...forLinks } };

const files = {
  ...component('action', attributes),
  ...component('target', { href: string }),
  ...enforced(
    'banner',
    inEachLocale({
      ...attributes,
      title: string,
      ...{ caption: { ...string, ...forLinks }, hint: { ...string, ...forLinks }, code: { ...string, ...forLinks } },
      target: holds('target', forLinks),
      actions: holds('action', { repeatable: true }),
      zone: { type: 'dynamiczone', components: ['parts.action'] },
    }),
    {
      rules: {
        ...{ href: 'url', 'target.href': 'url', 'actions.*.href': 'url', 'zone.*.href': 'url' },
        code: 'exists:title,banner',
      },
      publish: { caption: 'min:5' },
      warn: { hint: 'min:5' },
    },
    { ...drafts, ...localized },
  ),
};

const BAD = 'bad';

/** The failure of an old bad value while it is shown, and the data that holds one under a `kind`. */
const PLACES = [
  ['href:url', (kind) => ({ kind, href: BAD })],
  ['caption:min', (kind) => ({ kind, caption: BAD })],
  ['code:exists', (kind) => ({ kind, code: BAD })],
  ['target.href:url', (kind) => ({ kind, target: { href: BAD } })],
  ['actions.1.href:url', (kind) => ({ actions: [{ kind: 'link' }, { kind, href: BAD }] })],
  ['zone.0.href:url', (kind) => ({ zone: [{ __component: 'parts.action', kind, href: BAD }] })],
];

function tests(host) {
  const type = () => host().type('banner');
  const oldEntry = (data = { kind: 'text', href: BAD }) => type().unchecked.create(data);

  describe.each(PLACES)('an old value that fails %s', (failure, dataOf) => {
    test('is published as it is while it is hidden', async () => {
      const entry = await oldEntry(dataOf('text'));
      expect(await failures(type().publish(entry))).toEqual([]);
      const { zone, ...columns } = dataOf('text');
      const live = await type().published(entry, ['target', 'actions', 'zone']);
      expect(live).toMatchObject({ ...columns, zone: zone ?? [] });
    });

    test('is not in the audit while it is hidden', async () => {
      expect(await type().audit(await oldEntry(dataOf('text')))).toEqual([]);
    });

    test('is refused and in the audit while it is shown', async () => {
      const entry = await oldEntry(dataOf('link'));
      expect(await type().audit(entry)).toEqual([failure]);
      expect(await failures(type().publish(entry))).toEqual([failure]);
      expect(await type().published(entry)).toBeNull();
    });
  });

  test('the audit gives no warning about it', async () => {
    expect(await type().audit(await oldEntry({ kind: 'link', hint: BAD }))).toEqual(['hint:min']);
    expect(await type().audit(await oldEntry({ kind: 'text', hint: BAD }))).toEqual([]);
  });

  test.each([
    ['leaves it out', { kind: 'text', title: 'New' }],
    ['sends it back', { kind: 'text', title: 'New', href: BAD }],
  ])('the Publish button goes through when the form %s', async (_, form) => {
    const entry = await oldEntry();
    expect(await failures(type().admin('post', `/${entry.documentId}/actions/publish`, form))).toEqual([]);
    expect(await type().published(entry)).toMatchObject({ title: 'New', href: BAD });
  });

  test('an update that hides it may publish', async () => {
    const entry = await oldEntry({ kind: 'link', href: BAD });
    expect(await failures(type().update(entry, { kind: 'text' }, { published: true }))).toEqual([]);
    expect(await type().published(entry)).toMatchObject({ kind: 'text', href: BAD });
  });

  test('a clone may copy it', async () => {
    const before = await type().count();
    expect(await failures(type().clone(await oldEntry(), { title: 'Copy' }))).toEqual([]);
    expect(await type().count()).toBe(before + 2);
  });

  test('each locale goes by its own condition', async () => {
    const english = await oldEntry();
    const french = await type().unchecked.update(english, { kind: 'link', href: BAD }, { locale: 'fr' });
    expect(await failures(type().publish(french))).toEqual(['href:url']);
    expect(await failures(type().publish(english))).toEqual([]);
    expect([await type().published(french), (await type().published(english)).href]).toEqual([null, BAD]);
  });

  test('a write that sets it is judged', async () => {
    expect(await failures(type().create({ kind: 'text', href: BAD }))).toEqual(['href:url']);
    expect(await failures(type().create({ actions: [{ kind: 'text', href: BAD }] }))).toEqual(['actions.0.href:url']);
    const entry = await oldEntry();
    for (const published of [false, true]) {
      expect(await failures(type().update(entry, { href: 'worse' }, { published }))).toEqual(['href:url']);
    }
    expect((await type().stored(entry)).href).toBe(BAD);
  });

  test('an update that shows it is judged', async () => {
    const entry = await oldEntry();
    expect(await failures(type().update(entry, { kind: 'link' }))).toEqual(['href:url']);
    expect((await type().stored(entry)).kind).toBe('text');
  });
}

export const hiddenFields = { title: 'a field that a condition hides', versions: [5, '5.61', '5.20'], files, tests };
