/**
 * Which fields a write must be refused for, by docs/enforce.md, "What is reported", and docs/strapi.md, "A content
 * type's routes". It is worked out from the twin's rows before and after the write.
 */
import { isDeepStrictEqual } from 'util';
import { failuresOf } from './rules';
import { ATTRIBUTES, COMPONENTS, listOf, SHARED } from './schema';
import { plainValue } from './stored';
import { replacedBy } from './transforms';

/** The rows in a locale. `edited` is the one that updates change, and `live` the published one beside it. */
export function versionsIn(app, type, rows, locale) {
  const mine = rows.filter((row) => app.version === 4 || !type.localized || row.locale === (locale ?? 'en'));
  if (app.version === 4 || !type.drafts) return { edited: mine[0] };
  return { edited: mine.find((row) => !row.publishedAt), live: mine.find((row) => row.publishedAt) };
}

/** What a write builds on: its row, or in a new locale the fields that all locales share. */
export function baseOf(app, side, { locale }) {
  const { edited } = versionsIn(app, side, side.rows, locale);
  return edited ?? (side.template && Object.fromEntries(SHARED.map((key) => [key, side.template[key]])));
}

const valueAt = (holder, path) => path.reduce((value, key) => value?.[key], holder);

/** Versions of an entry have components of their own, so those are paired by position. */
const atSamePosition = (items, index, others) =>
  items[index].__component === others[index]?.__component ? others[index] : undefined;

/** The component of `other` that stands where `row` has the one at `path`. */
function counterpart(row, other, path, pair) {
  if (path.length === 0 || !other) return other;
  const [key, ...rest] = path;
  const index = Array.isArray(row[key]) ? rest.shift() : 0;
  const items = listOf(row[key]);
  return counterpart(items[index], pair(items, index, listOf(other[key])), rest, pair);
}

/** Whether the `key` beside a failure is another in `row` than in `other`, or has no counterpart there. */
function differs({ uid, at }, key, row, other, pair, seen = (value) => value) {
  const [now, then] = [valueAt(row, at), counterpart(row, other, at, pair)];
  if (!then || !(key in then)) return true;
  const attribute = (COMPONENTS[uid] ?? ATTRIBUTES)[key];
  return !isDeepStrictEqual(seen(plainValue(attribute, now[key])), seen(plainValue(attribute, then[key])));
}

/**
 * A draft can link to any locale of a target by its row's id, and publishing links to the entry's own locale instead
 * (`getRelationTargetLocale` in @strapi/core, services/document-service/transform/relations/utils/i18n.js).
 */
const inAnyLocale = (value) => JSON.stringify(value).replace(/(?<=\d) (?:en|fr)"/g, '"');

const showsVenue = (row) => row?.kind === 'live';

/** Whether the row that a call builds on breaks a rule that holds for it as it is, draft or not. */
export function isInvalid(app, side, { locale }) {
  const { edited } = versionsIn(app, side, side.rows, locale);
  const holds = ({ rule, key }) =>
    (key !== 'venue' || showsVenue(edited)) &&
    !(edited.publishedAt === null && (rule.isRequired || rule.isForPublishing));
  return Boolean(edited) && failuresOf(app, side, edited).some(holds);
}

/** `before` is the twin as it was read before the call, and `after` as it is now. */
export function expectedFailures(app, { isRouted, ...call }, before, after) {
  const old = versionsIn(app, before, before.rows, call.locale);
  const now = versionsIn(app, after, after.rows, call.locale);
  const base = baseOf(app, before, call);
  const published = call.publishes && now.live;
  const replaced = published && call.action === 'update' && old.live;
  const isDraft = after.drafts && !(published || now.edited.publishedAt);
  const isNew = call.action === 'clone' || !old.edited;
  const isFirstPublished = after.drafts && !isDraft && !old.live && !old.edited?.publishedAt;
  // The Content Manager's Publish button is a save and then a publish. On Strapi 4, publishing again changes nothing.
  const isPublishCall = published && (call.action === 'publish' || call.channel === 'admin');
  const isWhole = isFirstPublished || isPublishCall || (isNew && !(isDraft && call.action === 'update'));

  const isSet = (failure, key) => differs(failure, key, now.edited, base, replacedBy);
  const isUnpublished = (failure, key) =>
    Boolean(replaced) &&
    (differs(failure, key, published, replaced, atSamePosition) ||
      differs(failure, key, now.edited, replaced, atSamePosition, inAnyLocale));
  const changes = (failure, key) => isSet(failure, key) || isUnpublished(failure, key);
  // The rules of a zone's item depend on its `__component`, which picks their case of `variants`.
  const changesCase = ({ at }) =>
    at[0] === 'zone' && Boolean(replaced) && !counterpart(published, replaced, at, atSamePosition);
  const dependsOnChange = (failure) =>
    failure.key === 'venue'
      ? !showsVenue(base) || (replaced && !showsVenue(replaced))
      : changesCase(failure) || (failure.rule.reads && changes(failure, failure.rule.reads));

  function underEnforce(failure, isInDraft, whole) {
    const { rule, key } = failure;
    if (isInDraft && (rule.isRequired || rule.isForPublishing)) return false;
    if (key === 'venue' && !showsVenue(now.edited)) return !rule.isRequired && isSet(failure, key);
    return whole || changes(failure, key) || dependsOnChange(failure);
  }

  function onRoute(failure, isInDraft) {
    const { rule, at, key, value } = failure;
    const holder = valueAt(call.data, at);
    // In a new locale, Strapi fills a shared field that is sent as `null` as if it were left out.
    const isFilled = !old.edited && base && at.length === 0 && SHARED.includes(key) && holder[key] === null;
    const isSent = holder?.[key] !== undefined && !isFilled;
    if (isInDraft && rule.isForPublishing) return false;
    if (key === 'venue' && !showsVenue(now.edited)) return !rule.isRequired && isSent;
    if (isSent || dependsOnChange(failure)) return true;
    if (rule.isForPublishing && (isNew || isFirstPublished || isUnpublished(failure, key))) return true;
    // Only the top level of an update is partial, and not even that if the update makes its row. Stored
    // text, blank or not, is a value that the request has not sent.
    return rule.isRequired && typeof value !== 'string' && (isNew || (at.length > 0 && Boolean(holder)));
  }

  const reported = (row, ...how) =>
    failuresOf(app, after, row).filter((failure) => (isRouted ? onRoute : underEnforce)(failure, ...how));
  const failures = reported(published || now.edited, isDraft, isWhole);
  // Publishing drops links to drafts, so the draft that is saved with it may break a rule that the published row keeps.
  const savesDraft = published && Object.keys(call.data ?? {}).length > 0;
  const ofDraft = savesDraft ? reported(now.edited, true, isWhole && !isPublishCall) : [];
  return [...failures, ...ofDraft];
}
