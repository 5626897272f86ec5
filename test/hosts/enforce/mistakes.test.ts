import { BOOT_TIMEOUT, contentType, startStrapi } from '../support/strapi';

const validators = {
  misspelt: { enforce: 'api::artcle.article', rules: {} },
  bare: { enforce: 'article', rules: {} },
  files: { enforce: 'plugin::upload.folder', rules: {} },
  article: {
    enforce: 'api::article.article',
    query: { page: 'integer' },
    rules: {
      titel: 'required',
      secret: 'valid_password',
      '_ctx.user': 'required',
      'parent.tilte': 'required',
      'links.url': 'url',
      'seo.tilte': 'required',
      terms: 'accepted|omit',
    },
  },
  again: { enforce: 'api::article.article', rules: {} },
};

const attributes = {
  title: { type: 'string' },
  secret: { type: 'password' },
  parent: { type: 'relation', relation: 'oneToOne', target: 'api::article.article' },
  seo: { type: 'component', component: 'blog.seo' },
  links: { type: 'component', component: 'blog.seo', repeatable: true },
};

let output;
beforeAll(async () => {
  const config = { create: { validate: { enforce: 'api::article.article', rules: {} } } };
  const files = {
    ...contentType('article', attributes, { config }),
    'src/components/blog/seo.json': {
      collectionName: 'seos',
      info: { displayName: 's' },
      attributes: { title: attributes.title },
    },
    'src/api/article/config/validators.json': JSON.stringify({ validators }, null, 2),
  };
  output = await startStrapi({ version: 5, files }).then(
    (app) => app.stop().then(() => 'It started.'),
    (error) => error.message,
  );
}, BOOT_TIMEOUT);

test.each([
  /validators\.json:4:\d+: .*Unknown content type "api::artcle\.article"\. Did you mean "api::article\.article"\?/,
  /Unknown content type "article"\. Did you mean "api::article\.article"\?/,
  /"plugin::upload\.folder" cannot be enforced/,
  /"api\.article\.config\.validators\.article" already enforces/,
  /"query" needs a request/,
  /field "secret": "valid_password" needs a request/,
  /field "_ctx\.user": "_ctx" needs a request/,
  /"titel" is no attribute of "api::article\.article"\..* Did you mean "title"\?/,
  /"tilte" is no attribute of "blog\.seo"/,
  /field "parent.tilte": "tilte" is no attribute of "api::article.article"/,
  /"links" is a list/,
  /route POST \/api\/articles.*"enforce" works only in a validators\.json/,
])('Strapi does not start, and says %s', (mistake) => expect(output).toMatch(mistake));

test('a field with omit needs no attribute', () => {
  expect(output).toContain('12 mistakes');
  expect(output).not.toContain('"terms"');
});
