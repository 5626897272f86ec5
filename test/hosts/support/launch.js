// The child process of `startStrapi`: boots the app in the current folder, then runs the functions that it is sent.
const { createRequire } = require('module');
const { join } = require('path');

const appRequire = createRequire(join(process.cwd(), 'package.json'));

/** What `strapi develop` tells the instance that it starts. */
const options = { autoReload: process.env.AUTO_RELOAD === 'true' };

/** Each starts one major version, and gives the instance and its HTTP server. */
const BOOT = {
  async 5() {
    const strapi = await appRequire('@strapi/strapi').createStrapi(options).start();
    return { strapi, server: strapi.server.httpServer };
  },
  async 4() {
    const strapi = await appRequire('@strapi/strapi')(options).start();
    return { strapi, server: strapi.server.httpServer };
  },
  async 3() {
    const strapi = appRequire('strapi')({ ...options, serveAdminPanel: process.env.SERVE_ADMIN === 'true' });
    await new Promise((resolve) => strapi.start(resolve));
    return { strapi, server: strapi.server };
  },
};

async function answer(strapi, { id, source, args }) {
  try {
    const value = await new Function('require', `return ${source}`)(appRequire)(strapi, ...args);
    process.send({ id, value });
  } catch (error) {
    const { name, message, stack, details, errors } = error;
    process.send({ id, error: { name, message, stack, details, errors } });
  }
}

// An app must not outlive the test that started it.
process.on('disconnect', () => process.exit());

BOOT[parseInt(process.argv[2])]().then(
  ({ strapi, server }) => {
    // Strapi's own jobs read and write at times of their own, the first 15 s after boot. Tests would count those queries.
    strapi.cron?.stop();
    process.on('message', (call) => answer(strapi, call));
    process.send({ id: 'listening', value: server.address().port });
  },
  (error) => {
    console.error(error);
    process.exit(1);
  },
);
