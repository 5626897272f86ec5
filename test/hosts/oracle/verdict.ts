/** Holds the guarded type's answer to one write against the twin's. */
import { isDeepStrictEqual } from 'util';
import { write } from './channels';
import { baseOf, expectedFailures } from './expected';
import { ATTRIBUTES, isColumn } from './schema';
import { read } from './stored';

export const sortedSet = (items) => [...new Set(items)].sort();
const topKeyOf = (field) => field.split('.')[0];

/** The failures in one of the product's refusals, as `field:rule`. Strapi's own errors name no rule. */
export const refusalOf = (error) =>
  sortedSet(
    (error?.details?.errors ?? []).flatMap(({ field, validation }) => (validation ? `${field}:${validation}` : [])),
  );

const fieldsBlamedBy = (error) => (error.details?.errors ?? []).map(({ path }) => path.join('.'));

const columnsBlamedBy = (error) =>
  fieldsBlamedBy(error).filter((key) => key in ATTRIBUTES && isColumn(ATTRIBUTES[key]));

/** An error without what differs between the sides in any case: the type's name, and ids. */
export const signatureOf = ({ name, status, message }) => ({
  name,
  status,
  message: message.replace(/twin|enforced|routed|reported|watched|\b[a-z0-9]{24}\b|\b\d+\b/g, '#'),
});

export const isValidationError = ({ name, status }, { channel }) =>
  name === 'ValidationError' && (channel === 'service' || status === 400);

/** Strapi has taken the write on the twin, which `after` shows. */
export function judgeStored(app, call, before, after, error) {
  const expected = sortedSet(
    expectedFailures(app, call, before, after).map(({ field, rule }) => `${field}:${rule.name}`),
  );
  const refusal = refusalOf(error);
  if (error && (refusal.length === 0 || !isValidationError(error, call))) {
    return { fault: 'Strapi takes it, but it failed', expected, error: signatureOf(error) };
  }
  if (isDeepStrictEqual(refusal, expected)) return { verdict: error ? 'refused' : 'accepted' };
  const missing = expected.filter((one) => !refusal.includes(one));
  const surplus = refusal.filter((one) => !expected.includes(one));
  return { fault: error ? 'It was refused for the wrong fields' : 'It is invalid, but was written', missing, surplus };
}

/**
 * Makes the call on the twin without what Strapi refuses: the `columns` that its error names are emptied, and the
 * `omitted` links or components are not sent. Gives the entry's id as well, or nothing if Strapi takes no such write.
 */
async function writeTheRest(app, twin, call, columns) {
  const data = { ...call.data, ...Object.fromEntries(columns.map((key) => [key, null])) };
  const carrier = call.action === 'publish' ? { ...call, action: 'update', channel: 'service' } : call;
  // An error about a link does not say which.
  const suspects = Object.keys(data).filter((key) => !isColumn(ATTRIBUTES[key]));
  for (const omitted of [...(columns.length > 0 ? [[]] : []), ...suspects.map((key) => [key]), suspects]) {
    const rest = Object.fromEntries(Object.entries(data).filter(([key]) => !omitted.includes(key)));
    const { id, error } = await write(app, twin, { ...carrier, data: rest });
    if (id) return { id, columns, omitted };
    // Strapi checks links and columns in separate rounds, so more columns may come to light.
    const more = columnsBlamedBy(error).filter((key) => !columns.includes(key));
    if (more.length > 0) return writeTheRest(app, twin, call, [...columns, ...more]);
  }
  return undefined;
}

/**
 * Strapi has refused the write on the twin. The guarded type must give that very error, or the product's refusal if
 * rules are broken as well. To learn that, the rest of the data is written to the twin, which ends its history.
 */
export async function judgeUnstored(app, call, twin, twinError, error) {
  const theirs = signatureOf(twinError);
  if (!error) return { fault: 'Strapi refuses it, but it was written', twinError: theirs };
  if (refusalOf(error).length === 0 || !isValidationError(error, call)) {
    if (isDeepStrictEqual(signatureOf(error), theirs)) return { verdict: 'refusedByStrapi' };
    return { fault: "The error is not Strapi's", error: signatureOf(error), twinError: theirs };
  }

  const rest = await writeTheRest(app, twin, call, columnsBlamedBy(twinError));
  if (!rest) return { exception: 'nothingToStore', twinError: theirs, refusal: refusalOf(error) };
  const after = { ...twin, ...(await read(app, { ...twin, ids: [...twin.ids, rest.id] })) };
  // A column that Strapi refuses is judged as it was sent, or as the draft has it. What a link would have held cannot be known.
  const refusedRow = { ...baseOf(app, twin, call), ...call.data };
  for (const row of after.rows) for (const key of rest.columns) row[key] = refusedRow[key];
  const isKnown = (field) => !rest.omitted.includes(topKeyOf(field));

  const broken = expectedFailures(app, call, twin, after).map(({ field }) => field);
  // For an editor, Strapi's own field errors join the product's, in the product's words (docs/admin.md).
  const joined = call.channel === 'admin' ? [...rest.columns, ...fieldsBlamedBy(twinError)] : [];
  const refused = sortedSet(error.details.errors.map(({ field }) => field));
  const missing = sortedSet(broken).filter((field) => isKnown(field) && !refused.includes(field));
  const isAllowed = (field) => broken.includes(field) || joined.includes(field);
  const surplus = refused.filter((field) => isKnown(field) && !isAllowed(field));
  if (missing.length + surplus.length > 0) {
    return { fault: 'Strapi refuses it, and it was refused for the wrong fields', missing, surplus, twinError: theirs };
  }
  const isFounded = refused.some((field) => isKnown(field) || joined.includes(field));
  return isFounded
    ? { verdict: 'refusedByBoth' }
    : { exception: 'unstorableLink', twinError: theirs, refusal: refusalOf(error) };
}
