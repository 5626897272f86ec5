import { chmodSync, cpSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { npm, readJson, ROOT } from './command.mjs';
import { fingerprint, holds } from './stamp.mjs';

const SOURCES = ['server', 'admin', 'package.json', 'package-lock.json'];
/** What is published only to be read. */
const MANUAL = /^(?:docs|examples)\b/;

/** Builds dist/, unless it was built from these very sources. */
export async function buildPackage() {
  const stamp = join(ROOT, '.cache', 'built');
  const state = () => fingerprint([...SOURCES, 'dist']);
  if (holds(stamp, state())) return;
  rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
  await npm('Building the package', ['run', 'build'], ROOT);
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, state());
}

/** Without these links npx would look for the command in the registry. Windows allows none to a file. */
function linkCommands(app, name, bin) {
  if (process.platform === 'win32') return;
  mkdirSync(join(app, 'node_modules', '.bin'), { recursive: true });
  for (const [command, path] of Object.entries(bin)) {
    const link = join(app, 'node_modules', '.bin', command);
    rmSync(link, { force: true });
    symlinkSync(join('..', name, path), link);
    chmodSync(link, 0o755);
  }
}

/**
 * Puts the code that npm would publish into an app's node_modules. Through a link to the checkout, the package would
 * find the checkout's development dependencies and miss the app's own Strapi.
 */
export function placePackage(app) {
  const { name, files, dependencies, bin } = readJson(ROOT, 'package.json');
  const published = ['package.json', ...files].filter((path) => !MANUAL.test(path) && existsSync(join(ROOT, path)));
  const target = join(app, 'node_modules', name);
  const stamp = join(target, '.placed');
  const state = `${ROOT}\n${fingerprint(published)}`;
  if (holds(stamp, state)) return;

  rmSync(target, { recursive: true, force: true });
  for (const path of published) cpSync(join(ROOT, path), join(target, path), { recursive: true });
  for (const dependency of Object.keys(dependencies)) {
    const link = join(target, 'node_modules', dependency);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', dependency), link, 'junction');
  }
  linkCommands(app, name, bin);
  writeFileSync(stamp, state);
}
