/**
 * Report mode, held against two other types. It must answer and store as the unvalidated twin does, on every write, and
 * report what the same validator refuses on a third type.
 */
import { isDeepStrictEqual } from 'util';
import { takeEvents } from '../support/failures';
import { dice } from './dice';
import { exceptionForDifferences } from './exceptions';
import { apply, callOf, callOn, LONGEST_HISTORY, unchecked } from './history';
import { KINDS, REPORTING, uidOf, WITH_REPORTING } from './schema';
import { clear, differences } from './stored';
import { refusalOf, signatureOf, sortedSet } from './verdict';

const answerOf = ({ error }) => error && signatureOf(error);
const failuresIn = (events) => refusalOf({ details: { errors: events.flatMap(({ errors }) => errors) } });

/** Makes a call, and gives the side as it is afterwards, with the `events` that the call has caused. */
async function applyHeard(app, side, call) {
  const after = await apply(app, side, call);
  return { ...after, events: await takeEvents(app) };
}

function faultIn(twin, reporting, refusing) {
  const { events, name } = reporting;
  if (!isDeepStrictEqual(answerOf(twin), answerOf(reporting)))
    return { fault: 'It was answered otherwise', answers: [twin, reporting].map(answerOf) };
  const found = differences(twin, reporting);
  if (found.length > 0) return { fault: 'It has stored something else', found };
  if (events.length > 1 || events.some(({ outcome, uid }) => outcome !== 'reported' || uid !== uidOf(name)))
    return { fault: 'It has other events than one report', events };
  if (!refusing) return undefined;

  const isRefused = refusing.events.length > 0;
  if (refusing.events.length > 1) return { fault: 'It was refused twice', events: refusing.events };
  // An editor's answer also lists what Strapi itself refuses, and what a publish that Strapi never reached would fail.
  const refused = twin.error ? failuresIn(refusing.events) : refusalOf(refusing.error);
  const reported = failuresIn(events);
  const isSame = twin.error
    ? isRefused === reported.length > 0 && refused.every((one) => reported.includes(one))
    : isDeepStrictEqual(reported, sortedSet(refused)) && isRefused === refused.length > 0;
  return isSame ? undefined : { fault: 'It reports something else than is refused', reported, refused };
}

async function runHistory(app, seed, tally) {
  const random = dice(seed);
  const [kind, guarded] = [random.pick(Object.keys(KINDS)), random.chance(0.35) ? 'routed' : 'enforced'];
  let sides = [];
  for (const side of ['twin', REPORTING[guarded], guarded]) {
    const type = { ...WITH_REPORTING.find((one) => one.kind === kind && one.side === side), ids: [] };
    await clear(app, type);
    sides.push({ ...type, rows: [], others: app.fixtures[type.name] });
  }
  await takeEvents(app);

  for (let step = 1; step <= LONGEST_HISTORY; step++) {
    const [call, dataSeed] = [callOf(app, random, sides[0], guarded === 'routed'), random.below(2 ** 31)];
    const calls = sides.map((side) => callOn(app, side, call, dataSeed));
    const after = [];
    for (const [index, side] of sides.entries()) after.push(await applyHeard(app, side, calls[index]));
    const [twin, reporting, refusing] = after;

    const fault = faultIn(twin, reporting, refusing);
    // Where Strapi leaves the result open, two unvalidated types would differ as well.
    if (fault?.found && (await exceptionForDifferences(app, call, twin, fault.found))) return void tally.leftOut++;
    if (fault)
      return `SEED=${seed} on ${reporting.name}, write ${step}: ${JSON.stringify({ ...fault, call: calls[1] })}`;
    tally.writes++;
    if (refusing) tally[reporting.events.length > 0 ? 'reported' : 'passed']++;
    // A failed call may leave an entry whose id nobody was told.
    if (twin.error) return undefined;

    // The refusing type catches up. Once its transforms have stored other values, its verdicts are about another entry.
    const third = refusing?.error ? await apply(app, refusing, unchecked(calls[2])) : refusing;
    sides = third && differences(twin, third).length === 0 ? [twin, reporting, third] : [twin, reporting];
  }
  return undefined;
}

/** `tally` counts all writes, and as `reported` or `passed` those that the refusing type has judged too. */
export async function consultReports(app, first, writes) {
  const [tally, faults] = [{ writes: 0, reported: 0, passed: 0, leftOut: 0 }, []];
  for (let seed = first; tally.writes < writes && faults.length < 10; seed++) {
    const fault = await runHistory(app, seed, tally);
    if (fault) faults.push(fault);
  }
  return { tally, faults };
}
