import { spawnSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { npm, readJson, ROOT } from './command.mjs';

const builds = new Map();

/** A binary may be there and yet be for another version of Node. */
const works = (driver) => spawnSync(process.execPath, ['-e', 'new (require("./"))()'], { cwd: driver }).status === 0;

/** Gives an app's better-sqlite3 its binary, which is compiled once for all the apps. */
export async function buildSqlite(app) {
  const driver = join(app, 'node_modules', 'better-sqlite3');
  if (!existsSync(driver) || works(driver)) return;

  const binary = join(driver, 'build', 'Release', 'better_sqlite3.node');
  const target = [readJson(driver, 'package.json').version, process.versions.modules, process.platform, process.arch];
  const kept = join(ROOT, '.cache', `better-sqlite3-${target.join('-')}.node`);

  async function compile() {
    const label = 'Building the SQLite driver (two minutes if it has to be compiled)';
    await npm(label, ['rebuild', 'better-sqlite3', '--ignore-scripts=false'], app, { JOBS: 'max' });
    cpSync(binary, kept);
  }

  if (!existsSync(kept) && !builds.has(kept)) builds.set(kept, compile());
  await builds.get(kept);
  cpSync(kept, binary);
}
