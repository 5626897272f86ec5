/** Holds the Checks panel against the real Save and Publish, over the oracle's generated writes. It reads SEED and WRITES. */
import { startPostgres } from '../support/databases';
import { startOracle } from './app';
import { write } from './channels';
import { dataOf } from './data';
import { dice } from './dice';
import { versionsIn } from './expected';
import { ATTRIBUTES, COMPONENTS, isLink, TYPES, uidOf } from './schema';
import { clear, read } from './stored';

const SEED = Number(process.env.SEED ?? 20270102);
const WRITES = Number(process.env.WRITES ?? 220);

const HOSTS = [
  { name: '5.54 on SQLite', version: 5 },
  { name: '5.61 on PostgreSQL', version: '5.61', start: startPostgres },
  { name: '5.20 on SQLite', version: '5.20' },
].slice(0, process.env.WRITES ? undefined : 1);

/** The edit view refuses these before it sends anything, so no request shows it. Chromium does, in admin-page/forecast.ts. */
const refusedInBrowser = ({ headline, contact, visits }) => [
  ...(typeof visits === 'string' && !/^-?\d*$/.test(visits) ? ['visits'] : []),
  ...(headline?.length > 8 ? ['headline'] : []),
  ...(contact && !/^[^\s@]+@[^\s@]+$/.test(contact) ? ['contact'] : []),
];

const LINKS = [ATTRIBUTES, ...Object.values(COMPONENTS)].flatMap((all) =>
  Object.keys(all).filter((key) => isLink(all[key])),
);

/**
 * The form has ids as numbers. Strapi counts `1` and `"1"` as two entries, and then misses one (`checkRelationsExist` in
 * @strapi/core, services/entity-validator).
 */
function withNumericIds(data) {
  const numeric = (_, item) => (typeof item === 'string' && /^\d+$/.test(item) ? Number(item) : item);
  return JSON.parse(JSON.stringify(data), (key, value) =>
    LINKS.includes(key) ? JSON.parse(JSON.stringify(value), numeric) : value,
  );
}

const fieldsOf = (errors) => [...new Set(errors.map(({ field, path }) => field ?? path.join('.')))].sort();

/** Asks Checks, then presses the button. Gives the entry's `id` if it was written, and a `fault` if the two disagree. */
async function press(app, type, call) {
  const { id: documentId, locale, data, action, publishes } = call;
  const form = { uid: uidOf(type.name), documentId: type.single ? undefined : documentId, locale, data };
  const { save, publish = [] } = await app.admin('POST', '/validator/checks', { ...form, clone: action === 'clone' });
  const { id, error } = await write(app, type, call);
  const inBrowser = refusedInBrowser(data);
  const foreseen = fieldsOf(publishes ? [...save, ...publish] : save);
  const met = [...new Set([...fieldsOf(error?.details?.errors ?? []), ...inBrowser])].sort();
  const isSame = String(foreseen) === String(met) && Boolean(error) === Boolean(error?.details?.errors?.length);
  return { id, isRefused: Boolean(error), fault: isSame ? undefined : { foreseen, met, error: error?.message } };
}

async function runHistory(app, seed, tally) {
  const { pick, chance, below } = dice(seed);
  const type = pick(TYPES.filter(({ side }) => side === 'enforced'));
  await clear(app, type);
  let side = { ...type, ids: [], rows: [] };
  for (let step = 0; step < 8; step++) {
    const locale = type.localized ? pick([undefined, 'en', 'fr']) : undefined;
    const { edited } = versionsIn(app, side, side.rows, locale);
    const action = side.ids.length === 0 ? 'create' : edited && !type.single && chance(0.15) ? 'clone' : 'update';
    // This is how an entry comes to be invalid: it is older than its rules.
    const isUnchecked = action === 'create' && chance(0.35);
    const publishes = Boolean(type.drafts) && action !== 'clone' && chance(0.5);
    const risk = isUnchecked ? 0.3 : edited ? 0.2 : 0.025;
    const call = { action, locale, publishes, isUnchecked, risk, channel: 'admin', id: side.ids.at(-1) };
    const data = withNumericIds(dataOf(app, side, dice(below(2 ** 31)), edited, call));
    // The Content Manager takes the locale from the body, into which i18n copies it for every action but a clone.
    call.data = locale ? { ...data, locale } : data;

    const { id, isRefused, fault } = await (isUnchecked ? write : press)(app, type, call);
    if (!isUnchecked) tally[isRefused ? 'refused' : 'accepted']++;
    if (fault) return `SEED=${seed} WRITES=1, ${type.name}, write ${step + 1}: ${JSON.stringify({ ...fault, call })}`;
    const ids = id === undefined || side.ids.includes(id) ? side.ids : [...side.ids, id];
    side = { ...side, ...(await read(app, { ...side, ids })), ids };
  }
}

test.each(HOSTS)(
  'on Strapi $name, Checks lists exactly the fields for which the button refuses',
  async ({ name, version, start }) => {
    const database = await start?.();
    let app;
    try {
      app = await startOracle(version, database && { client: database.client, connection: database.connection });
      const [tally, faults] = [{ accepted: 0, refused: 0 }, []];
      for (let seed = SEED; tally.accepted + tally.refused < WRITES && faults.length < 10; seed++) {
        const fault = await runHistory(app, seed, tally);
        if (fault) faults.push(fault);
      }
      if (process.env.WRITES) process.stdout.write(`${name}: ${JSON.stringify(tally)}\n`);
      if (faults.length > 0) throw new Error(`Checks and the button disagree.\n\n${faults.join('\n\n')}`);
      if (WRITES >= 200) expect(Math.min(tally.accepted, tally.refused)).toBeGreaterThan(WRITES / 5);
    } finally {
      await app?.stop();
      await database?.stop();
    }
  },
  process.env.WRITES ? 86_400_000 : 600_000,
);
