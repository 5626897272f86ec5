import { execFileSync, spawn } from 'child_process';
import { randomUUID } from 'crypto';
import { once } from 'events';
import { join } from 'path';

const ROOT = join(__dirname, '../../..');

/** Installs the Koa example, which holds the stand-in for MongoDB, and gives its folder. */
export function installKoaExample() {
  execFileSync(process.execPath, ['scripts/prepare.mjs', 'koa'], { cwd: ROOT, stdio: 'inherit' });
  return join(ROOT, 'examples/koa');
}

/** The end of its input stops it, so that it cannot outlive the test. */
const STAND_IN = `
  import { startMemoryDatabase } from './memory-database/index.js';
  console.log(await startMemoryDatabase());
  process.stdin.on('end', process.exit).resume();
`;

async function startStandIn() {
  const child = spawn(process.execPath, ['--input-type=module', '--eval', STAND_IN], {
    cwd: installKoaExample(),
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  const failed = closed.then(() => Promise.reject(new Error('The stand-in for MongoDB did not start.')));
  const [line] = await Promise.race([once(child.stdout, 'data'), failed]);
  return { uri: String(line).trim(), real: false, stop: () => (child.kill('SIGKILL'), closed) };
}

/** A database with a new name, so that none of the server's own data is touched. */
function useServer(server) {
  const uri = server.replace(/^([^/]+\/\/[^/?]+)\/?[^?]*/, `$1/validator_test_${randomUUID().slice(0, 8)}`);
  async function stop() {
    const connection = await require('mongoose').createConnection(uri).asPromise();
    await connection.dropDatabase();
    await connection.close();
  }
  return { uri, real: true, stop };
}

/**
 * An empty database, as `{ uri, real, stop }`: on the server of MONGODB_URI if that is set, else on a stand-in that
 * speaks MongoDB's protocol but ignores collations, and unique indexes other than that of `_id`.
 */
export const startMongo = async () => (process.env.MONGODB_URI ? useServer(process.env.MONGODB_URI) : startStandIn());
