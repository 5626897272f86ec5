/** The data of a write. An update sends few fields, so that one rule often decides it. */
import { listOf } from '../schema';
import { ATTRIBUTES, LINE, STAGES } from './schema';

/** The first value of each suits nearly every rule. */
const VALUES = {
  title: ['Title', 'Other', '', null],
  summary: ['short', 'too long', 'longer still', null],
  sku: ['A1', 'a1', 'B2', '', null],
  path: ['one', 'two', 'three', null],
  licence: ['L1', 'L2', '', null],
  course: ['art', 'law', 'war', null],
  video: ['clip', 'film', null],
  audio: [null, 'song', ''],
  languages: [['en'], ['de', 'fr'], ['de'], ['EN'], null],
  revision: [1, 2, '2', 3, 4, null],
  guests: [1, 3, '4', 6, 9, 10, null],
  starts: ['2031-01-10', '2031-01-01', '2031-01-08', '2031-01-20', null],
  ends: ['2031-01-14', '2031-01-15', '2031-01-22', '2031-01-24', null],
  price: [null, 0, 5, '5', 7],
  stage: [...STAGES, 'review', null],
  priority: [1, '1', 2, 3, null],
  code: ['x', 'y', 'z', null],
  state: [...STAGES, 'review', null],
  discount: [0, 5, 10, null],
};

/** Several rules read each of these. */
const OFTEN_SENT = ['lines', 'room', 'guests', 'stage'];

/** `stored` is the row that the data is for, on one side. The choices made do not depend on the side. */
export function dataOf({ version, fixtures, writers }, side, { below, chance, pick }, stored, call) {
  const risk = stored ? 1 : pick([0.05, 0.05, 0.4]);
  const choose = (options) => (chance(risk) ? pick(options) : options[0]);
  // A clone's components are new ones, and the REST API of 5.20 refuses the id of a component.
  const sendsIds = call.action === 'update' && (call.channel !== 'rest' || version !== '5.20');

  /** The id of a row names one version, so it is sent only for the version that the write would link anyway. */
  function reference({ id, documentId, username }) {
    const isExact = side.drafts || username;
    const byId = [id, String(id), { id }];
    const forms = version === 4 ? byId : [documentId, { documentId }, ...(isExact ? byId : [])];
    return pick(
      version === '5.20' && call.channel === 'rest' ? forms.filter((form) => typeof form !== 'object') : forms,
    );
  }

  function targetOf(key) {
    if (key === 'owner') {
      const users = writers.flatMap(({ user }) => user ?? []);
      return chance(0.7) ? (call.writer.user ?? users[0]) : pick(users);
    }
    const locale = (side.localized && call.locale) || 'en';
    const isLinkable = (row) => (row.locale ?? locale) === locale && (version === 4 || !row.publishedAt);
    return choose(fixtures[key === 'room' ? 'room' : 'tag'].filter(isLinkable));
  }

  function link(key, current) {
    // Strapi refuses one row that is named in two ways.
    const some = () =>
      [...new Set([targetOf(key), ...(key === 'tags' && chance(0.5) ? [targetOf(key)] : [])])].map(reference);
    const linked = () => listOf(current).map(reference);
    const fills = [() => some()[0], some, () => ({ set: some() }), () => ({ connect: some() })];
    const others = [() => pick([null, [], { set: [] }]), () => ({ disconnect: linked().slice(0, 1) })];
    return pick(stored && chance(0.2) ? others : fills)();
  }

  function line(old) {
    const hasId = old && sendsIds && chance(0.7);
    const fields = Object.keys(LINE).flatMap((key) => {
      if (!old) return chance(0.8) ? [[key, chance(0.5) ? choose(VALUES[key]) : VALUES[key][0]]] : [];
      if (chance(0.3)) return [[key, pick(VALUES[key])]];
      return hasId && chance(0.5) ? [] : [[key, old[key]]];
    });
    return { ...(hasId && { id: old.id }), ...Object.fromEntries(fields) };
  }

  function valueOf(key, current) {
    if (key === 'extra') return chance(0.15) ? null : line(current);
    if (key !== 'lines') return VALUES[key] ? choose(VALUES[key]) : link(key, current);
    const olds = listOf(current).filter(() => chance(0.85));
    return [...(chance(0.3) ? olds.reverse() : olds), ...Array(olds.length > 0 ? below(2) : 2)].map(line);
  }

  /** A stored value as a client that has read it sends it back. */
  function sentBack(key, current, keepsIds) {
    if (VALUES[key]) return current;
    if (ATTRIBUTES[key].type === 'relation') return { connect: [], disconnect: [] };
    const items = listOf(current).map(({ id, ...fields }) => ({ ...(keepsIds && { id }), ...fields }));
    return key === 'lines' ? items : (items[0] ?? null);
  }

  const [sendsAll, keepsIds] = [chance(0.2), sendsIds && chance(0.6)];
  const odds = stored ? pick([0, 0.1, 0.1, 0.2, 0.3]) : 0.85;
  const data = {};
  for (const key of Object.keys(ATTRIBUTES)) {
    if (chance(odds * (OFTEN_SENT.includes(key) ? 2 : 1))) data[key] = valueOf(key, stored?.[key]);
    else if (stored && (sendsAll || chance(0.05))) data[key] = sentBack(key, stored[key], keepsIds);
  }
  return data;
}
