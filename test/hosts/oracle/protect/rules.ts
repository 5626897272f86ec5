/**
 * Each rule, with plain code that counts how often a stored entry fails it. An entry's links are lists of the rows that
 * its readers see, each with all the `versions` of its document.
 */
const blank = (key) => ({ key, rule: 'required', fails: (entry) => entry[key].length === 0 });
const most = (key, limit) => ({ key, rule: `max:${limit}`, fails: (entry) => entry[key].length > limit });
const count = (items, test) => items.filter(test).length;
const isImage = ({ mime }) => mime.startsWith('image/');

export const rulesFor = ({ target }) =>
  [
    blank('author'),
    { key: 'author.active', rule: 'accepted', fails: ({ author }) => author.some(({ active }) => active === false) },
    {
      key: 'guests',
      rule: 'lte:author.capacity',
      fails: ({ guests, author }) =>
        author.some(({ capacity }) => guests !== null && capacity !== null && guests > capacity),
    },
    blank('tags'),
    most('tags', 2),
    // It is one failure, of `tags`, however many of them fail it.
    { key: 'tags.*.capacity', rule: 'min:3', fails: ({ tags }) => tags.some(({ capacity }) => (capacity ?? 3) < 3) },
    blank('lead'),
    blank('parts'),
    most('parts', 1),
    blank('editor'),
    {
      key: 'refs',
      rule: `exists:id,${target.name},where=active:true`,
      fails: ({ refs }) => refs.some(({ versions }) => !versions.some(({ active }) => active)),
    },
    { key: 'code', rule: 'gte:guests', fails: ({ code, guests }) => code !== null && guests !== null && code < guests },
    blank('related'),
    most('related', 1),
    blank('parent'),
    most('children', 2),
    { key: 'block.source', rule: 'required', fails: ({ block }) => count(block, ({ source }) => source.length === 0) },
    { key: 'zone.*.source', rule: 'required', fails: ({ zone }) => count(zone, ({ source }) => source.length === 0) },
    {
      key: 'zone.*.image',
      rule: 'file:image',
      fails: ({ zone }) => count(zone, ({ image }) => !image.every(isImage)),
    },
    blank('cover'),
    { key: 'cover', rule: 'file:image', fails: ({ cover }) => !cover.every(isImage) },
    { key: 'cover', rule: 'alt_text', fails: ({ cover }) => cover.some(({ alternativeText }) => !alternativeText) },
    most('photos', 1),
    target.drafts && {
      key: 'editor',
      rule: `exists:id,${target.name},published=true`,
      fails: ({ editor }) => editor.some(({ publishedAt }) => !publishedAt),
    },
  ].filter(Boolean);
