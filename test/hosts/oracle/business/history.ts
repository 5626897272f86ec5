/** One entry's history: the same random writes, by changing writers, on a guarded content type and on its twin. */
import { write } from '../channels';
import { dice } from '../dice';
import { versionsIn } from '../expected';
import { clear } from '../stored';
import { isValidationError, refusalOf, sortedSet } from '../verdict';
import { dataOf } from './data';
import { outcomesOf } from './expected';
import { GUARDED, SHARED, TWINS } from './schema';
import { differences, read } from './stored';

const LONGEST_HISTORY = 10;

function actionOf({ pick }, { id, drafts }, { edited, isLive }, isLast) {
  if (id === undefined) return 'create';
  // An update is what adds a locale.
  if (!edited) return 'update';
  if (isLast) return 'delete';
  const ofDrafts = drafts
    ? ['publish', 'publish', ...(isLive ? ['unpublish', 'unpublish', 'unpublish', 'unpublish'] : [])]
    : [];
  return pick([...Array(8).fill('update'), 'clone', ...ofDrafts]);
}

function callOf(app, { pick, chance }, twin, { isOwned }, isLast) {
  const isFirst = twin.id === undefined;
  const hasLocale = twin.localized && (app.version !== 4 || isFirst);
  const locale = hasLocale ? pick([undefined, 'en', 'fr']) : undefined;
  const { edited, live } = versionsIn(app, twin, twin.rows, locale);
  const isLive = twin.drafts && (app.version === 4 ? edited?.publishedAt : live);
  const action = actionOf({ pick }, twin, { edited, isLive }, isLast);

  const isRestful = ['create', 'update', 'delete'].includes(action) || (app.version === 4 && action !== 'clone');
  const able = app.writers.filter(({ channel }) => isRestful || channel !== 'rest');
  const writer = pick(isOwned && isRestful && chance(0.5) ? able.filter(({ user }) => user) : able);
  const { channel } = writer;
  const publishes = twin.drafts
    ? action === 'publish' || (['create', 'update'].includes(action) && chance(0.45))
    : channel === 'rest';
  return { action, writer, channel, locale, publishes, inBulk: chance(0.4) };
}

const fieldOf = (failure) => failure.split(':')[0];

/** The call as one side gets it. Its data has that side's ids. */
function callOn(app, side, call, seed) {
  const { edited } = versionsIn(app, side, side.rows, call.locale);
  const hasData = ['create', 'update', 'clone'].includes(call.action);
  return { ...call, id: side.id, data: hasData ? dataOf(app, side, dice(seed), edited, call) : undefined };
}

/** Makes a call, and gives the side as it is afterwards, with the `error` if there was one. */
async function apply(app, side, call) {
  const { id = side.id, error } = await write({ ...app, ...call.writer.via }, side, call);
  return { ...side, ...(await read(app, { ...side, id })), id, error };
}

/** Makes one write on both sides. Gives a `fault`, or its `verdict`, its `outcomes` and the sides as they are afterwards. */
async function step(app, [twin, guarded], [twinCall, call]) {
  const twinAfter = await apply(app, twin, twinCall);
  let guardedAfter = await apply(app, guarded, call);
  const { error } = guardedAfter;
  // The data is made to suit Strapi. What the product does with the rest is tested by the oracle in the folder above.
  if (twinAfter.error) return { fault: 'Strapi refuses it on the twin', error: twinAfter.error.message };

  const outcomes = outcomesOf(app, app.validators[guarded.name], twinCall, twin, twinAfter);
  const expected = sortedSet(outcomes.flatMap(({ isPassed, failure }) => (!isPassed && failure) || []));
  const refusal = refusalOf(error);
  if (error && (refusal.length === 0 || !isValidationError(error, call))) {
    return { fault: 'Strapi takes it, but it failed', expected, error: `${error.name}: ${error.message}` };
  }
  // When the Publish button's save is refused, what publishing would add is listed with one error for each field.
  const isPreview = app.version !== 4 && call.channel === 'admin' && call.publishes && call.action !== 'publish';
  const isListed = (one) => refusal.some((other) => other === one || (isPreview && fieldOf(other) === fieldOf(one)));
  const missing = expected.filter((one) => !isListed(one));
  const surplus = refusal.filter((one) => !expected.includes(one));
  if (missing.length + surplus.length > 0) {
    return {
      fault: error ? 'It was refused for the wrong rules' : 'It breaks a rule, but was written',
      missing,
      surplus,
    };
  }

  if (error) {
    const found = differences(guarded, guardedAfter);
    if (found.length > 0) return { fault: 'It was refused, but has changed the entry', found };
    // The guarded type catches up with its twin, and the history goes on from there.
    guardedAfter = await apply(app, guarded, { ...call, isUnchecked: true });
  }
  const verdict = error ? 'refused' : 'accepted';
  const found = differences(twinAfter, guardedAfter);
  // On PostgreSQL, i18n may copy shared fields on one side alone (`otherLocales` in ../exceptions.ts). That ends the history.
  const isInOtherLocale = ([place]) =>
    SHARED.includes(place.split(' ').at(-1)) && !place.startsWith(call.locale ?? 'en');
  if (app.client === 'postgres' && found.length > 0 && found.every(isInOtherLocale)) return { verdict, outcomes };
  if (found.length > 0)
    return { fault: 'The two sides store something else', found, error: guardedAfter.error?.message };
  return { verdict, outcomes, sides: [twinAfter, guardedAfter] };
}

/** Gives the guarded `type`, and each of its `steps`: the `call` that it got, and the result. */
export async function runHistory(app, seed) {
  const random = dice(seed);
  const type = GUARDED[seed % GUARDED.length];
  let sides = [];
  for (const one of [TWINS.find(({ kind }) => kind === type.kind), type]) {
    await clear(app, one);
    sides.push({ ...one, ...(await read(app, one)) });
  }

  const steps = [];
  while (sides && steps.length < LONGEST_HISTORY) {
    const call = callOf(app, random, sides[0], app.validators[type.name], steps.length === LONGEST_HISTORY - 1);
    const dataSeed = random.below(2 ** 31);
    const calls = sides.map((side) => callOn(app, side, call, dataSeed));
    const { sides: after, ...result } = await step(app, sides, calls);
    steps.push({ call: calls[1], ...result });
    sides = after;
  }
  return { type, steps };
}
