import { existsSync } from 'fs';
import { join } from 'path';
import { OPTIONS_SPOT, type Setup } from '../engine/options';
import { Workspace, type Written } from '../engine/workspace';
import { inside, type Problems } from '../language/problems';
import type { Typings } from '../language/typing';
import { isObject } from '../language/values';
import type { Folder } from './folders';
import { readJsonFile } from './json-file';

export const validatorFileOf = ({ path }: Folder): string => join(path, 'config', 'validators.json');

export const hasValidators = (folders: readonly Folder[], { validators = {} }: Setup): boolean =>
  Object.keys(validators).length > 0 || folders.map(validatorFileOf).some(existsSync);

/** Reads the validators of these folders and of the options. Every mistake goes to `problems`; throw them before using the workspace. */
export function openWorkspace(
  folders: readonly Folder[],
  setup: Setup,
  problems: Problems,
  typings?: Typings,
): Workspace {
  // Extensions go last, since they replace a plugin's validators.
  const ordered = [...folders].sort((a, b) => Number(a.kind === 'extensions') - Number(b.kind === 'extensions'));
  const inFiles = ordered.flatMap((folder) => readValidators(folder, problems));
  return new Workspace([...inFiles, ...namedValidators(setup, inFiles, problems)], setup, problems, typings);
}

/** Those of the option `validators`. One that took a file's dot path would silently change the routes that use it. */
function namedValidators({ validators = {} }: Setup, inFiles: readonly Written[], problems: Problems): Written[] {
  const taken = new Set(inFiles.flatMap(({ paths }) => paths));
  return Object.entries(validators).map(([name, value]) => {
    const spot = { ...OPTIONS_SPOT, validator: name };
    if (taken.has(name)) problems.add(spot, 'A validators.json has a validator at this path already.');
    return { paths: [name], value, spot };
  });
}

function readValidators(folder: Folder, problems: Problems): Written[] {
  const { kind, name } = folder;
  const file = validatorFileOf(folder);
  const json = existsSync(file) ? readJsonFile(file, problems) : undefined;
  if (!json) return [];

  const { value, spot } = json;
  if (isObject(value)) problems.checkKeys(spot, value, ['validators', '$schema']);
  if (!isObject(value) || !isObject(value.validators)) {
    problems.add(inside(spot, 'validators'), 'Expected { "validators": { … } }.');
    return [];
  }
  const prefixes = kind === 'extensions' ? ['plugins', 'extensions'] : [kind];
  return Object.entries(value.validators).map(([key, written]) => {
    const paths = prefixes.map((prefix) => `${prefix}.${name}.config.validators.${key}`);
    return { paths, value: written, spot: { ...inside(spot, 'validators', key), validator: paths[0] } };
  });
}
