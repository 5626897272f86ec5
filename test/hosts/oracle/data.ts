/** The data of a write, in every form that Strapi takes. Most of it is valid, so that entries get a history. */
import { ATTRIBUTES, COMPONENTS, holdsComponents, isColumn, isLink, isList, listOf, TARGETS } from './schema';
import { VALUES } from './values';

/** A new entry or component nearly always gets these, since rules ask for them. */
const NEEDED = ['title', 'label', 'cover', 'section', 'topic', 'venue', 'chapters', 'canonical'];

/** Other fields' rules read these. An update often sends them alone, and as often as not at a limit. */
const READ_BY_RULES = ['featured', 'starts', 'indexed'];

const MISSING = { id: 999_999, documentId: 'missing', publishedAt: null };

/**
 * `stored` is the row that the data is for, on one side, and is absent if the write makes one. The choices made do not
 * depend on the side. `risk` is the chance that a value is at or past a limit.
 */
export function dataOf({ version, client, fixtures }, side, { below, chance, pick }, stored, { channel, risk }) {
  const isRisky = () => chance(risk);
  // The REST API of 5.20 refuses the id of a component, so it is seldom sent there.
  const sendsIds = channel !== 'rest' || version !== '5.20' || chance(0.1);

  // Before 5.61, text that begins with a digit is taken for a row's id. On PostgreSQL that aborts the transaction, and
  // Strapi's check of a unique value then rejects unhandled, which ends the process, with or without this plugin.
  const asText = (documentId) =>
    client === 'postgres' && version !== '5.61' && /^\d/.test(documentId) ? { documentId } : documentId;

  function reference(row, isMedia) {
    const { id, documentId, locale, publishedAt } = row;
    const byId = [id, String(id), { id }];
    if (version === 4 || (isMedia && version === '5.20')) return pick(byId);
    const status = publishedAt ? 'published' : 'draft';
    const exact = isMedia
      ? []
      : [
          { documentId, locale: locale ?? undefined },
          { documentId, status },
        ];
    return pick([...byId, asText(documentId), asText(documentId), { documentId }, { id, documentId }, ...exact]);
  }

  function targetOf(attribute) {
    if (isRisky() && chance(0.03)) return MISSING;
    if (attribute.target === 'self') {
      const neighbour = fixtures[side.name];
      return pick(stored && (side.single || chance(0.6)) ? side.rows : neighbour);
    }
    const all = fixtures[attribute.target ?? 'media'];
    return pick(isRisky() ? all : all.filter(({ number }) => number < (isList(attribute) ? 2 : 1)));
  }

  function link(attribute, current) {
    const isMedia = attribute.type === 'media';
    const row = () => targetOf(attribute);
    const references = (chosen) => chosen.map((one) => reference(one, isMedia));
    const some = () => references(Array.from({ length: isList(attribute) && isRisky() ? 2 + below(2) : 1 }, row));
    const linked = listOf(current);
    // An entry without drafts links to both versions of one target, and Strapi reads only one of those back.
    const hasBoth = version !== 4 && !side.drafts && !isList(attribute) && TARGETS[attribute.target]?.drafts;
    const wholly = (chosen) => chosen.map(({ documentId, locale }) => ({ documentId, locale: locale ?? undefined }));
    const removed = () => (hasBoth ? wholly : references)(chance(0.8) ? linked.slice(below(2)) : [row()]);
    const placed = (item) =>
      typeof item === 'object' && chance(0.3) ? { ...item, position: pick([{ start: true }, { end: true }]) } : item;

    // Outside `connect`, Strapi 5's REST API refuses an object with `status`, and 5.20's any object. That is kept rare.
    const isPlain = channel === 'rest' && version !== 4 && chance(version === '5.20' ? 0.9 : 0.6);
    const plainly = (item) => (isPlain && typeof item === 'object' ? (item.id ?? asText(item.documentId)) : item);
    const whole = () => some().map(plainly);
    const fills = [() => whole()[0], whole, () => ({ set: version === '5.20' ? whole() : some() })];
    // Strapi adds a file to a field for one file and keeps both, so there the old one goes first.
    const isSingleFile = isMedia && !isList(attribute);
    const connects = [
      () => ({ connect: some().map(placed), ...(isSingleFile && { disconnect: references(linked) }) }),
      () => ({ connect: some(), disconnect: isSingleFile ? references(linked) : removed() }),
    ];
    const empties = [null, [], { set: [] }, { set: null }, { connect: [] }, { connect: [], disconnect: [] }];
    if (isRisky()) return pick([() => pick(empties), () => ({ disconnect: removed() }), ...connects])();
    return pick(isMedia && !stored ? fills : [...fills, ...connects])();
  }

  function component(uid, current) {
    const isKept = Boolean(current) && sendsIds && chance(0.6);
    const fields = fieldsOf(COMPONENTS[uid], isKept ? current : undefined, isKept ? 0.3 : 0.7);
    return isKept ? { id: current.id, ...fields } : fields;
  }

  function components(attribute, current) {
    if (!isList(attribute)) return chance(0.1) ? null : component(attribute.component, current);
    const olds = listOf(current).filter(() => chance(0.7));
    const items = [...(chance(0.3) ? olds.reverse() : olds), ...Array(isRisky() ? 2 : olds.length ? 0 : below(2))];
    return items.map((old) => {
      const uid = attribute.component ?? old?.__component ?? pick(attribute.components);
      return { ...(attribute.components && { __component: uid }), ...component(uid, old) };
    });
  }

  /** A stored value as a client that has read it sends it back. Not all clients keep the ids of components. */
  function sentBack(attribute, current, keepsIds = sendsIds && chance(0.7)) {
    if (isColumn(attribute)) return current;
    if (attribute.type === 'relation' && keepsIds && chance(0.5)) return { connect: [], disconnect: [] };
    const items = listOf(current).map((item) => {
      if (isLink(attribute)) return item.id;
      const { id, __component } = item;
      const attributes = Object.entries(COMPONENTS[attribute.component ?? __component]);
      const fields = attributes.map(([key, inner]) => [key, sentBack(inner, item[key], keepsIds)]);
      return { ...(keepsIds && { id }), ...(attribute.components && { __component }), ...Object.fromEntries(fields) };
    });
    return isList(attribute) ? items : (items[0] ?? null);
  }

  function valueOf(key, attribute, current) {
    if (isLink(attribute)) return link(attribute, current);
    if (holdsComponents(attribute)) return components(attribute, current);
    // Strapi itself wants a uid to be unique.
    if (key === 'slug') return `${isRisky() ? 'no' : 'ok'}-${below(2 ** 30)}`;
    return pick(VALUES[key][Number(isRisky())]);
  }

  function fieldsOf(attributes, current, odds, oddsOfSendingBack = 0.1) {
    const fields = {};
    for (const [key, attribute] of Object.entries(attributes)) {
      const hasNoTarget = attribute.target === 'self' && side.single && !stored;
      const usual = isColumn(attribute) ? odds : Math.min(odds * 1.5, 0.5);
      if (!hasNoTarget && chance(!current && NEEDED.includes(key) ? 0.98 - risk / 2 : usual)) {
        fields[key] = valueOf(key, attribute, current?.[key]);
      } else if (current && READ_BY_RULES.includes(key) && chance(0.12)) {
        fields[key] = pick(VALUES[key][below(2)]);
      } else if (current && chance(oddsOfSendingBack)) {
        fields[key] = sentBack(attribute, current[key]);
      }
    }
    return fields;
  }

  // The admin panel sends every field with every save.
  return fieldsOf(ATTRIBUTES, stored, stored ? 0.08 : 0.2 + risk / 2, chance(0.15) ? 1 : 0.06);
}
