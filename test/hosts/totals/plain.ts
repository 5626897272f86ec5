/** What a tally comes to, in plain code. Amounts are whole cents here, and the ends of a span whole hours. */

export const hour = (at) => (at === null ? null : new Date(Date.UTC(2030, 0, 1, at)).toISOString());

const lower = (value) => (typeof value === 'string' ? value.toLowerCase() : value);

/** Rows with the same `key` are the versions of one record. */
export function plainTally(rows, { scope, where, ignoreCase, published, except, sum, span }) {
  const spelt = ignoreCase ? lower : (value) => value;
  const inScope = rows.filter(
    (row) =>
      Object.entries(scope).every(([name, value]) => spelt(row[name]) === spelt(value)) &&
      Object.entries(where).every(([name, values]) => values.includes(row[name])) &&
      (!published || row.isPublished) &&
      (!span || row.starts !== null || row.ends !== null),
  );
  const [from, to] = [(one) => one.starts ?? -Infinity, (one) => one.ends ?? Infinity];
  const meets = (row) => !span || (from(row) < to(span) && to(row) > from(span));
  const covers = (row) => !span || (from(row) <= from(span) && to(row) >= to(span));
  function total(counted) {
    const largest = new Map();
    for (const row of counted)
      largest.set(row.key, Math.max(largest.get(row.key) ?? -Infinity, sum ? (row[sum] ?? 0) : 1));
    return [...largest.values()].reduce((all, one) => all + one, 0) / (sum === 'price' ? 100 : 1);
  }
  return {
    others: total(inScope.filter((row) => row.key !== except?.id && meets(row))),
    own: total(inScope.filter((row) => row.key === except?.id && covers(row))),
  };
}

function randomSpan({ below, chance }) {
  const starts = below(20);
  return { starts: chance(0.1) ? null : starts, ends: chance(0.1) ? null : starts + 1 + below(4) };
}

export const randomBooking = (dice, rooms) => ({
  room: dice.pick([...rooms, null]),
  stage: dice.pick(['held', 'paid', 'off', null]),
  guests: dice.pick([null, -1, 1, 2, 3, 5]),
  price: dice.pick([null, 10, 20, 70, 1999, 123456789]),
  ...randomSpan(dice),
});

export function randomTally(dice, rooms, keys) {
  const { pick, chance } = dice;
  const span = randomSpan(dice);
  return {
    scope: chance(0.8) ? { room: pick([...rooms, null]) } : {},
    where: pick([{}, { stage: ['paid'] }, { stage: ['held', 'paid'] }, { stage: [null, 'off'] }]),
    ignoreCase: false,
    anyLocale: false,
    published: chance(0.3),
    except: chance(0.7) ? { id: pick(keys) } : undefined,
    ...pick([
      {},
      { sum: 'guests' },
      { sum: 'price' },
      { span: { ...span, starts: span.starts ?? (span.ends ? null : 3) } },
    ]),
  };
}

export const asStored = ({ price, starts, ends, ...row }) => ({
  ...row,
  price: price === null ? null : price / 100,
  starts: hour(starts),
  ends: hour(ends),
});

export const asAsked = ({ span, ...tally }) => ({
  ...tally,
  span: span && { columns: ['starts', 'ends'], starts: hour(span.starts), ends: hour(span.ends) },
});

/** Each answer beside its question, so that a failure shows both. */
export function expectPlainAnswers(rows, tallies, answers) {
  const found = answers.map(({ others, own }, at) => [tallies[at], { others: Number(others), own: Number(own) }]);
  expect(found).toEqual(tallies.map((tally) => [tally, plainTally(rows, tally)]));
}
