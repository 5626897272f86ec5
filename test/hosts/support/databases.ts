/** Private database servers for one test file, from the binaries that are installed. */
import { execFile, execFileSync, spawn } from 'child_process';
import { once } from 'events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'fs';
import { connect } from 'net';
import { tmpdir } from 'os';
import { delimiter, join } from 'path';
import { setTimeout as sleep } from 'timers/promises';
import { promisify } from 'util';
import { freePort } from './ports';
import { program } from './programs';

const HOST = '127.0.0.1';
const POSTGRES = '/usr/lib/postgresql';

/** Debian keeps both servers off an ordinary user's PATH. */
function find(program, debianPackage) {
  const versions = existsSync(POSTGRES) ? readdirSync(POSTGRES).sort((a, b) => b - a) : [];
  const folders = [
    ...versions.map((one) => join(POSTGRES, one, 'bin')),
    ...process.env.PATH.split(delimiter),
    '/usr/sbin',
  ];
  const path = folders.map((folder) => join(folder, program)).find(existsSync);
  if (!path) throw new Error(`This test needs ${program}. On Debian: apt-get install ${debianPackage}`);
  return path;
}

/** Neither server runs as root. */
function workplace() {
  const cwd = mkdtempSync(join(tmpdir(), 'validator-db-'));
  if (process.getuid() !== 0) return { cwd };
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'nobody'])));
  chownSync(cwd, uid, gid);
  return { cwd, uid, gid };
}

/** Passes on a signal at the end of its input, so that a server cannot outlive a test that was killed. */
const KEEPER =
  'signal=$1; shift; exec 3<&0; "$@" & server=$!; (read _ <&3; kill -$signal $server) >&- 2>&- & wait $server';

async function serve({ place, command, signal, sql, ping = () => sql('select 1'), ...described }) {
  let running;

  async function halt() {
    running?.child.stdin.end();
    await running?.closed;
    running = undefined;
  }

  async function restart() {
    await halt();
    let log = '';
    const child = spawn('sh', ['-c', KEEPER, 'sh', signal, ...command], {
      ...place,
      stdio: ['pipe', 'ignore', 'pipe'],
    });
    child.stderr.on('data', (chunk) => (log += chunk));
    running = { child, closed: once(child, 'close') };
    for (let tries = 0; tries < 600 && child.exitCode === null; tries++) {
      if (await ping().catch(() => sleep(100))) return;
    }
    await halt();
    throw new Error(`${command[0]} did not start:\n${log}`);
  }

  await restart();
  const stop = () => halt().then(() => rmSync(place.cwd, { recursive: true, force: true }));
  return { ...described, sql, halt, restart, stop };
}

const run = async (program, args, options) => (await promisify(execFile)(program, args, options)).stdout.trim();

/**
 * Gives `client` and `connection` as Strapi's configuration wants them, and `sql(text)`, which gives the rows as text.
 * `halt()` ends the server and `restart()` brings it back with its data and port. `stop()` removes it.
 */
export async function startPostgres() {
  const [initdb, postgres, psql] = ['initdb', 'postgres', 'psql'].map((name) => find(name, 'postgresql'));
  const place = workplace();
  const port = await freePort();
  const locale = process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8';
  await run(
    initdb,
    ['-D', 'data', '-U', 'test', '-A', 'trust', '-E', 'UTF8', `--locale=${locale}`, '--no-sync'],
    place,
  );
  return serve({
    client: 'postgres',
    connection: { host: HOST, port, user: 'test', password: 'test', database: 'postgres' },
    place,
    command: [postgres, '-D', 'data', '-h', HOST, '-p', port, '-k', '', '-F'],
    // A fast shutdown, which drops the open connections.
    signal: 'INT',
    sql: (text) => run(psql, ['-XAtq', '-h', HOST, '-p', port, '-U', 'test', '-d', 'postgres', '-c', text]),
  });
}

/** PgBouncer in transaction mode, with two connections to a server from `startPostgres`. */
export async function startPgBouncer({ client, connection }) {
  const [pgbouncer, psql] = [find('pgbouncer', 'pgbouncer'), find('psql', 'postgresql')];
  const place = workplace();
  const port = await freePort();
  const { user, database } = connection;
  const settings = [
    ...['[databases]', `${database} = host=${HOST} port=${connection.port} user=${user}`, '[pgbouncer]'],
    ...[`listen_addr = ${HOST}`, `listen_port = ${port}`, 'unix_socket_dir =', 'auth_type = any'],
    ...['pool_mode = transaction', 'default_pool_size = 2'],
    // As hostile to a session's state as a pooler can be.
    'server_reset_query_always = 1',
  ];
  writeFileSync(join(place.cwd, 'pgbouncer.ini'), settings.join('\n'));
  return serve({
    client,
    connection: { ...connection, port },
    place,
    command: [pgbouncer, 'pgbouncer.ini'],
    signal: 'TERM',
    sql: (text) => run(psql, ['-XAtq', '-h', HOST, '-p', port, '-U', user, '-d', database, '-c', text]),
  });
}

