/**
 * Random calls to a world whose entries start out valid. A call that is refused is then made without validation, so what
 * it would have done is always what Strapi really stores.
 */
import { isDeepStrictEqual } from 'util';
import { dice } from '../dice';
import { uidOf } from '../schema';
import { callOf, IMAGE, perform } from './calls';
import { failuresIn, nameOf, read } from './stored';

const CALLS = 14;
const ENTRIES = 3;

/** Runs in the app. */
async function clear(strapi, uids) {
  for (const uid of [...uids, 'plugin::upload.file']) await strapi.db.query(uid).deleteMany({});
}

async function populate(app, { holder, target, letter }) {
  async function unchecked(call) {
    const { result, error } = await app.run(perform, { ...call, isUnchecked: true });
    if (error) throw new Error(`${JSON.stringify(call)}: ${error.message}`);
    return result;
  }
  const localesOf = (type) => (type.localized ? ['en', 'fr'] : [undefined]);
  /** Gives the entry in each locale. */
  async function add(type, dataIn) {
    const rows = {};
    for (const locale of localesOf(type)) {
      const [first] = Object.values(rows);
      const adds = first && app.version !== 4;
      const data = { ...dataIn(locale), ...(first && !adds && { localizations: [first.id] }) };
      const call = { uid: uidOf(type.name), action: adds ? 'update' : 'create', entry: first, locale, data };
      rows[locale ?? 'en'] = await unchecked({ ...call, publishes: type.drafts });
    }
    return rows;
  }
  const keyOf = (rows, locale) => ((row) => row.documentId ?? row.id)(rows[locale] ?? rows.en);

  await app.run(clear, [uidOf(holder.name), uidOf(target.name), `parts.quote-${letter}`]);
  const [targets, holders, files] = [[], [], []];
  for (let number = 0; number < ENTRIES + 2; number++)
    targets.push(await add(target, () => ({ name: `target ${number}`, active: true, capacity: 5 })));
  for (let number = 0; number < ENTRIES; number++) {
    files.push((await unchecked({ action: 'upload', file: IMAGE, data: { fileInfo: { alternativeText: 'Red' } } })).id);
    const dataIn = (locale) => {
      const at = (offset) => keyOf(targets[(number + offset) % targets.length], locale);
      return {
        ...{ title: `holder ${number}`, guests: locale === 'fr' ? 3 : 1, code: 5 },
        ...{
          author: at(0),
          tags: [at(1), at(2)].slice(number % 2),
          lead: at(1),
          parts: [at(2)],
          editor: at(0),
          refs: [at(1)],
        },
        block: { source: at(0) },
        zone: [{ __component: `parts.quote-${letter}`, source: at(2), image: files[0] }],
        ...{ cover: files[number], photos: files.slice(number) },
      };
    };
    holders.push(await add(holder, dataIn));
  }
  for (const [number, rows] of holders.entries()) {
    for (const [locale, entry] of Object.entries(rows)) {
      const first = keyOf(holders[number === 0 ? 1 : 0], locale);
      const call = { uid: uidOf(holder.name), action: 'update', entry, data: { related: [first], parent: first } };
      await unchecked({ ...call, locale: holder.localized && locale, publishes: holder.drafts });
    }
  }
}

/** The rules that each entry has come to fail. The entry that the call publishes is for `enforce` to judge. */
function brokenBy(app, world, call, before, after) {
  const [earlier, later] = [failuresIn(world, before), failuresIn(world, after)];
  const isLive = app.version === 4 || !world.holder.drafts || call.publishes || call.action === 'publish';
  const writes = call.isHolder && call.entry && call.action !== 'clone' && isLive;
  const isWritten = (name) =>
    writes &&
    (call.locale === '*' ? name.startsWith(call.entry.documentId) : name === nameOf(call.entry, world.holder));
  return [...later].flatMap(([name, counts]) => {
    const rules = world.rules.filter((_, index) => counts[index] > earlier.get(name)?.[index]);
    return rules.length > 0 && !isWritten(name) ? { name, rules } : [];
  });
}

const sorted = (pairs) => [...new Set(pairs)].sort();
const validationOf = (rule) => rule.split(':')[0].replace('alt_text', 'altText');

/** Gives the `verdict` of a call and the `rules` that it breaks, or a `fault`. */
async function step(app, world, call, before) {
  const { error } = await app.run(perform, call);
  const isRefused = error?.details?.errors?.[0].validation === 'protect';
  if (error && !isRefused) {
    const isOwn = ['ValidationError', 'ApplicationError'].includes(error.name);
    const twin = isOwn || (await app.run(perform, { ...call, isUnchecked: true })).error;
    return twin ? { verdict: 'left out' } : { fault: 'Strapi takes it, but it failed', error };
  }
  if (isRefused) {
    if (!isDeepStrictEqual(await read(app, world), before))
      return { fault: 'It was refused, but has changed something' };
    if ((await app.run(perform, { ...call, isUnchecked: true })).error) return { verdict: 'left out' };
  }

  const broken = brokenBy(app, world, call, before, await read(app, world));
  const expected = sorted(
    broken.flatMap(({ name, rules }) =>
      rules.map(({ key, rule }) => `${name} ${key.split('.')[0]}:${validationOf(rule)}`),
    ),
  );
  const listed = sorted(
    (error?.details.entries ?? []).flatMap(({ id, locale, errors }) =>
      errors.map(
        ({ field, validation }) => `${nameOf({ id, locale }, world.holder)} ${field.split('.')[0]}:${validation}`,
      ),
    ),
  );
  if (isDeepStrictEqual(listed, expected))
    return { verdict: isRefused ? 'refused' : 'accepted', rules: broken.flatMap(({ rules }) => rules) };
  return {
    fault: isRefused ? 'It was refused for the wrong entries' : 'It breaks an entry, but was made',
    expected,
    listed,
  };
}

/** Gives each of its steps, with its `call`. A fault ends it. */
export async function runHistory(app, world, seed) {
  const [random, steps] = [dice(seed), []];
  await populate(app, world);
  while (steps.length < CALLS && !steps.at(-1)?.fault) {
    const before = await read(app, world);
    const call = callOf(app.version, random, world, before);
    steps.push({ call, ...(await step(app, world, call, before)) });
  }
  return steps;
}
