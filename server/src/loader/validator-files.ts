import { existsSync } from 'fs';
import { join } from 'path';
import type { Setup } from '../engine/options';
import { Workspace, type Written } from '../engine/workspace';
import { inside, type Problems } from '../language/problems';
import type { Typings } from '../language/typing';
import { isObject } from '../language/values';
import type { Folder } from './folders';
import { readJsonFile } from './json-file';

export const validatorFileOf = ({ path }: Folder): string => join(path, 'config', 'validators.json');

/** Reads the validators of these folders. Every mistake goes to `problems`; throw them before using the workspace. */
export function openWorkspace(
  folders: readonly Folder[],
  setup: Setup,
  problems: Problems,
  typings?: Typings,
): Workspace {
  // Extensions go last, since they replace a plugin's validators.
  const ordered = [...folders].sort((a, b) => Number(a.kind === 'extensions') - Number(b.kind === 'extensions'));
  return new Workspace(
    ordered.flatMap((folder) => readValidators(folder, problems)),
    setup,
    problems,
    typings,
  );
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
