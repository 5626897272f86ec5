/** What the rules of a validator read of the entries and files that an entry links to. */
import { fieldsReadBy } from '../../language/bind';
import { fieldsUnder, type Field, type Plan } from '../../language/plan';
import { runsLast } from '../../language/rule';
import type { Typing } from '../../language/typing';
import { targetOf, type Attribute } from '../schema';
import { AttributeTyping } from '../schema/typing';

/** The keys that are read of an entry, each with what is read beyond it. */
export type Reach = Map<string, Reach>;

export interface Reaches {
  /** The links of the entry and of its components whose targets are read. */
  links: Set<Attribute>;
  /** By the uid of a target. All the links to one type share it, so that one query serves them. */
  byTarget: Map<string, Reach>;
}

const targetBehind = (link: Typing | undefined): Typing | undefined => link?.target ?? link?.child('*')?.target;

/** A link that is compared with a value of the request needs both ids of its target. */
function typingsReadBy(field: Field): (Typing | undefined)[] {
  const paths = [...field.checks, ...field.exclusions].flatMap(fieldsReadBy);
  const compared = field.checks.filter(({ rule }) => !runsLast(rule)).flatMap(fieldsReadBy);
  const besideRequest = compared.map(({ from, typing }) =>
    from === 'context' ? field.typing : field.outside === 'context' ? typing : undefined,
  );
  return [field.typing, field.linked?.typing, ...paths.map(({ typing }) => typing), ...besideRequest.map(targetBehind)];
}

export function reachesOf({ body }: Plan): Reaches {
  const found: Reaches = { links: new Set(), byTarget: new Map() };
  const below = (reach: Reach, key: string): Reach => reach.get(key) ?? (reach.set(key, new Map()).get(key) as Reach);
  for (const typing of fieldsUnder([body]).flatMap(typingsReadBy)) {
    const { first = [], keys = [] } = (typing instanceof AttributeTyping && typing.via) || {};
    for (const link of first) {
      found.links.add(link);
      [targetOf(link) as string, ...keys].reduce(below, found.byTarget);
    }
  }
  return found;
}
