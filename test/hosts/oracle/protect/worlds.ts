/** Each world is a protected `holder` type, the `target` type that it links to in every way, and some of the rules. */
import { contentType } from '../../support/strapi';
import { component, enforced, holds, localized, relation, string } from '../../verdicts/schemas';
import { dice } from '../dice';
import { rulesFor } from './rules';

const [PLAIN, DRAFTS, LOCALIZED, BOTH] = [{}, { drafts: true }, { localized: true }, { drafts: true, localized: true }];
const PAIRS = [
  [DRAFTS, DRAFTS],
  [BOTH, BOTH],
  [PLAIN, DRAFTS],
  [DRAFTS, PLAIN],
  [LOCALIZED, BOTH],
  [BOTH, LOCALIZED],
];

const integer = { type: 'integer' };
const media = { type: 'media' };

export function worldsOf(seed) {
  const { chance } = dice(seed);
  return PAIRS.map(([ofHolder, ofTarget], index) => {
    const letter = 'abcdef'[index];
    const world = {
      letter,
      holder: { ...ofHolder, name: `holder-${letter}` },
      target: { ...ofTarget, name: `target-${letter}` },
    };
    // Each rule is in half of the worlds at least.
    return { ...world, rules: rulesFor(world).filter((_, number) => (number + index) % 2 === 0 || chance(0.4)) };
  });
}

function filesOf({ letter, holder, target, rules }) {
  const toTarget = (kind, sides?) => relation(kind, target.name, sides);
  const toHolder = (kind, sides?) => relation(kind, holder.name, sides);
  const schemaOf = ({ drafts = false, localized: isLocalized }) => ({
    options: { draftAndPublish: drafts },
    ...(isLocalized && localized),
  });
  const own = (type, attribute) => ({ ...attribute, ...(type.localized && localized) });
  const definition = {};
  for (const { key, rule } of rules) (definition[key] ??= []).push(rule);

  const attributes = {
    title: own(holder, string),
    guests: own(holder, integer),
    code: integer,
    author: toTarget('manyToOne', { inversedBy: 'works' }),
    tags: toTarget('manyToMany', { inversedBy: 'tagged' }),
    lead: toTarget('oneToOne', { inversedBy: 'leads' }),
    parts: toTarget('oneToMany', { mappedBy: 'whole' }),
    editor: toTarget('manyToOne'),
    refs: toTarget('oneToMany'),
    related: toHolder('oneToMany'),
    parent: toHolder('manyToOne', { inversedBy: 'children' }),
    children: toHolder('oneToMany', { mappedBy: 'parent' }),
    block: own(holder, holds(`quote-${letter}`)),
    zone: own(holder, { type: 'dynamiczone', components: [`parts.quote-${letter}`] }),
    cover: own(holder, media),
    photos: own(holder, { ...media, multiple: true }),
  };
  const [[path, quote]] = Object.entries(component(`quote-${letter}`, { source: toTarget('oneToOne'), image: media }));
  return {
    [path]: { ...quote, collectionName: `components_quote_${letter}` },
    ...enforced(holder.name, attributes, { protect: true, rules: definition }, schemaOf(holder)),
    ...contentType(
      target.name,
      {
        name: own(target, string),
        active: own(target, { type: 'boolean' }),
        capacity: integer,
        works: toHolder('oneToMany', { mappedBy: 'author' }),
        tagged: toHolder('manyToMany', { mappedBy: 'tags' }),
        leads: toHolder('oneToOne', { mappedBy: 'lead' }),
        whole: toHolder('manyToOne', { inversedBy: 'parts' }),
      },
      schemaOf(target),
    ),
  };
}

export const appFiles = (worlds) => Object.assign({}, ...worlds.map(filesOf));
