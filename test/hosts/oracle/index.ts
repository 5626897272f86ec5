/**
 * Strapi is the oracle. Each write is made on a guarded content type and on its unvalidated twin. For an entry that was
 * valid, the guarded write must be accepted exactly when what the twin stored is valid, and both must store the same.
 */
import { isDeepStrictEqual } from 'util';
import { KINDS, uidOf } from './app';
import { write } from './channels';
import { dataOf, dice } from './data';
import { linksTwoLocales, refusesMergedFile } from './exceptions';
import { comparable, plainJudge, readRows } from './stored';

const LONGEST_HISTORY = 8;

const outcomeOf = (promise) =>
  promise.then(
    (id) => ({ id }),
    (error) => ({ error }),
  );

function callOf({ pick, chance }, { drafts, localized, single }, isRouted, isFirst, version) {
  const actions = [
    'update',
    'update',
    'update',
    'update',
    ...(drafts ? ['publish'] : []),
    ...(single ? [] : ['clone']),
  ];
  const action = isFirst ? 'create' : isRouted ? 'update' : pick(actions);
  const channel = isRouted
    ? 'rest'
    : pick(['service', 'admin', ...(['create', 'update'].includes(action) ? ['rest'] : [])]);
  const locale = localized && (version !== 4 || isFirst) ? pick([undefined, 'en', 'fr']) : undefined;
  const publishes = drafts ? action === 'publish' || (action !== 'clone' && chance(0.5)) : channel === 'rest';
  return { action, channel, locale, publishes };
}

/** Writes to one entry until a write is refused. Counts in `tally`, and gives a disagreement if it finds one. */
async function history(app, judge, seed, tally) {
  const random = dice(seed);
  const kind = random.pick(Object.keys(KINDS));
  const traits = KINDS[kind];
  const isRouted = random.chance(0.35);
  const sides = ['twin', isRouted ? 'routed' : 'enforced'].map((side) => ({
    ...traits,
    name: `${kind}-${side}`,
    rows: [],
  }));
  const [twin, guarded] = sides;
  for (const { name } of traits.single ? sides : []) {
    await app.run((strapi, uid) => strapi.db.query(uid).deleteMany({}), uidOf(name));
  }

  const hasVersions = traits.drafts && app.version !== 4;
  const rowsIn = (rows, locale) =>
    rows.filter((row) => app.version === 4 || !traits.localized || row.locale === (locale ?? 'en'));
  // A route asks for required fields even in a draft.
  const failuresOf = (rows, drops) =>
    rows.flatMap((row) => judge(row, !isRouted && traits.drafts && !row.publishedAt, drops));

  const calls = [];
  while (calls.length < LONGEST_HISTORY) {
    const call = callOf(random, traits, isRouted, calls.length === 0, app.version);
    const before = rowsIn(twin.rows, call.locale);
    const dataSeed = random.below(2 ** 31);
    if (before.length === 0 && ['publish', 'clone'].includes(call.action)) continue;

    // A route does not answer for what it is not sent, such as a stored link that publishing will drop.
    const isDropped = ({ documentId, locale }) => {
      const wanted = locale && traits.localized ? (call.locale ?? 'en') : locale;
      const isTarget = (row) => row.documentId === documentId && row.locale === wanted;
      return [...app.rows.section, ...app.rows.topic].some((row) => isTarget(row) && !row.isLive);
    };
    const drops = isRouted && hasVersions && call.publishes ? isDropped : undefined;
    if (failuresOf(before.length > 0 ? before : twin.rows, drops).length > 0) return undefined;

    for (const side of sides) {
      const draft = rowsIn(side.rows, call.locale).find((row) => !hasVersions || !row.publishedAt);
      const data = call.action === 'publish' ? undefined : dataOf(app, traits, dice(dataSeed), draft, !draft);
      if (side === guarded) calls.push({ ...call, data });
      side.outcome = await outcomeOf(write(app, side, { ...call, id: side.id, data }));
      if (side.outcome.error) continue;
      side.id = side.outcome.id;
      side.rows = await readRows(app, uidOf(side.name), app.version === 4 ? { id: side.id } : { documentId: side.id });
    }

    const { error } = guarded.outcome;
    const refusal = error?.details?.errors?.flatMap(({ field, validation }) =>
      validation ? `${field}:${validation}` : [],
    );
    const disagreement = (what, more) => ({
      what,
      seed,
      type: guarded.name,
      calls,
      refusal,
      error: error?.message,
      ...more,
    });
    tally.writes++;
    if (twin.outcome.error) {
      tally.refusedByStrapi++;
      return error ? undefined : disagreement('Strapi refuses it, but it was written');
    }

    const written = rowsIn(twin.rows, call.locale).filter((row) => !hasVersions || call.publishes || !row.publishedAt);
    const failures = failuresOf(written);
    const stored = comparable(twin.rows);
    if (failures.length > 0) {
      tally.refused++;
      return refusal?.length > 0 ? undefined : disagreement('It is invalid, but was not refused', { failures, stored });
    }
    const isMerged = app.version === 5 && refusesMergedFile(app, calls.at(-1), refusal);
    const isSectionOpen = await linksTwoLocales(app, uidOf(twin.name), twin.rows);
    tally[isMerged || isSectionOpen ? 'leftOut' : 'accepted']++;
    if (isMerged || (isSectionOpen && refusal?.join() === 'section:required')) return undefined;
    if (error) return disagreement('It is valid, but was refused', { stored });
    const settled = (row) => (isSectionOpen ? { ...row, section: row.section && { name: row.section.name } } : row);
    const [ours, theirs] = [guarded, twin].map(({ rows }) => comparable(rowsIn(rows, call.locale).map(settled)));
    if (!isDeepStrictEqual(ours, theirs)) return disagreement('The two differ', { stored: theirs, guarded: ours });
    // Whether Strapi copies shared fields to the other locales depends on the order in which PostgreSQL gives rows.
    if (isSectionOpen || !isDeepStrictEqual(comparable(guarded.rows), stored)) return undefined;
  }
  return undefined;
}

/** `WRITES=…` sets the number of writes, and `SEED=…` the first history's. */
export async function consult(app, writes) {
  const judge = plainJudge(app.version);
  const tally = { writes: 0, accepted: 0, refused: 0, refusedByStrapi: 0, leftOut: 0 };
  const disagreements = [];
  let seed = Number(process.env.SEED ?? 20261221);
  while (tally.writes < Number(process.env.WRITES ?? writes) && disagreements.length < 10) {
    const found = await history(app, judge, seed++, tally);
    if (found) disagreements.push(JSON.stringify(found));
  }
  if (process.env.WRITES) console.info(tally);
  return { tally, disagreements };
}
