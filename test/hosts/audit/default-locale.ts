import { uidOf } from './app';

/** Runs in Strapi 5. How many more times one create asks for the default locale than it does without the rules. */
async function addedQueries(strapi, uid, target, links, inRequest) {
  const dishes = [];
  for (let n = 0; n < links; n++) dishes.push((await strapi.documents(target).create({ data: {} })).documentId);
  let queries = 0;
  const note = ({ bindings = [] }) => (queries += Number(bindings.includes('plugin_i18n_default_locale')));
  const create = () => strapi.documents(uid).create({ data: { dishes: { connect: dishes } }, status: 'published' });
  const count = async (write) => {
    queries = 0;
    await (inRequest ? strapi.requestContext.run({ state: {}, headers: {}, request: { url: '/' } }, write) : write());
    return queries;
  };

  strapi.db.connection.on('query', note);
  try {
    const { withoutValidation } = strapi.plugin('validator').service('validator');
    return (await count(create)) - (await count(() => withoutValidation(create)));
  } finally {
    strapi.db.connection.off('query', note);
  }
}

export function defaultLocaleBehaviour(site) {
  test.each([
    ['outside a request', false],
    ['in a request', true],
  ])('a write with 30 localized links asks for the default locale once, %s', async (_, inRequest) => {
    expect(await site().run(addedQueries, uidOf('menu'), uidOf('dish'), 30, inRequest)).toBe(1);
  });
}
