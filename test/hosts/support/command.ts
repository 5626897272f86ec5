import { execFileSync } from 'child_process';
import { setTimeout as sleep } from 'timers/promises';
import { freePort } from './ports';
import { BOOT_TIMEOUT, QUIET, watch } from './strapi';

/** The environment of a command that a user would type. */
export const userEnv = (more = {}) => ({ ...process.env, NODE_ENV: undefined, FORCE_COLOR: '0', ...QUIET, ...more });

/** Runs `strapi build` in a Strapi 4 or 5 app. */
export function buildAdmin(dir) {
  const build = ['node_modules/@strapi/strapi/bin/strapi.js', 'build'];
  execFileSync(process.execPath, build, { cwd: dir, env: userEnv({ SERVE_ADMIN: 'true' }) });
}

/** Starts a server with `start(env)`, on the free port in `env.PORT`, and waits until it has printed `ready`. */
export async function serve(start, ready) {
  const port = await freePort();
  const server = watch(start(userEnv({ PORT: String(port) })));
  let isClosed = false;
  server.closed.then(() => (isClosed = true));

  // Ends before the test's own time-out would, so that the failure shows the output and leaves no server behind.
  const deadline = Date.now() + BOOT_TIMEOUT / 2;
  while (!server.output().includes(ready)) {
    if (isClosed || Date.now() > deadline) {
      void server.stop();
      throw new Error(`The server did not print "${ready}":\n${server.output()}`);
    }
    await sleep(100);
  }
  return { ...server, url: `http://127.0.0.1:${port}` };
}
