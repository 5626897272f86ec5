import { errorsOf, send } from '../lookups/suite';

export const CASES = (slug) => (index) =>
  [slug, slug.toUpperCase(), slug.replace(/^./, (c) => c.toUpperCase())][index % 3];

/** `written`, the failed rules such as `slug/available`, or a status. */
export async function outcomeOf(app, route, body) {
  const answer = await send(app, route, body);
  if (answer.status < 300) return 'written';
  if (answer.status !== 400) return answer.status;
  return errorsOf(answer)
    .map(({ field, validation }) => `${field}/${validation}`)
    .join();
}

export function tally(outcomes) {
  const counts = {};
  for (const outcome of outcomes) counts[outcome] = (counts[outcome] ?? 0) + 1;
  return counts;
}

/** Twenty writes at once, dealt out among the apps. Gives how many had each outcome. */
export const race = async (apps, write) =>
  tally(await Promise.all(Array.from({ length: 20 }, (_, index) => write(apps[index % apps.length], index))));
