/** A field that has failed its own rules refuses the request, so it is not used as a scope or in a total. */
import { fieldsReadBy } from '../../language/bind';
import { SOURCES } from '../../language/definition';
import { CONTEXT_KEY, upToItems, type FieldPath } from '../../language/field-path';
import type { Finding } from '../finding';
import { lookupOf } from '../models';
import type { Pending } from '../run';

type Located = Pick<Pending | Finding, 'source' | 'field'>;

/** The fields that have failed, as a tree of their keys below the name of their part. */
interface Branch {
  failed?: true;
  next: Map<string, Branch>;
}

const keysOf = ({ source, field }: Located): string[] => [source ?? 'body', ...field.split('.')];

/** Where the rules of the field at `path` would have reported it. */
function placesOf(path: FieldPath, { source, field }: Pending): string[][] {
  if (path.previous) return [];
  const keys = upToItems(path.keysFrom(field.split('.')));
  if (path.from !== 'context') return [[(path.from === 'body' ? undefined : source) ?? 'body', ...keys]];
  return [['body', CONTEXT_KEY, ...keys], ...(SOURCES.some((one) => one === keys[0]) ? [keys] : [])];
}

/** Whether the field, or something in it, has failed. With `orAbove`, also whether something that holds it has. */
function hasFailed(root: Branch, keys: readonly string[], orAbove: boolean): boolean {
  let branch: Branch | undefined = root;
  for (const key of keys) {
    branch = branch.next.get(key);
    if (!branch) return false;
    if (orAbove && branch.failed) return true;
  }
  return true;
}

/** Without the lookups that read a field among `failures`. */
export function withoutFailedInputs(all: readonly Pending[], failures: readonly Located[]): readonly Pending[] {
  if (failures.length === 0) return all;
  const root: Branch = { next: new Map() };
  for (const failure of failures) {
    let branch = root;
    for (const key of keysOf(failure)) {
      const next = branch.next.get(key) ?? { next: new Map() };
      branch.next.set(key, next);
      branch = next;
    }
    branch.failed = true;
  }
  return all.filter((pending) => {
    const { check, args } = pending;
    if (check.rule.kind !== 'lookup') return true;
    const isTotal = lookupOf(check).total !== undefined;
    return !fieldsReadBy(check).some((path, at) => {
      // A missing value is the empty scope, whatever `required` says of it.
      if (!isTotal && ((args as unknown[])[at + 1] ?? '') === '') return false;
      // The items of a list that has failed are still looked up, but they are not added up.
      return placesOf(path, pending).some((keys) => hasFailed(root, keys, isTotal));
    });
  });
}
