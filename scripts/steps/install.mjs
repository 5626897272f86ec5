import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { nameOf, npm, readJson } from './command.mjs';

/** npm writes this file last, so an install that was interrupted has none. */
const isFinished = (folder) => existsSync(join(folder, 'node_modules', '.package-lock.json'));

function matchesLock(folder) {
  return Object.entries(readJson(folder, 'package-lock.json').packages).every(([path, locked]) => {
    if (!path.startsWith('node_modules/') || locked.link) return true;
    if (!existsSync(join(folder, path, 'package.json'))) return Boolean(locked.optional);
    return readJson(folder, path, 'package.json').version.replace(/^v|\+.*/g, '') === locked.version;
  });
}

/** Brings a folder's node_modules up to its lock file. No package's install script runs. */
export async function install(folder) {
  if (isFinished(folder) && matchesLock(folder)) return;
  const command = isFinished(folder) ? ['install', '--no-save'] : ['ci'];
  const flags = ['--ignore-scripts', '--include=dev', '--no-audit', '--no-fund'];
  await npm(`Installing the dependencies of ${nameOf(folder)}`, [...command, ...flags], folder);
}
