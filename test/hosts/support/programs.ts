import { existsSync } from 'fs';
import { join } from 'path';
import programs from '../../../scripts/programs.json';

/** The path in this environment variable, or else that of the program which scripts/install-programs.mjs put in its place. */
export function program(variable) {
  const { spec, binary } = programs[variable];
  const installed = join(__dirname, '../../../.cache/programs', variable.toLowerCase(), 'bin', binary);
  const path = process.env[variable] || installed;
  if (existsSync(path)) return path;
  throw new Error(`This test needs ${spec}. Run "node scripts/install-programs.mjs", or set ${variable} to its path.`);
}
