import { listed, uidOf } from './app';

const STORY = uidOf('story');

/** Both are valid, and a mix of the two is not. */
const versionOf = (title, more = {}) => ({ title, card: { title }, ...more });

/**
 * Runs in the app. Audits the stories, and makes the next of the `turns` of saves just before each query that matches.
 * A save without data deletes its entry.
 */
async function auditAround(strapi, uid, pattern, turns) {
  const { client } = strapi.db.connection;
  const { runner } = client;
  let isSaving = false;
  client.runner = (builder) => ({
    async run() {
      if (!isSaving && turns.length > 0 && new RegExp(pattern).test(builder.toString())) {
        isSaving = true;
        for (const [entry, data] of turns.shift()) {
          await (data ? globalThis.save(uid, data, entry) : strapi.db.query(uid).delete({ where: { id: entry.id } }));
        }
        isSaving = false;
      }
      return runner.call(client, builder).run();
    },
  });
  try {
    return { found: await globalThis.audit(uid), unused: turns.length };
  } finally {
    delete client.runner;
  }
}

/** Runs in Strapi 4. Audits while a save has written the component, and goes on with it once the audit has read that. */
async function auditHalfSaved(strapi, uid, entry, data) {
  let [resume, saved, isResumed] = [];
  const halted = new Promise((halt) => {
    const stop = strapi.db.lifecycles.subscribe({
      models: [uid],
      beforeUpdate: () => new Promise((resolve) => halt((resume = resolve))),
      afterFindMany: () => void setTimeout(() => resume((isResumed = true)), 20),
      beforeFindMany: () => isResumed && saved,
    });
    saved = globalThis.save(uid, data, entry).finally(stop);
  });
  await halted;
  return globalThis.audit(uid).finally(() => saved);
}

/** Runs in the app. Audits again and again while an editor saves valid versions of the entry. */
async function auditWhileSaving(strapi, uid, entry, saves) {
  let isEditing = true;
  async function edit() {
    for (let n = 0; n < saves; n++) await globalThis.save(uid, { title: `v${n}`, card: { title: `v${n}` } }, entry);
  }
  async function audit() {
    const found = [];
    while (isEditing) found.push(...(await globalThis.audit(uid)));
    return found;
  }
  const [found] = await Promise.all([audit(), edit().finally(() => (isEditing = false))]);
  return found;
}

/** The audit's queries for a story's component, for that or the story, and for its slug. */
const COMPONENT = '^select distinct .*title.* from .parts_cards';
const EITHER = '^select (distinct )?.t\\d.*title.* from ';
const LOOKUP = "'first-slug'";

export function editorsBehaviour(site, version) {
  const around = (pattern, ...turns) => site().run(auditAround, STORY, pattern, turns);
  /** A save that sends it writes the stored component, and not a new one. */
  const cardId = async () => (await site().run((strapi) => strapi.db.query('parts.card').findOne())).id;

  test('a save between an entry and its component gives no finding', async () => {
    const entry = await site().save('story', versionOf('Old'));
    expect(await around(COMPONENT, [[entry, versionOf('New')]])).toEqual({ found: [], unused: 0 });
  });

  test('nor does one that is undone, and made again, while the audit confirms', async () => {
    const entry = await site().save('story', versionOf('Old'));
    const id = await cardId();
    const turns = ['Old', 'New', 'Old', 'New'].map((title) => [[entry, { title, card: { id, title } }]]);
    expect(await around(EITHER, ...turns)).toEqual({ found: [], unused: 0 });
  });

  test('a value that passes to another entry before its lookup gives no finding', async () => {
    const giver = await site().save('story', versionOf('A', { slug: 'first-slug' }));
    const taker = await site().save('story', versionOf('B'));
    const handOver = [
      [giver, { slug: 'second-slug' }],
      [taker, { slug: 'first-slug' }],
    ];
    expect(await around(LOOKUP, handOver)).toEqual({ found: [], unused: 0 });
  });

  test('an entry that changes is listed in its place with its new faults, and one that is deleted is not', async () => {
    const entries = [];
    for (const title of 'ABC') entries.push(await site().save('story', versionOf(title, { lead: 'Lengthy' })));
    const [changed, deleted, kept] = entries;
    expect((await around(COMPONENT, [[changed, { lead: '1' }], [deleted]])).found).toEqual([
      listed(changed, 'lead:alpha'),
      listed(kept, 'lead:max'),
    ]);
  });

  test('an entry that is saved during every reading is listed with the faults that last', async () => {
    const entry = await site().save('story', { ...versionOf('A'), title: 'B', slug: 'first-slug', lead: 'Lengthy' });
    const turns = Array.from({ length: 50 }, (_, n) => [[entry, { title: n % 2 ? 'B' : 'A' }]]);
    const { found, unused } = await around(LOOKUP, ...turns);
    expect([found, unused > 0]).toEqual([[listed(entry, 'lead:max')], true]);
  });

  if (version === 4) {
    test('a save that is half done gives no finding', async () => {
      const entry = await site().save('story', versionOf('Old'));
      const data = { title: 'New', card: { id: await cardId(), title: 'New' } };
      expect(await site().run(auditHalfSaved, STORY, entry, data)).toEqual([]);
    });
  } else {
    test('an editor who saves all the time gives no finding', async () => {
      const entry = await site().save('story', versionOf('Old'));
      expect(await site().run(auditWhileSaving, STORY, entry, 100)).toEqual([]);
    });
  }
}
