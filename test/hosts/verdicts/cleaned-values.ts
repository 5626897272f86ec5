/**
 * Only the admin panel's form refuses empty text for a required attribute: Strapi's server asks that it is not null.
 * The form sees the text before our transforms, which may leave nothing of it.
 */
import { failures } from '../enforce/app';
import { component, drafts, enforced, holds, inEachLocale, localized, string } from './schemas';

const required = { ...string, required: true };
const SPACES = '    ';

const files = {
  ...component('headline', { heading: required }),
  ...enforced(
    'story',
    inEachLocale({
      title: required,
      lead: { type: 'text', required: true },
      note: string,
      code: { ...string, minLength: 4 },
      contact: { type: 'email' },
      top: holds('headline'),
      rows: holds('headline', { repeatable: true }),
      zone: { type: 'dynamiczone', components: ['parts.headline'] },
    }),
    {
      rules: {
        title: 'trim|min:10',
        lead: 'strip_tags',
        ...{ note: 'trim', code: 'trim', contact: 'trim' },
        ...{ 'top.heading': 'trim', 'rows.*.heading': 'trim', 'zone.*.heading': 'trim' },
      },
    },
    { ...drafts, ...localized },
  ),
  ...enforced('memo', { title: required }, { rules: { title: 'trim|min:10' } }),
};

const story = (changes = {}) => ({ title: 'A long enough title', lead: 'A lead', ...changes });

function tests(host, version) {
  test('Save refuses a title of spaces in a type without drafts', async () => {
    const type = host().type('memo');
    expect(await failures(type.admin('post', '', { title: SPACES }))).toEqual(['title:required']);
    expect(await type.count()).toBe(0);

    const entry = await type.create({ title: 'A long enough title' });
    const answer = type.admin('put', `/${entry.documentId ?? entry.id}`, { title: SPACES });
    expect(await failures(answer)).toEqual(['title:required']);
    expect((await type.stored(entry)).title).toBe('A long enough title');
  });

  // Strapi 4 publishes what was saved, after its form has checked that.
  if (version === 4) return;
  const type = () => host().type('story');
  const publishNew = (data) => type().admin('post', '/actions/publish', data);
  const publish = (entry, data) => type().admin('post', `/${entry.documentId}/actions/publish`, data);

  test.each([
    ['title', { title: SPACES }],
    ['lead', { lead: '<p></p>' }],
    ['top.heading', { top: { heading: SPACES } }],
    ['rows.1.heading', { rows: [{ heading: 'A' }, { heading: SPACES }] }],
    ['zone.0.heading', { zone: [{ __component: 'parts.headline', heading: SPACES }] }],
  ])('Publish refuses a new entry whose required %s is cleaned to nothing', async (field, changes) => {
    const before = await type().count();
    expect(await failures(publishNew(story(changes)))).toEqual([`${field}:required`]);
    expect(await type().count()).toBe(before);
  });

  test('Publish refuses it for a published entry, which stays as it was', async () => {
    const entry = await type().create(story(), { published: true });
    expect(await failures(publish(entry, story({ title: SPACES })))).toEqual(['title:required']);
    expect([await type().stored(entry), await type().published(entry)]).toMatchObject([story(), story()]);
  });

  test('Publish refuses it in a new locale', async () => {
    const entry = await type().create(story());
    expect(await failures(publish(entry, story({ title: SPACES, locale: 'fr' })))).toEqual(['title:required']);
    expect(await type().published({ ...entry, locale: 'fr' })).toBeNull();
  });

  test('a draft may be saved with it', async () => {
    const { body } = await type()
      .admin('post', '', story({ title: SPACES }))
      .expect(201);
    expect((await type().stored(body.data)).title).toBe('');
  });

  test('an attribute that is not required may be cleaned to nothing', async () => {
    const { body } = await publishNew(story({ note: SPACES })).expect(200);
    expect((await type().published(body.data)).note).toBe('');
  });

  test('Strapi’s other constraints judge the cleaned value too', async () => {
    expect(await failures(publishNew(story({ code: ' ab ' })))).toEqual(['code:min']);
    const { body } = await publishNew(story({ contact: ' ann@example.com ' })).expect(200);
    expect((await type().published(body.data)).contact).toBe('ann@example.com');
  });
}

export const cleanedValues = {
  title: 'a required attribute that a transform empties',
  versions: [5, '5.61', '5.20', 4],
  files,
  tests,
};
