/** What each rule makes of one write, worked out from the twin's rows before and after it. */
import { isDeepStrictEqual } from 'util';
import { versionsIn } from '../expected';
import { listOf } from '../schema';
import { isBlank } from './rules';
import { ATTRIBUTES, SHARED } from './schema';
import { differs, plainLine } from './stored';

const topOf = (key) => key.split('.')[0];

const hasData = ({ data = {} }) => Object.keys(data).length > 0;

/** The values at a key such as `tags.*.active`. */
const valuesAt = (holder, key) =>
  key.split('.').reduce((held, part) => held.flatMap((one) => (part === '*' ? listOf(one) : [one?.[part]])), [holder]);

const meets = (condition, row, previous) =>
  condition.every(({ key, holds }) =>
    valuesAt({ ...row, _previous: previous }, key).every((value) => !isBlank(value) && holds(value)),
  );

/** An item is the stored one with its id. One that was sent without is new, unless it equals the one at its place. */
function earlierLine(line, index, lines = []) {
  const there = lines[index];
  const isLikeIt = there && isDeepStrictEqual(plainLine(line), plainLine(there));
  return lines.find(({ id }) => id === line.id) ?? (isLikeIt ? there : undefined);
}

/** The `field`, `value` and `previous` value of each place that a key names. */
function changesAt(key, row, base) {
  if (!key.startsWith('lines.'))
    return [{ field: key, value: valuesAt(row, key)[0], previous: valuesAt(base, key)[0] }];
  const inner = key.split('.').at(-1);
  return row.lines.map((line, index) => ({
    field: `lines.${index}.${inner}`,
    value: line[inner],
    previous: earlierLine(line, index, base?.lines)?.[inner],
  }));
}

/** The drafts of the other locales, or their only rows. */
const otherLocalesOf = (app, side, { locale = 'en', action }) =>
  app.version === 4 || !side.localized || action === 'clone'
    ? []
    : side.rows.filter((row) => row.locale !== locale && !(side.drafts && row.publishedAt));

/** What is known of a create, a clone, an update or a publish. docs/enforce.md, "What is reported", has the cases. */
function factsOf(app, call, before, after) {
  const old = call.action === 'clone' ? {} : versionsIn(app, before, before.rows, call.locale);
  const now = versionsIn(app, after, after.rows, call.locale);
  const others = otherLocalesOf(app, before, call);
  const sharedOf = (row) => row && Object.fromEntries(SHARED.map((key) => [key, row[key]]));
  // A new locale overwrites the fields that all locales share in the drafts of the others.
  const base = old.edited ?? sharedOf(others[0]);
  const liveElsewhere = sharedOf(before.rows.find((row) => row.publishedAt));

  const published = call.publishes && now.live;
  const isDraft = Boolean(after.drafts) && !(published || now.edited.publishedAt);
  const isFirstPublished = after.drafts && !isDraft && !old.live && !old.edited?.publishedAt;
  // The Content Manager's Publish button is a save and then a publish. On Strapi 4, publishing again changes nothing.
  const isPublishCall = published && (call.action === 'publish' || call.channel === 'admin');
  const changed = Object.keys(ATTRIBUTES).filter((key) => differs(now.edited, base, key));
  return {
    ...{ base, others, published, isDraft, previous: old.edited, draft: now.edited },
    changed,
    // One blank value in place of another is no change of the record.
    edited: changed.filter((key) => !isBlank(now.edited[key]) || !isBlank(base?.[key])),
    replaced: published && call.action === 'update' && old.live,
    live:
      app.version === 4 || !after.drafts
        ? (!after.drafts || old.edited?.publishedAt) && old.edited
        : (old.live ?? liveElsewhere),
    // Strapi 4 has no call for publishing, only an update that sends a date and nothing else.
    onlyPublishes: Boolean(app.version === 4 ? isFirstPublished && !hasData(call) : isPublishCall),
    isWhole: Boolean(!old.edited || isFirstPublished || isPublishCall),
  };
}

/** The rows that a rule is asked of. A draft links to other versions than the row that is published with it. */
function rowsFor(rule, call, { previous, draft, published, isDraft, isWhole, replaced, onlyPublishes }) {
  const rows = [{ row: published || draft, isDraft, isWhole, replaced, onlyPublishes }];
  if (!published || !hasData(call)) return rows;
  // The Publish button saves first.
  if (call.channel === 'admin') return [...rows, { row: draft, isDraft: true, isWhole: !previous }];
  // Links that publishing drops stay in the draft, so the rules of their field see them there.
  const key = topOf(rule.key);
  const dropsLinks = listOf(published[key]).length < listOf(draft[key]).length;
  return dropsLinks ? [...rows, { row: draft, isDraft: true, isWhole, replaced }] : rows;
}

