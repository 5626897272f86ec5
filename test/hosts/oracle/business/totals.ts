/**
 * `max_count`, `max_sum` and `no_overlap` in plain code, by docs/rules.md, "Totals". Each counts within a room. A rule
 * has `fits(row, world)`, where `world` has the rows of the `others` and the entry's `own` rows before the write.
 */
import { ruleOf } from './rule';
import { uidOf } from '../schema';

const OPEN_STAGES = ['draft', 'review'];

/** A document counts once, with the largest amount among its versions. */
function sumOf(rows, amountOf) {
  const largest = new Map();
  for (const row of rows) {
    const document = row.documentId ?? row.id;
    largest.set(document, Math.max(largest.get(document) ?? 0, amountOf(row)));
  }
  return [...largest.values()].reduce((total, amount) => total + amount, 0);
}

/** `amountOf(other, row)` is what a row adds to the total that the written `row` is in, and `heldBy` what its own did. */
function total(key, start, { chance }, type, { amountOf, heldBy = amountOf, limitOf, reads, isPerLocale = true }) {
  const [hasWhere, isOfPublished] = [chance(0.3), Boolean(type.drafts) && chance(0.3)];
  const options = [
    ...(hasWhere ? OPEN_STAGES.map((stage) => `where=stage:${stage}`) : []),
    ...(isOfPublished ? ['published=true'] : []),
  ];
  const matches = ({ stage }) => !hasWhere || OPEN_STAGES.includes(stage);

  function fits(row, { others, own, previous, onlyPublishes }) {
    const counts = (other) =>
      matches(other) &&
      other.room?.name === row.room?.name &&
      (!isOfPublished || other.publishedAt) &&
      (!type.localized || !(isPerLocale || hasWhere) || other.locale === row.locale);
    const amount = matches(row) ? heldBy(row, row) : 0;
    const held = sumOf(own.filter(counts), (other) => heldBy(other, row));
    // A limit that goes blank, as when publishing drops the room, is lowered.
    const isLowered = previous && limitOf(previous) !== undefined && !(limitOf(row) >= limitOf(previous));
    if (amount === 0 || amount < held || (amount === held && !onlyPublishes && !isLowered)) return true;
    return sumOf(others.filter(counts), (other) => amountOf(other, row)) + amount <= limitOf(row);
  }

  const text = [start, uidOf(type.name), 'scope=room', ...options].join(',');
  return ruleOf(key, text, { fits, reads: ['room', ...reads, ...(hasWhere ? ['stage'] : [])] });
}

const hasSpan = ({ starts, ends }) => Boolean(starts || ends);
const startOf = ({ starts }) => starts ?? '0000';
const endOf = ({ ends }) => ends ?? '9999';

export const TOTALS = {
  max_count(dice, type) {
    const limit = dice.pick([2, 3]);
    return total('room', `max_count:${limit}`, dice, type, {
      amountOf: () => 1,
      limitOf: () => limit,
      reads: [],
      isPerLocale: false,
    });
  },
  max_sum(dice, type) {
    const limit = dice.pick([7, 'room.capacity']);
    const limitOf = ({ room }) => (limit === 7 ? limit : room?.capacity);
    return total('guests', `max_sum:${limit},guests`, dice, type, {
      amountOf: ({ guests }) => guests ?? 0,
      limitOf,
      reads: [],
    });
  },
  no_overlap: (dice, type) =>
    total('starts', 'no_overlap:starts,ends', dice, type, {
      amountOf: (other, row) => Number(hasSpan(other) && startOf(other) < endOf(row) && startOf(row) < endOf(other)),
      heldBy: (other, row) => Number(hasSpan(other) && startOf(other) <= startOf(row) && endOf(row) <= endOf(other)),
      limitOf: () => 1,
      reads: ['ends'],
    }),
};
