import { readPage } from '../../support/docs';
import { adminOf } from '../editors/app';
import { readJson, ROOT } from '../support/strapi';
import { drafts, string, uidOf } from '../verdicts/schemas';
import { keyOf, messagesOf, refusal } from './app';
import { asDocumented } from './page';

const stage = { type: 'enumeration', enum: ['draft', 'review', 'approved'], default: 'draft' };
const files = asDocumented('post', { title: string, slug: string, stage, reviewer: string }, drafts);

const PERMISSIONS = ['create', 'read', 'update', 'delete', 'publish'].map((action) => ({
  action: `plugin::content-manager.explorer.${action}`,
  subject: uidOf('post'),
  properties: ['delete', 'publish'].includes(action) ? {} : { fields: ['title', 'slug', 'stage', 'reviewer'] },
}));

function tests(host, version) {
  let posts, author, editor;
  beforeAll(async () => {
    posts = host().type('post');
    author = await adminOf(host(), 'writer', PERMISSIONS);
    editor = await adminOf(host(), 'chief', PERMISSIONS);
    await host().run(async (strapi) => {
      const role = await strapi.db.query('admin::role').findOne({ where: { name: 'Editor' } });
      const chief = await strapi.db.query('admin::user').findOne({ where: { firstname: 'chief' } });
      await strapi.db.query('admin::user').update({ where: { id: chief.id }, data: { roles: { connect: [role.id] } } });
    });
  });

  const at = (stage, more = {}) => posts.unchecked.create({ title: 'A', slug: 'a', stage, ...more });
  const save = (as, post, data) => posts.admin(as, 'put', `/${keyOf(post)}`, data);
  const approval = { stage: 'approved', reviewer: 'Chief' };

  test('a post goes from draft to published, each step by whoever may take it', async () => {
    const { body } = await posts.admin(author, 'post', '', { title: 'A', slug: 'a' });
    const post = body.data ?? body;
    const publish = () => posts.admin(author, 'post', `/${keyOf(post)}/actions/publish`, {});
    expect(await refusal(publish())).toEqual(['stage:in']);
    expect(await refusal(save(author, post, { stage: 'review' }))).toEqual([]);
    expect(await refusal(save(editor, post, { stage: 'approved' }))).toEqual(['reviewer:required']);
    expect(await refusal(save(editor, post, approval))).toEqual([]);
    expect(await refusal(save(author, post, { ...approval, slug: 'b' }))).toEqual([]);
    expect(await refusal(publish())).toEqual([]);
    expect(await refusal(save(editor, post, { slug: 'c' }))).toEqual(['slug:immutable']);
    expect(await refusal(save(editor, post, { slug: null }))).toEqual(['slug:immutable']);
    expect(await refusal(save(author, post, { title: 'B', slug: 'b' }))).toEqual([]);
  });

  test('the example has the manual’s workflow', () => {
    const validator = readJson(ROOT, 'examples/strapi/src/api/post/config/validators.json').validators.post;
    expect(validator).toMatchObject(files['src/api/post/config/validators.json'].validators.main);
  });

  test('an editor reads what the manual says', async () => {
    const read = [
      await save(editor, await at('draft'), approval),
      await save(author, await at('review'), approval),
      await posts.admin(editor, 'delete', `/${keyOf(await at('review'))}`),
    ];
    const rows = [...readPage('docs/business-rules.md').matchAll(/^\| (?:Approves|Deletes) .*? \| (.*) \|$/gm)];
    expect(read.flatMap(messagesOf)).toEqual(rows.map(([, message]) => message));
    expect(read[2].body.error.message).toBe(`${rows[2][1]}.`);
  });

  test('the Super Admin and a job may approve, and a token, a user and the public may not', async () => {
    const { owner, token, ann } = host();
    expect(await refusal(save(owner, await at('review'), approval))).toEqual([]);
    expect(await refusal(posts.update(await at('review'), approval))).toEqual([]);
    for (const who of [token, ann, undefined]) {
      const answer = await posts.rest(who, 'put', await at('review'), approval);
      expect(messagesOf(answer)).toEqual(['stage cannot be changed by you']);
    }
  });

  test('no writer skips a step, clears the stage or starts further on, not with a clone either', async () => {
    expect(await refusal(posts.update(await at('draft'), approval))).toEqual(['stage:transitions']);
    expect(await refusal(posts.update(await at('review'), { stage: null }))).toEqual(['stage:transitions']);
    expect(await refusal(posts.create({ title: 'A', stage: 'review' }))).toEqual(['stage:transitions']);
    expect(await refusal(posts.clone(await at('review'), {}))).toEqual(['stage:transitions']);
    expect(await refusal(posts.clone(await at('review'), { stage: 'draft' }))).toEqual([]);
  });

  test('the public is not told the stored stage', async () => {
    const answer = await posts.rest(undefined, 'put', await at('draft'), approval, '?status=draft');
    expect(JSON.stringify(answer.body)).not.toMatch(/review\b|draft/);
    expect(await refusal(Promise.resolve(answer))).toContain('stage:transitions');
  });

  test('a draft needs its title', async () => {
    expect(await refusal(posts.create({ slug: 'a' }))).toEqual(['title:required']);
    expect(await refusal(posts.update(await at('draft'), { title: '' }))).toEqual(['title:required']);
  });

  test('of two steps from one stage at once, the second is judged against the first', async () => {
    const post = await at('review');
    const both = await Promise.all(
      [approval, { stage: 'draft' }, approval].map((data) => refusal(posts.update(post, data))),
    );
    expect(both).toEqual([[], [], ['stage:transitions']]);
  });

  test('a bulk delete that is refused deletes nothing, and names the entry', async () => {
    const all = [await at('draft'), await at('review', { title: 'Held' }), await at('draft')];
    const bulk = (some) =>
      posts.admin(host().owner, 'post', '/actions/bulkDelete', {
        [version === 4 ? 'ids' : 'documentIds']: some.map(keyOf),
      });
    const answer = await bulk(all);
    expect(answer.body.error.message).toMatch(/^“Held” – This entry cannot be deleted/);
    for (const post of all) expect(await posts.stored(post)).not.toBeNull();
    expect(await refusal(bulk([all[0], all[2]]))).toEqual([]);
    expect(await posts.stored(all[0])).toBeNull();
  });

  test('the audit judges the entry, and not how it came to be', async () => {
    expect(await posts.audit(await at('approved', { reviewer: 'R' }))).toEqual([]);
    expect(await posts.audit(await at('approved'))).toEqual(['reviewer:required']);
  });

  if (version !== 4) {
    test('Checks foresees the verdict for this role', async () => {
      const form = { uid: uidOf('post'), documentId: keyOf(await at('review')), data: { title: 'A', ...approval } };
      const saving = async (as) => (await as('post', '/validator/checks', form).expect(200)).body.save;
      expect(await saving(author)).toEqual([expect.objectContaining({ field: 'stage', validation: 'role' })]);
      expect(await saving(editor)).toEqual([]);
    });
  }
}

export const workflow = { title: 'a review workflow', files, tests };
