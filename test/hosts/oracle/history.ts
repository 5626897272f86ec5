/** One entry's history: the same random writes on a guarded content type and on its unvalidated twin. */
import { write } from './channels';
import { dataOf } from './data';
import { dice } from './dice';
import { exceptionForDifferences, exceptionForRefusal } from './exceptions';
import { baseOf, isInvalid, versionsIn } from './expected';
import { KINDS, TYPES } from './schema';
import { clear, differences, read } from './stored';
import { cleaned } from './transforms';
import { judgeStored, judgeUnstored } from './verdict';

export const LONGEST_HISTORY = 8;

export function callOf(app, { pick, chance }, twin, isRouted) {
  const { drafts, localized, single } = twin;
  const isFirst = twin.ids.length === 0;
  const locale = localized && (app.version !== 4 || isFirst) ? pick([undefined, 'en', 'fr']) : undefined;
  const hasRow = Boolean(versionsIn(app, twin, twin.rows, locale).edited);
  const others = hasRow && !isRouted ? [...(drafts ? ['publish'] : []), ...(single ? [] : ['clone'])] : [];
  const action = isFirst ? 'create' : pick(['update', 'update', 'update', 'update', ...others]);
  const channels = ['service', 'admin', ...(['create', 'update'].includes(action) ? ['rest'] : [])];
  // This is how an entry comes to be invalid: it is older than its rules, or was imported.
  const isUnchecked = chance(isFirst ? 0.35 : 0.03);
  const channel = isUnchecked ? 'service' : isRouted ? 'rest' : pick(channels);
  const publishes = drafts ? action === 'publish' || (action !== 'clone' && chance(0.5)) : channel === 'rest';
  return { action, channel, locale, publishes, isRouted, isUnchecked, risk: isUnchecked ? 0.3 : hasRow ? 0.2 : 0.025 };
}

/** The call as one side gets it. Its data has that side's ids. */
export function callOn(app, side, call, seed) {
  const { edited } = versionsIn(app, side, side.rows, call.locale);
  const data = call.action === 'publish' ? undefined : dataOf(app, side, dice(seed), edited, call);
  return { ...call, id: side.ids.at(-1), data };
}

const transformed = (app, side, call) => ({ ...call, data: cleaned(call, baseOf(app, side, call)) });

/** `withoutValidation` does not lift a route's validator, so such a call goes to the service behind the route. */
export const unchecked = (call) => ({ ...call, isUnchecked: true, channel: call.isRouted ? 'service' : call.channel });

/** Makes a call, and gives the side as it is afterwards, with the `error` if there was one. */
export async function apply(app, side, call) {
  const { id, error } = await write(app, side, call);
  const ids = id === undefined || side.ids.includes(id) ? side.ids : [...side.ids, id];
  return { ...side, ...(await read(app, { ...side, ids })), ids, error };
}

async function compareRows(app, call, twin, guarded) {
  const found = differences(twin, guarded);
  if (found.length === 0) return {};
  const exception = await exceptionForDifferences(app, call, twin, found);
  return exception ? { exception, found } : { fault: 'The twin and the guarded type store something else', found };
}

/**
 * Makes one write on both sides. Gives its `verdict`, an `exception` or a `fault`, and the sides as they are afterwards
 * unless they have parted.
 */
async function step(app, [twin, guarded], [twinCall, call]) {
  const twinAfter = await apply(app, twin, call.isUnchecked ? twinCall : transformed(app, twin, twinCall));
  let guardedAfter = await apply(app, guarded, call);
  const { error } = guardedAfter;

  let result;
  if (twinAfter.error) {
    result = await judgeUnstored(app, transformed(app, twin, twinCall), twin, twinAfter.error, error);
  } else if (call.isUnchecked) {
    result = error ? { fault: 'It failed inside withoutValidation', error: error.message } : { verdict: 'unchecked' };
  } else {
    result = judgeStored(app, twinCall, twin, twinAfter, error);
    const exception = result.fault && (await exceptionForRefusal(app, twinCall, twinAfter, result));
    if (exception) result = { exception };
  }
  if (!result.verdict) return result;

  if (result.verdict === 'refused' || result.verdict === 'refusedByBoth') {
    const found = differences(guarded, guardedAfter);
    if (found.length > 0) return { fault: 'It was refused, but has changed the entry', found };
    if (result.verdict === 'refusedByBoth') return result;
    // The guarded type catches up with its twin, and the history goes on from an invalid entry.
    guardedAfter = await apply(app, guarded, unchecked(transformed(app, guarded, call)));
  }
  const parting = await compareRows(app, call, twinAfter, guardedAfter);
  return parting.fault || parting.exception ? parting : { ...result, sides: [twinAfter, guardedAfter] };
}

/** Gives the result of each write, the way in which the history ended, and the calls that the guarded type got. */
export async function runHistory(app, seed) {
  const random = dice(seed);
  const kind = random.pick(Object.keys(KINDS));
  const isRouted = random.chance(0.35);
  let sides = [];
  for (const side of ['twin', isRouted ? 'routed' : 'enforced']) {
    const type = { ...TYPES.find((one) => one.kind === kind && one.side === side), ids: [] };
    await clear(app, type);
    sides.push({ ...type, rows: [], others: app.fixtures[type.name] });
  }

  const history = { seed, type: sides[1].name, calls: [], results: [] };
  while (history.calls.length < LONGEST_HISTORY) {
    const [call, dataSeed] = [callOf(app, random, sides[0], isRouted), random.below(2 ** 31)];
    const calls = sides.map((side) => callOn(app, side, call, dataSeed));
    const { sides: after, ...result } = await step(app, sides, calls);
    history.calls.push(calls[1]);
    history.results.push({ ...result, wasInvalid: isInvalid(app, sides[0], call) });
    if (!after) return { ...history, end: result.fault ? 'fault' : (result.exception ?? result.verdict) };
    sides = after;
  }
  return { ...history, end: 'complete' };
}
