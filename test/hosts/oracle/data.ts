/** The data of a write, in every form that Strapi takes. Most of it is valid, so that entries get a history. */
import { ATTRIBUTES, COMPONENTS } from './app';

/** Random choices that are the same for the same seed (Mulberry32). */
export function dice(seed) {
  function next() {
    seed = (seed + 0x6d2b79f5) | 0;
    const mixed = Math.imul(seed ^ (seed >>> 15), seed | 1);
    const again = mixed ^ (mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61));
    return ((again ^ (again >>> 14)) >>> 0) / 2 ** 32;
  }
  const below = (limit) => Math.floor(next() * limit);
  return { below, chance: (odds) => next() < odds, pick: (items) => items[below(items.length)] };
}

const paragraph = (text) => [{ type: 'paragraph', children: [{ type: 'text', text }] }];

/** For each column, values that are fine as a rule, and values that are at or past a limit. */
const VALUES = {
  title: [
    ['A title', 'Another'],
    ['ab', '', '  ', null],
  ],
  body: [['short', '', null], ['far too long a body']],
  story: [['# Story', null], ['# A very long story']],
  contact: [['a@example.org', null], ['a@example.com']],
  banner: [['Look'], ['', null]],
  venue: [['Hall'], ['', null]],
  kind: [['online', 'live', null], ['secret']],
  seats: [
    [3, '3', ' 4 ', '5.0', '1e0', null],
    [6, '10', 0, '0x10', -1],
  ],
  visits: [
    ['12', 12, ' +5000000000 ', null],
    ['5000000001', 6e9],
  ],
  price: [
    [1.5, '2.25', 4.994, null],
    [0.001, '4.999', 4.995, 0, '5'],
  ],
  weight: [
    [1.5, '0.25', -3, null],
    [2.5, '1e1'],
  ],
  featured: [
    [false, 0, 'false', '0', 'FALSE', null],
    [true, 1, 'true', '1', 'True'],
  ],
  indexed: [
    [false, 0, 'false'],
    [true, 1, '1'],
  ],
  day: [
    ['2030-06-01', '2030-01-02T00:00:00+14:00', null],
    ['2029-12-31', '2030-01-01T23:00:00Z'],
  ],
  opens: [
    ['09:00:00', '10:30:00.000', null],
    ['07:59:59', '08:00:00.000'],
  ],
  starts: [
    ['2030-01-01T10:00:00Z', '2030-01-01T19:00', 1893492000000, null],
    ['2031-01-01', '2030-01-01T23:00:00-05:00'],
  ],
  ends: [
    ['2030-01-01T20:00', '2030-01-01T11:00:00.000Z', '1893499200000', null],
    ['2030-01-01T12:00', '20300101T1800', '2030-01-01'],
  ],
  meta: [
    [{ color: '#fff' }, '{"color":"#000"}', {}, null],
    [{ color: 'red' }, '{"color":"red"}', '[1]', '5'],
  ],
  content: [[paragraph('Hi'), null], [paragraph('Too long')]],
  description: [['About'], [null, '']],
  label: [['Home'], [null, ' ']],
  url: [['https://example.com', null], ['nope']],
  rank: [
    [2, '3'],
    [4, '12'],
  ],
  text: [['Said so', null], ['no']],
};

const isList = ({ multiple, relation }) => multiple || /Many$/.test(relation);
const listOf = (value) => (value ? [value].flat() : []);

