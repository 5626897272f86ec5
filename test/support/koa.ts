import { once } from 'events';

const servers = [];
afterAll(() => servers.forEach((server) => server.close()));

/** Serves a Koa app on a free loopback port until the test file ends, and gives its address. */
export async function serve(app) {
  app.silent = true;
  const server = app.listen(0, '127.0.0.1');
  servers.push(server);
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}
