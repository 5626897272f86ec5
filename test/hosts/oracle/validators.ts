/** The validators that the product is given. rules.ts and transforms.ts say the same in plain code. */
import { REPORTING, uidOf } from './schema';

const path = (name) => `api.author.config.validators.${name}`;

/** No rule gives a type: the attributes do. */
const common = (blockedAuthor) => ({
  entry: {
    unknown: 'strip',
    rules: {
      title: 'trim|required|min:3',
      body: 'escape|max:12',
      story: [],
      contact: 'lower_case|ends_with:.org',
      slug: 'starts_with:ok',
      banner: 'required_when:featured,true',
      seats: 'min:1|max:5',
      visits: 'max:5000000000',
      price: 'above:0|under:5',
      weight: [],
      featured: [],
      day: 'after:2030-01-01',
      opens: 'after:08:00',
      starts: [],
      ends: 'after:starts',
      'meta.color': 'hex_color',
      content: 'max_chars:5',
      code: 'trim|lower_case',
      desk: 'exists:name,section,published=true',
      headline: 'trim|min:3',
      kind: 'not_in:secret',
      venue: 'required|max:10',
      cover: 'required|file:image',
      gallery: 'max:2|file:image',
      section: 'required',
      topics: 'max:2',
      tags: 'max:1|exists:id,tag,where=active:true',
      author: `not_in:${blockedAuthor}`,
      chapters: 'required|max:2',
      canonical: [],
      seo: path('seo'),
      links: 'max:2',
      'links.*': path('link'),
      'zone.*': path('item'),
      locale: [],
      publishedAt: [],
    },
    publish: { story: 'max:10', weight: 'max:2' },
  },
  seo: {
    rules: {
      title: 'escape|required|max:12',
      description: 'required_when:indexed,true',
      indexed: [],
      image: 'file:image',
      link: path('link'),
    },
  },
  link: { rules: { label: 'trim|required', url: 'url', rank: [] }, publish: { rank: 'max:3' } },
  quote: { rules: { text: 'trim|escape|min:3', topic: 'required' } },
  item: { variants: { by: '__component', cases: { 'parts.quote': path('quote'), 'parts.link': path('link') } } },
});

/** A single type has no other entry that could hold its `code`, or be its first `canonical`. */
const validatorOf = ({ name, side, single }) => ({
  extends: path('entry'),
  ...(['enforced', REPORTING.enforced].includes(side) && { enforce: uidOf(name) }),
  ...(Object.values(REPORTING).includes(side) && { mode: 'report' }),
  ...(!single && {
    rules: { code: `trim|lower_case|available:code,${uidOf(name)}` },
    publish: { canonical: 'required' },
  }),
});

export function validatorFiles(blockedAuthor, types) {
  const guarded = types.filter(({ side }) => side !== 'twin').map((type) => [type.name, validatorOf(type)]);
  const validators = { ...common(blockedAuthor), ...Object.fromEntries(guarded) };
  return { 'src/api/author/config/validators.json': { validators } };
}

export const routesOf = ({ name, side }) =>
  ['routed', REPORTING.routed].includes(side)
    ? { create: { validate: path(name) }, update: { validate: path(name), validate_partial: true } }
    : {};