/** `stored` is the entry that the data is for, on one side. The choices made do not depend on the side. */
export function dataOf({ version, rows }, { drafts }, { below, chance, pick }, stored, isWhole) {
  const isRisky = () => chance(isWhole ? 0.025 : 0.2);

  function reference(row, isMedia) {
    const { id, documentId, locale, publishedAt } = row;
    const byId = [id, String(id), { id }];
    if (version === 4 || (isMedia && version !== 5)) return pick(byId);
    const status = publishedAt ? 'published' : 'draft';
    const exact = isMedia
      ? []
      : [
          { documentId, locale: locale ?? undefined },
          { documentId, status },
        ];
    return pick([...byId, documentId, documentId, { documentId }, { id, documentId }, ...exact]);
  }

  function link(attribute, current) {
    const isMedia = attribute.type === 'media';
    const all = rows[isMedia ? 'media' : attribute.target.split('.')[1]];
    const row = () => pick(isRisky() ? all : all.filter(({ number }) => number < (isList(attribute) ? 2 : 1)));
    const references = (chosen) => chosen.map((one) => reference(one, isMedia));
    const some = () => references(Array.from({ length: isList(attribute) && isRisky() ? 2 + below(2) : 1 }, row));
    const linked = listOf(current).map(({ id }) => all.find((one) => one.id === id));
    // An entry without drafts links to both versions of one target, and Strapi reads only one of those back.
    const hasBoth = version !== 4 && !drafts && !isList(attribute) && /section|topic/.test(attribute.target);
    const wholly = (chosen) => chosen.map(({ documentId, locale }) => ({ documentId, locale: locale ?? undefined }));
    const removed = () => (hasBoth ? wholly : references)(chance(0.8) ? linked.slice(below(2)) : [row()]);
    const placed = (item) =>
      typeof item === 'object' && chance(0.3) ? { ...item, position: pick([{ start: true }, { end: true }]) } : item;

    const fills = [() => some()[0], some, () => ({ set: some() })];
    // Strapi adds a file to a field for one file and keeps both, so there the old one goes first.
    const isSingleFile = isMedia && !isList(attribute);
    const connects = [
      () => ({ connect: some().map(placed), ...(isSingleFile && { disconnect: references(linked) }) }),
      () => ({ connect: some(), disconnect: isSingleFile ? references(linked) : removed() }),
    ];
    const empties = [null, [], { set: [] }, { set: null }, { connect: [] }, { connect: [], disconnect: [] }];
    if (isRisky()) return pick([() => pick(empties), () => ({ disconnect: removed() }), ...connects])();
    return pick(isMedia && isWhole ? fills : [...fills, ...connects])();
  }

  function component(uid, current) {
    const isKept = current !== undefined && current !== null && chance(0.6);
    const fields = fieldsOf(COMPONENTS[uid], isKept ? current : undefined, isKept ? 0.3 : 0.7, !isKept);
    return isKept ? { id: current.id, ...fields } : fields;
  }

  function components(attribute, current) {
    if (!attribute.repeatable && !attribute.components)
      return chance(0.1) ? null : component(attribute.component, current);
    const olds = listOf(current).filter(() => chance(0.7));
    const items = [...(chance(0.3) ? olds.reverse() : olds), ...Array(isRisky() ? 2 : olds.length ? 0 : below(2))];
    return items.map((old) => {
      const uid = attribute.component ?? old?.__component ?? pick(attribute.components);
      return { ...(attribute.components && { __component: uid }), ...component(uid, old) };
    });
  }

  function valueOf(key, attribute, current) {
    if (attribute.type === 'media' || attribute.type === 'relation') return link(attribute, current);
    if (attribute.component || attribute.components) return components(attribute, current);
    // Strapi itself wants a uid to be unique.
    if (key === 'slug') return `${isRisky() ? 'no' : 'ok'}-${below(2 ** 30)}`;
    return pick(VALUES[key][Number(isRisky())]);
  }

  function fieldsOf(attributes, current, odds, isNew) {
    const needed = ['title', 'label', 'cover', 'section', 'topic', 'venue'];
    const isComplex = ({ type }) => ['media', 'relation', 'component', 'dynamiczone'].includes(type);
    const sent = Object.entries(attributes).filter(([key, attribute]) =>
      chance(isNew && needed.includes(key) ? 0.96 : isComplex(attribute) ? Math.min(odds * 2, 0.5) : odds),
    );
    return Object.fromEntries(sent.map(([key, attribute]) => [key, valueOf(key, attribute, current?.[key])]));
  }

  return fieldsOf(ATTRIBUTES, stored, isWhole ? 0.2 : 0.08, isWhole);
}
