/** Asks the playground before each of the oracle's writes that it can try, and holds its answer against the real one. */
import { UNCHECKED } from './app';
import { TYPES, uidOf } from './schema';

const GUARDED = TYPES.filter(({ side }) => side !== 'twin');

const validatorOf = ({ name }) => `api.author.config.validators.${name}`;

/** A write through REST, as a trial of its route or of the enforced validator. */
function trialOfRequest(method, address, { data }) {
  const { pathname, searchParams } = new URL(address, 'http://127.0.0.1');
  const [, , segment, documentId] = pathname.split('/');
  const type = GUARDED.find(({ name, single }) => segment === (single ? name : `${name}s`));
  if (!type) return undefined;
  const route = `${method} /api/${segment}${documentId ? '/:id' : ''}`;
  const target = type.side === 'routed' ? route : uidOf(type.name);
  return { type, trial: { target, documentId, body: data, ...Object.fromEntries(searchParams) } };
}

function trialOfCall(isUnchecked, uid, action, [{ documentId, data, locale, status }]) {
  const type = GUARDED.find(({ name, side }) => side === 'enforced' && uid === uidOf(name));
  if (!type || isUnchecked || !['create', 'update'].includes(action)) return undefined;
  return { type, trial: { documentId: action === 'update' ? documentId : undefined, body: data, locale, status } };
}

/** Strapi's own errors name no rule. The playground says on screen that it leaves those out. */
const failuresIn = (errors = []) =>
  errors.flatMap(({ field, validation, message }) => (validation ? `${field}:${validation} ${message}` : []));

/**
 * Strapi's controller refuses a key that it does not know before it calls the service, so `enforce` is never asked
 * (`validateInput` in @strapi/core, core-api/controller/collection-type.js and single-type.js).
 */
const isStoppedByController = (error) => /^Invalid key /.test(error?.message);

/** Gives an app that makes the same calls, and notes in `tally` and `faults` how the playground has foreseen them. */
export function withPlayground(app) {
  const [tally, faults] = [{}, []];

  async function compared({ type, trial }, write) {
    const validator = validatorOf(type);
    // REST finds a single type's entry by itself. On screen it is picked.
    if (type.single && type.side === 'enforced' && !trial.documentId && trial.target) {
      const [entry] = await app.admin('GET', `/validator/playground/entries?validator=${validator}`);
      trial = { ...trial, documentId: entry?.documentId };
    }
    const asked = app.admin('POST', '/validator/playground', { validator, ...trial });
    // The oracle would take an error of ours for one of the write.
    const { result, skipped = [], withoutEntry } = await asked.catch(({ message }) => ({ result: { message } }));
    const foreseen = failuresIn(result.errors);
    const note = (error) => {
      if (type.side === 'enforced' && isStoppedByController(error)) return;
      const real = failuresIn(error?.details?.errors);
      const kind = `${type.side} ${real.length > 0 ? 'refused' : 'passed'}${trial.documentId ? ' update' : ''}`;
      tally[kind] = (tally[kind] ?? 0) + 1;
      if (
        foreseen.join('\n') !== real.join('\n') ||
        result.valid !== (real.length === 0) ||
        skipped.length > 0 ||
        withoutEntry
      )
        faults.push({ type: type.name, trial, message: result.message, foreseen, real, skipped, withoutEntry });
    };
    return write().then(
      (written) => (note(), written),
      (error) => (note(error), Promise.reject(error)),
    );
  }

  const around = (asked, write) => (asked ? compared(asked, write) : write());
  const watched = {
    ...app,
    send: (method, address, body, headers) =>
      around(!headers[UNCHECKED] && trialOfRequest(method, address, body), () =>
        app.send(method, address, body, headers),
      ),
    run: (action, ...args) =>
      around(action.name === 'callService' && trialOfCall(...args), () => app.run(action, ...args)),
  };
  return { watched, tally, faults };
}
