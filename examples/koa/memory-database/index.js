import { once } from 'node:events';
import { createServer } from 'node:net';
import { CongoServer } from '@push.rocks/smartmongo/dist_ts/congodb/index.js';

/** The server does not tell which port it was given for 0. */
async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (probe.address());
  await once(probe.close(), 'close');
  return port;
}

/** Starts a stand-in for MongoDB in this process, and gives its URI. It keeps nothing, and ignores unique indexes. */
export async function startMemoryDatabase() {
  const port = await freePort();
  const server = new CongoServer({ host: '127.0.0.1', port });
  const router = server['commandRouter'];
  const route = router.route.bind(router);
  // A topology version promises streamed heartbeats, which this server cannot send. Drivers would drop their connections.
  router.route = async (/** @type {unknown} */ command) => {
    const reply = await route(command);
    delete reply.topologyVersion;
    return reply;
  };
  await server.start();
  return `mongodb://127.0.0.1:${port}/example`;
}
