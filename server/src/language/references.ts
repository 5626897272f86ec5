import { isReference, type Definition, type Reference } from './definition';

/** Each validator or field that a definition names itself, with the key or the case that it stands under. */
export function* referencesIn(definition: Definition): Iterable<[through: string, Reference]> {
  const { extends: parents, parts, settings, when = [], allow = {} } = definition;
  for (const parent of parents) yield ['extends', parent];
  for (const fields of Object.values(parts)) {
    for (const [key, { entries }] of fields)
      for (const reference of entries.filter(isReference)) yield [key, reference];
  }
  for (const [name, reference] of settings.variants?.cases ?? []) yield [`case ${name}`, reference];
  for (const inner of [...when.flatMap(({ condition, then }) => [condition, then]), ...Object.values(allow)])
    if (inner) yield* referencesIn(inner);
}
