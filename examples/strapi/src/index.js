const { seedArticles } = require('./articles');
const { seedGuides } = require('./guides');
const { seed } = require('./seed');
const { tour } = require('./tour');

module.exports = {
  async bootstrap({ strapi }) {
    const user = await seed(strapi);
    await seedArticles(strapi);
    await seedGuides(strapi);
    const token = await strapi.plugin('users-permissions').service('jwt').issue({ id: user.id });
    const server = strapi.server.httpServer;
    server.once('listening', () => console.log(tour(`http://127.0.0.1:${server.address().port}`, token)));
  },
};
