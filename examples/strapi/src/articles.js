const paragraph = (text) => [{ type: 'paragraph', children: [{ type: 'text', text }] }];

const articlesBy = (author) => [
  {
    title: 'A walk along the coast',
    summary: 'Three days on foot between two lighthouses.',
    author,
    body: paragraph('The path starts behind the harbour and climbs at once.'),
    links: [{ text: 'The map', url: 'https://example.com/map' }],
    sections: [{ __component: 'sections.hero', heading: 'Between two lighthouses' }],
  },
  {
    title: 'Notes for a spring issue',
    body: paragraph('To do.'),
    sections: [{ __component: 'sections.hero', heading: 'Spring', button: { text: 'Subscribe', url: 'subscribe' } }],
  },
  { title: 'Old news', author, summary: 'Written before there were any rules.' },
];

/** Adds an article that passes, and two that are older than the rules, for the audit to find. */
exports.seedArticles = async (strapi) => {
  if ((await strapi.db.query('api::author.author').count()) > 0) return;
  const { documentId } = await strapi.documents('api::author.author').create({ data: { name: 'Staff writer' } });
  const { withoutValidation } = strapi.plugin('validator').service('validator');
  await withoutValidation(async () => {
    for (const data of articlesBy(documentId)) await strapi.documents('api::article.article').create({ data });
  });
};
