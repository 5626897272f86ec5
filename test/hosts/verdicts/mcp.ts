/** Strapi's MCP server writes through the Document Service, and shows its client only the `message` of an error. */
import request from 'supertest';
import { moduleOf } from '../support/strapi';
import { component, drafts, enforced, holds, string, uidOf } from './schemas';

const files = {
  'config/server.js': moduleOf({
    host: '127.0.0.1',
    port: 0,
    app: { keys: ['test-key-one', 'test-key-two'] },
    logger: { updates: { enabled: false }, startup: { enabled: false } },
    mcp: { enabled: true },
  }),
  ...component('venue', { url: string }),
  ...enforced(
    'concert',
    { title: string, contact: string, venue: holds('venue') },
    { rules: { title: 'trim|min:5', contact: 'required|email', 'venue.url': 'url' } },
    drafts,
  ),
};

function tests(host) {
  const type = () => host().type('concert');
  let token;

  beforeAll(async () => {
    const fields = ['title', 'contact', 'venue.url'];
    const adminPermissions = ['create', 'read', 'update', 'publish'].map((action) => ({
      action: `plugin::content-manager.explorer.${action}`,
      subject: uidOf('concert'),
      properties: action === 'publish' ? {} : { fields },
    }));
    const { body } = await host().asAdmin('post', '/admin/admin-tokens', { name: 'mcp', adminPermissions }).expect(201);
    token = body.data.accessKey;
  });

  /** Calls a tool, and gives what a client shows of the answer. */
  async function call(name, input) {
    const { text } = await request(host().url)
      .post('/mcp')
      .auth(token, { type: 'bearer' })
      .accept('application/json, text/event-stream')
      .send({ jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name, arguments: input } })
      .expect(200);
    const { result, error } = JSON.parse(/^data: (.*)$/m.exec(text)?.[1] ?? text);
    expect(error).toBeUndefined();
    return { isError: Boolean(result.isError), shown: result.content[0].text, entry: result.structuredContent?.data };
  }

  test('a refused create names the fields and the reasons, and stores nothing', async () => {
    const data = { title: 'Gig', contact: 'nobody', venue: { url: 'nowhere' } };
    const { isError, shown } = await call('create_concert', { data });
    expect([isError, await type().count()]).toEqual([true, 0]);
    expect(shown).toMatch(/title must have at least 5 characters/i);
    expect(shown).toMatch(/contact must be a valid e-?mail/i);
    expect(shown).toMatch(/venue.*url must be a valid URL/i);
  });

  test('a refused update and a refused publish do so too', async () => {
    const entry = await type().create({ title: 'Spring concert' });
    const { documentId } = entry;
    const updated = await call('update_concert', { documentId, data: { title: 'Gig' } });
    const published = await call('publish_concert', { documentId });
    expect([(await type().stored(entry)).title, await type().published(entry)]).toEqual(['Spring concert', null]);
    expect([updated, published]).toMatchObject([
      { isError: true, shown: expect.stringMatching(/title must have at least 5 characters/i) },
      { isError: true, shown: expect.stringMatching(/contact is required/i) },
    ]);
  });

  test('a valid write is cleaned, stored and published', async () => {
    const data = { title: ' Summer concert ', contact: 'ann@example.com', venue: { url: 'https://example.com' } };
    const { isError, entry } = await call('create_concert', { data });
    expect(isError).toBe(false);
    expect((await call('publish_concert', { documentId: entry.documentId })).isError).toBe(false);
    expect(await type().published(entry, ['venue'])).toMatchObject({ ...data, title: 'Summer concert' });
  });
}

export const mcp = { title: 'a write through the MCP server', versions: ['5.61'], files, tests };
