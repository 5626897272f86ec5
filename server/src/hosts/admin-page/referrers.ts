import type { Workspace } from '../../engine/workspace';
import { NOWHERE, Problems } from '../../language/problems';
import { readDefinition } from '../../language/read-definition';
import { referencesIn } from '../../language/references';
import type { ReferrerView } from './contract';
import type { Listed } from './project';

/** For each validator's id, the validators that name it themselves. Plans cannot tell: they have it all merged. */
export function findReferrers(listed: readonly Listed[], { directory, setup }: Workspace): Map<string, ReferrerView[]> {
  const referrers = new Map<string, ReferrerView[]>();
  for (const { id: validator, source } of listed) {
    const definition =
      typeof source === 'string'
        ? directory.ownerOf(source)
        : readDefinition(source, NOWHERE, { rules: setup.rules, problems: new Problems() });
    for (const [through, { target }] of definition ? referencesIn(definition) : []) {
      const id = directory.ownerOf(target)?.id;
      if (id !== undefined) referrers.set(id, [...(referrers.get(id) ?? []), { validator, through }]);
    }
  }
  return referrers;
}

/** The ids of the validators that have this one as a part, at any remove, and its own. */
export function holdersOf(id: string, referrers: ReadonlyMap<string, ReferrerView[]>): Set<string> {
  const ids = new Set([id]);
  for (const part of ids) referrers.get(part)?.forEach(({ validator }) => ids.add(validator));
  return ids;
}
