import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Keeps Strapi from calling home. */
export const QUIET = { STRAPI_TELEMETRY_DISABLED: 'true' };

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

export const nameOf = (folder) => relative(ROOT, folder) || 'the package';

/** Runs npm, and says every ten seconds that it is still at work. Its own output is shown only if it fails. */
export async function npm(label, args, cwd, env = {}) {
  const started = Date.now();
  const report = (state) => console.error(`${label}: ${state} ${Math.round((Date.now() - started) / 1000)} s`);
  console.error(`${label}…`);
  const ticker = setInterval(report, 10_000, 'still working after');

  let output = '';
  const child = spawn('npm', args, { cwd, env: { ...process.env, ...env }, shell: process.platform === 'win32' });
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  child.on('error', (error) => (output += error.message));
  const code = await new Promise((resolve) => child.on('close', resolve));

  clearInterval(ticker);
  if (code !== 0) throw new Error(`${output}\n${label}: "npm ${args.join(' ')}" failed in ${cwd}.`);
  report('done in');
}
