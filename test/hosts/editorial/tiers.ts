import { failures } from '../enforce/app';
import { FAQ, POST, TOPIC } from './app';

export function tierBehaviour(site) {
  let topic;
  beforeAll(async () => (topic = site().keyOf(await site().create(TOPIC, { name: 'News' }, { published: true }))));

  test('under enforce, `publish` waits until the entry is published', async () => {
    const draft = await site().create(POST, { title: 'Hi' });
    expect(await failures(site().update(POST, draft, { title: 'Ho' }))).toEqual([]);
    expect(await failures(site().publish(POST, draft))).toEqual(['title:min', 'topic:required']);
    expect(await failures(site().create(POST, { title: 'Hi', topic }, { published: true }))).toEqual(['title:min']);

    await site().update(POST, draft, { title: 'Hello', topic });
    await site().publish(POST, draft);
    expect(await failures(site().update(POST, draft, { title: 'Hi' }, { published: true }))).toEqual(['title:min']);
  });

  test('without drafts it always applies', async () => {
    expect(await failures(site().create(FAQ, { question: 'Why' }))).toEqual(['question:endsWith']);
  });

  test('`warn` refuses no write', async () => {
    const data = { title: 'One word too many', topic, seo: { title: 'Bare' } };
    expect(await failures(site().create(POST, data, { published: true }))).toEqual([]);
    expect(await failures(site().publish(POST, await site().create(POST, data)))).toEqual([]);
  });

  async function send(method, path, data, { draft } = {}) {
    const [query, more] = site().version === 4 ? ['', { publishedAt: null }] : ['?status=draft', {}];
    const response = await fetch(`${site().url}/api/topics${path}${draft ? query : ''}`, {
      method,
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ data: { ...data, ...(draft && more) } }),
    });
    return { status: response.status, body: await response.json() };
  }

  test("on a content type's route, `publish` spares a draft", async () => {
    expect(await failures(send('POST', '', { name: 'A' }))).toEqual(['name:min']);
    const { status, body } = await send('POST', '', { name: 'A' }, { draft: true });
    expect(status).toBeLessThan(300);

    const path = `/${site().keyOf(body.data)}`;
    expect(await failures(send('PUT', path, { name: 'B' }, { draft: true }))).toEqual([]);
    const publishes = site().version === 4 ? { publishedAt: new Date() } : {};
    expect(await failures(send('PUT', path, { name: 'C', ...publishes }))).toEqual(['name:min']);
    // It would publish what the draft was spared.
    expect(await failures(send('PUT', path, publishes))).toEqual(['name:min']);
    expect(await failures(send('PUT', path, { name: 'Cats', ...publishes }))).toEqual([]);
  });

  test('its controller gets the warnings, for a draft too', async () => {
    for (const draft of [false, true]) {
      const { body } = await send('POST', '', { name: 'No. 1' }, { draft });
      expect(body.meta.warnings).toEqual([expect.objectContaining({ field: 'name', validation: 'alpha' })]);
    }
  });
}
