// Installs the programs that the slow tests need and Debian lacks, from conda-forge into .cache/programs.
import { spawnSync } from 'node:child_process';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, ROOT } from './steps/command.mjs';
import { holds } from './steps/stamp.mjs';

function install(variable, { spec, binary }) {
  const folder = join(ROOT, '.cache', 'programs', variable.toLowerCase());
  const stamp = join(folder, '.installed');
  if (process.env[variable] || (holds(stamp, spec) && existsSync(join(folder, 'bin', binary)))) return;

  console.error(`Installing ${spec}…`);
  rmSync(folder, { recursive: true, force: true });
  const flags = ['--yes', '--quiet', '--override-channels', '--channel', 'conda-forge', '--prefix', folder];
  const { status, error } = spawnSync('micromamba', ['create', ...flags, spec], { stdio: 'inherit' });
  if (status === 0) return writeFileSync(stamp, spec);

  const cause = error ? `micromamba did not start (${error.message})` : 'micromamba failed';
  console.error(`Could not install ${spec}: ${cause}. To use your own ${binary}, set ${variable} to its path.`);
  process.exitCode = 1;
}

for (const [variable, program] of Object.entries(readJson(ROOT, 'scripts', 'programs.json')))
  install(variable, program);
