/** One program holds the validators of a content type and of its components. This says whose a finding is. */
import type { Finding } from '../../engine/finding';
import type { Plan } from '../../language/plan';
import { isObject } from '../../language/values';
import { walkComponents } from '../schema/components';
import type { ContentType } from './entry-model';

/** Gives the dot path of a finding's validator. */
export type Blame = (finding: Finding) => string | undefined;

/**
 * `plans` has the validators that can be meant, by the uid that they enforce. Of those on the way to the field, it is
 * the one that the rule is written in, or else the outermost.
 */
export const blameAmong =
  ({ app, schema }: ContentType, plans: ReadonlyMap<string, Plan>): Blame =>
  ({ body, path, rule }) => {
    const uids = new Set([schema.uid]);
    if (isObject(body))
      walkComponents(schema, body, app.components, ({ uid }, _data, keys) => {
        if (keys.every((key, level) => key === path[level])) uids.add(uid);
      });
    const candidates = [...uids].flatMap((uid) => plans.get(uid) ?? []);
    const written = rule.check?.spot;
    const holdsRule = ({ spot }: Plan): boolean =>
      spot.origin === written?.origin && spot.path.every((key, level) => key === written.path[level]);
    return (candidates.find(holdsRule) ?? candidates[0])?.id;
  };