/** As `startPostgres`. Its collation ignores case, accents and trailing spaces, and is not that of the connection. */
export async function startMariadb() {
  const [install, mariadbd, mariadb] = ['mariadb-install-db', 'mariadbd', 'mariadb'].map((name) =>
    find(name, 'mariadb-server'),
  );
  const place = workplace();
  const port = await freePort();
  const settings = [
    '--no-defaults',
    `--datadir=${join(place.cwd, 'data')}`,
    // A server that starts deletes the temporary tables in this folder, whoever has made them.
    `--tmpdir=${place.cwd}`,
    '--innodb-flush-log-at-trx-commit=0',
    '--innodb-log-file-size=8M',
  ];
  await run(install, [...settings, '--auth-root-authentication-method=normal'], place);
  const server = await serve({
    client: 'mysql',
    connection: { host: HOST, port, user: 'root', password: '', database: 'test' },
    place,
    command: [
      mariadbd,
      ...settings,
      `--bind-address=${HOST}`,
      `--port=${port}`,
      `--socket=${join(place.cwd, 'socket')}`,
    ],
    signal: 'TERM',
    sql: (text) => run(mariadb, ['--no-defaults', '-BN', '-h', HOST, '-P', port, '-u', 'root', '-e', text, 'test']),
  });
  await server.sql('alter database test character set utf8mb4 collate utf8mb4_unicode_520_ci');
  return server;
}

/** As `startPostgres`. Its collation ignores case and accents, but not trailing spaces. */
export async function startMysql() {
  // The package of the server has no client, and MariaDB's speaks the same protocol.
  const [mysqld, mariadb] = [program('MYSQLD'), find('mariadb', 'mariadb-server')];
  const place = { cwd: mkdtempSync(join(tmpdir(), 'validator-db-')) };
  const port = await freePort();
  const settings = [
    '--no-defaults',
    // The program may lie where only root can read it.
    ...(process.getuid() === 0 ? ['--user=root'] : []),
    `--datadir=${join(place.cwd, 'data')}`,
    `--tmpdir=${place.cwd}`,
    '--innodb-flush-log-at-trx-commit=0',
    '--innodb-flush-method=nosync',
    '--innodb-redo-log-capacity=32M',
    '--skip-innodb-doublewrite',
    '--skip-log-bin',
  ];
  const setup = join(place.cwd, 'setup.sql');
  // The official builds have this default, and conda-forge's has another.
  writeFileSync(setup, 'create database test character set utf8mb4 collate utf8mb4_0900_ai_ci;\n');
  await run(mysqld, [...settings, '--initialize-insecure', `--init-file=${setup}`], place);
  const login = ['--no-defaults', '--default-character-set=utf8mb4', '-h', HOST, '-P', port, '-u', 'root'];
  return serve({
    client: 'mysql',
    connection: { host: HOST, port, user: 'root', password: '', database: 'test' },
    place,
    command: [
      mysqld,
      ...settings,
      `--bind-address=${HOST}`,
      `--port=${port}`,
      `--socket=${join(place.cwd, 'socket')}`,
      '--mysqlx=off',
    ],
    signal: 'TERM',
    sql: (text) => run(mariadb, [...login, '-BN', '-e', text, 'test']),
  });
}

/** Gives the `uri` of an empty database, with `halt()`, `restart()` and `stop()` as from `startPostgres`. */
export const startMongo = () => serveMongo([], () => true);

/** As `startMongo`: a replica set of one member, as transactions need. */
export function startMongoReplicaSet() {
  return serveMongo(['--replSet', 'test'], async (uri, host) => {
    const connection = await connectMongo(require('mongoose'), uri, { directConnection: true }).asPromise();
    try {
      const admin = connection.db.admin();
      const { isWritablePrimary, isreplicaset: unconfigured } = await admin.command({ hello: 1 });
      if (unconfigured) await admin.command({ replSetInitiate: { _id: 'test', members: [{ _id: 0, host }] } });
      return isWritablePrimary || (await sleep(100));
    } finally {
      await connection.close();
    }
  });
}

async function serveMongo(more, isReady) {
  const port = await freePort();
  const uri = `mongodb://${HOST}:${port}/test`;
  const settings = ['--dbpath', '.', '--bind_ip', HOST, '--port', port, '--nounixsocket'];
  return serve({
    uri,
    place: { cwd: mkdtempSync(join(tmpdir(), 'validator-db-')) },
    command: [program('MONGOD'), ...settings, '--wiredTigerCacheSizeGB', '0.25', ...more],
    signal: 'TERM',
    async ping() {
      const socket = connect(port, HOST);
      await once(socket, 'connect');
      socket.destroy();
      return isReady(uri, `${HOST}:${port}`);
    },
  });
}

/** Mongoose 9's driver would `import('os')` for its handshake, which Jest's sandbox cannot do. */
export function connectMongo(mongoose, uri, options = {}) {
  const adapters = parseInt(mongoose.version) >= 9 ? { runtimeAdapters: { os: require('os') } } : {};
  return mongoose.createConnection(uri, { ...adapters, ...options });
}
