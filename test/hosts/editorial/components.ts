import { failures } from '../enforce/app';
import { FAQ, hero, LANDING, POST, text } from './app';

const LINK = { url: 'https://example.com' };

export function componentBehaviour(site) {
  const refused = (uid, data, options) => failures(site().create(uid, data, options));

  test('a component is judged wherever it is, in a type with no validator of its own', async () => {
    const sections = [text(' ', { heading: 'a' }), hero({ heading: 'a', rank: 6, buttons: [LINK, { url: 'b' }] })];
    expect(await refused(LANDING, { seo: { title: 'Far too long', canonical: { url: 'c' } }, sections })).toEqual([
      'seo.title:max',
      'seo.canonical.url:url',
      'sections.1.heading:min',
      'sections.1.rank:max',
      'sections.1.buttons.1.url:url',
    ]);
    expect(await refused(LANDING, { sections: [hero({ rank: 5, buttons: [LINK] })] }, { published: true })).toEqual([]);
  });

  test('its rules come after those of the type, and one that both have fails once', async () => {
    const data = { seo: { title: '12345678901' }, sections: [hero({ heading: 'a' })] };
    expect(await refused(POST, data)).toEqual([
      'seo.title:alpha',
      'seo.title:max',
      'sections.0.heading:regex',
      'sections.0.heading:min',
    ]);
  });

  test('it holds for an item that no case of the type matches', async () => {
    const sections = [{ __component: 'sections.rule' }, { __component: 'shared.link', url: 'a' }];
    expect(await refused(POST, { sections })).toEqual(['sections.1.url:url']);
  });

  test('its transforms and labels apply, and a draft is spared what is required', async () => {
    const { id } = await site().create(LANDING, { seo: { title: ' Hi ' } });
    const read = (strapi, uid, id) => strapi.db.query(uid).findOne({ where: { id }, populate: ['seo'] });
    expect((await site().run(read, LANDING, id)).seo.title).toBe('Hi');

    const draft = await site().create(LANDING, { seo: { description: 'One' } });
    const { details } = await site()
      .publish(LANDING, draft)
      .catch((error) => error);
    expect(details.errors.map(({ message }) => message)).toEqual([
      'SEO title is required',
      'seo.description must have at least 2 words',
    ]);
  });

  test('an entry whose component broke the rules before can still be edited', async () => {
    const old = await site().create(LANDING, { seo: { title: 'Far too long' } }, { unchecked: true });
    expect(await failures(site().update(LANDING, old, { name: 'New' }))).toEqual([]);
    expect(await failures(site().publish(LANDING, old))).toEqual(['seo.title:max']);
  });

  test("it makes the type's `unknown` neither laxer nor stricter", async () => {
    expect(await refused(FAQ, { seo: { title: 'Fine' } })).toEqual(['seo:unknown']);
    expect(await refused(FAQ, { links: [{ ...LINK, label: 'No rules' }] })).toEqual([]);
    expect(await refused(FAQ, { links: [{ url: 'a' }] })).toEqual(['links.0.url:url']);
  });

  test('zones that allow different components share their variants', async () => {
    expect(await refused(FAQ, { sections: [text('A')] })).toEqual([]);
    expect(await refused(FAQ, { sections: [text(' ')] })).toEqual(['sections.0.body:required']);
    expect(site().output()).not.toContain('[validator]');
  });

  test('a zone takes one hero', async () => {
    expect(await refused(POST, { sections: [hero(), text('A'), hero()] })).toEqual(['sections:maxOf']);
  });
}
