/** Requests to a Koa app in a process of its own. */
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { elapsed } from '../measure.mjs';
import { signup } from '../signup.mjs';

const CONNECTIONS = 32;
const REQUESTS_IN_A_TURN = 3000;

/** Takes the folder of a build for each route. Gives a turn for each, and for `bare`, which says its requests a second. */
export async function startKoa(builds) {
  const app = fork(new URL('../koa-app.mjs', import.meta.url), [JSON.stringify(builds)]);
  const [port] = await once(app, 'message');
  const sockets = Array.from({ length: CONNECTIONS }, () => connect({ port, host: '127.0.0.1', noDelay: true }));

  /** Raw sockets and prepared requests keep the client cheaper than the server, which is then what sets the rate. */
  function turn(path) {
    const requests = Array.from({ length: 128 }, (_, seed) => {
      const body = JSON.stringify(signup(seed, 2));
      const head = `POST ${path} HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: application/json\r\nContent-Length: ${body.length}`;
      return Buffer.from(`${head}\r\n\r\n${body}`);
    });
    return async () => {
      let sent = 0;
      async function client(socket) {
        while (sent < REQUESTS_IN_A_TURN) {
          socket.write(requests[sent++ % requests.length]);
          const [answer] = await once(socket, 'data');
          assert.equal(answer.toString('latin1', 0, 12), 'HTTP/1.1 200');
        }
      }
      return (1000 * REQUESTS_IN_A_TURN) / (await elapsed(() => Promise.all(sockets.map(client))));
    };
  }

  for (const name of Object.keys(builds)) {
    assert.equal((await fetch(`http://127.0.0.1:${port}/${name}`, { method: 'POST' })).status, 400);
  }
  return {
    turns: Object.fromEntries(['bare', ...Object.keys(builds)].map((name) => [name, turn(`/${name}`)])),
    stop() {
      sockets.forEach((socket) => socket.destroy());
      app.disconnect();
    },
  };
}