/** The outcomes of one rule on one of the rows that the write leaves. There are none if the write does not answer for it. */
function judgeRule(rule, { row, isDraft, isWhole, replaced, onlyPublishes }, facts, world) {
  const { previous, draft, base, changed, edited, published, live } = facts;
  const { block, label, name } = rule;
  if (isDraft && (rule.isForPublishing || (rule.isRequired && rule.flag !== 'always'))) return [];

  const reads = [topOf(rule.key), ...rule.reads, ...(block?.condition ?? []).map(({ key }) => topOf(key))];
  const readsPrevious = reads.includes('_previous');
  const isUnpublished = (key) => replaced && (differs(published, replaced, key) || differs(draft, replaced, key));
  const isTouched = reads.some((key) => key !== '_previous' && (changed.includes(key) || isUnpublished(key)));

  let outcomes;
  if (rule.allows) {
    const changes = changesAt(rule.key, draft, base).map((change) => {
      // A draft answers only for what it changes.
      const isKept = isDraft && change.value === change.previous;
      const isPassed = rule.allows({ ...change, published: isKept ? undefined : live?.[rule.key] }, world.writer);
      return { ...change, isPassed };
    });
    outcomes = changes.filter(({ isPassed, value, previous }) => !isPassed || value !== (previous ?? null));
  } else {
    const isAnswered = readsPrevious
      ? !previous || edited.length > 0 || (rule.isRequired && (isWhole || isTouched))
      : rule.flag === 'on_change'
        ? changed.includes(rule.key)
        : isWhole || isTouched;
    const own = onlyPublishes ? [draft, ...world.own.filter(({ id }) => id !== draft.id)] : world.own;
    const isPassed = rule.fits
      ? rule.fits(row, { others: world.others, own, previous, onlyPublishes })
      : valuesAt(row, rule.key).every((value) => rule.holds(value, row, { previous }));
    outcomes = isAnswered ? [{ field: topOf(rule.key), isPassed }] : [];
  }

  if (block && meets(block.condition, row, previous) !== (block.word === 'if')) {
    return outcomes.filter(({ isPassed }) => !isPassed).map(() => ({ label: `when ${block.word}`, isPassed: true }));
  }
  return outcomes.flatMap(({ field, isPassed }) => [
    { label, isPassed, failure: `${field}:${name}` },
    ...(block && !isPassed ? [{ label: `when ${block.word}`, isPassed }] : []),
  ]);
}

const isOwn = (row, { user }) => Boolean(user) && row.owner?.id === user.id;

function judgeOwner({ isOwned }, writer, rows) {
  if (!isOwned || (writer.kind !== 'user' && writer.kind !== 'public') || rows.length === 0) return [];
  return [{ label: 'current_user', isPassed: rows.every((row) => isOwn(row, writer)), failure: 'owner:currentUser' }];
}

function judgeAllow({ allow }, action, rows) {
  const condition = allow[action];
  if (condition === undefined || rows.length === 0) return [];
  const isPassed = condition !== false && rows.every((row) => meets(condition, row));
  return [{ label: `allow ${action}`, isPassed, failure: ':allow' }];
}

const hasFailure = (outcomes) => outcomes.some(({ isPassed }) => !isPassed);

/** Gives `{ label, isPassed, failure }` for each rule that the write answers for. `failure` is `field:rule`. */
export function outcomesOf(app, validator, call, before, after) {
  const { action, writer } = call;
  if (action === 'unpublish' || action === 'delete') {
    const rows = listOf(versionsIn(app, before, before.rows, call.locale).edited);
    const ofOwner = judgeOwner(validator, writer, rows);
    return hasFailure(ofOwner) ? ofOwner : [...ofOwner, ...judgeAllow(validator, action, rows)];
  }

  const facts = factsOf(app, call, before, after);
  const { previous, draft, edited, others } = facts;
  const changesOthers = edited.some((key) => SHARED.includes(key));
  const ofOwner = judgeOwner(validator, writer, [...listOf(previous), ...(changesOthers || !previous ? others : [])]);
  if (hasFailure(ofOwner)) return ofOwner;

  const own = action === 'clone' ? [] : before.rows;
  const world = { writer, own, others: after.others };
  const judge = (rules) =>
    rules.flatMap((rule) => rowsFor(rule, call, facts).flatMap((one) => judgeRule(rule, one, facts, world)));
  const outcomes = judge(validator.rules.filter(({ fits }) => !fits));
  // A total is not worked out from a field that has failed its own rules.
  const hasFailed = (key) => outcomes.some(({ isPassed, failure }) => !isPassed && failure?.startsWith(`${key}:`));
  const totals = validator.rules.filter(({ fits, key, reads }) => fits && ![key, ...reads].some(hasFailed));

  const updated = [...(edited.length > 0 ? listOf(previous) : []), ...(changesOthers ? others : [])];
  return [
    ...judgeOwner(validator, writer, [draft]),
    ...judgeAllow(validator, 'update', updated),
    ...outcomes,
    ...judge(totals),
  ];
}
