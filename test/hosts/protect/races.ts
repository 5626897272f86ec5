/** Changes at the same moment. `processes` gives the apps on one database, of which the first and the last each make one. */
import { keyOf } from '../business/app';
import { magazineOf } from './app';

const ROUNDS = 12;

/** Runs in an app. Gives `ok`, the `validation` of a refusal, or else the error's message. */
async function attempt(strapi, delay, name, action, key, data, inTransaction) {
  const uid = `api::${name}.${name}`;
  await new Promise((resolve) => setTimeout(resolve, delay));
  function call() {
    if (strapi.documents) return strapi.documents(uid)[action]({ documentId: key, data, status: data && 'published' });
    const params = { data: { ...data, publishedAt: new Date() } };
    if (action === 'create') return strapi.entityService.create(uid, params);
    return strapi.entityService[action === 'delete' ? action : 'update'](uid, key, params);
  }
  return (inTransaction ? strapi.db.transaction(call) : call()).then(
    () => 'ok',
    (error) => error.details?.errors?.[0].validation ?? error.message,
  );
}

export function raceTests(host, version, processes = () => [host()]) {
  const { live, author, article } = magazineOf(host);

  /** In each round one of the two starts a little earlier. Gives how often each went through. */
  async function race(prepare) {
    const outcomes = [];
    for (let round = 0; round < ROUNDS; round++) {
      const [one, other] = await prepare();
      const [lead, inTransaction] = [(round - ROUNDS / 2) * 3, version !== 4 && round % 3 === 0];
      const start = (app, delay, [name, action, key, data]) =>
        app.run(attempt, Math.max(delay, 0), name, action, key, data, inTransaction);
      outcomes.push(await Promise.all([start(processes()[0], lead, one), start(processes().at(-1), -lead, other)]));
    }
    expect(outcomes.filter((pair) => pair.filter((outcome) => outcome === 'ok').length !== 1)).toEqual([]);
  }

  test('a delete and the publishing of a link to it do not both succeed', () =>
    race(async () => {
      const ann = await author();
      const draft = await host()
        .type('article')
        .create({ title: 'Tides', author: keyOf(ann) });
      return [
        ['author', 'delete', keyOf(ann)],
        ['article', 'publish', keyOf(draft)],
      ];
    }));

  test('nor do a lower limit and an entry that needs the old one', () =>
    race(async () => {
      const ann = keyOf(await author());
      return [
        ['author', 'update', ann, { quota: 1 }],
        ['article', 'create', undefined, { title: 'Tides', pages: 5, author: ann }],
      ];
    }));

  test('nor do the deletes of an entry’s last two tags', () =>
    race(async () => {
      const tags = [keyOf(await live('tag', {})), keyOf(await live('tag', {}))];
      await article('Tagged', { kind: 'tagged', tags });
      return tags.map((tag) => ['tag', 'delete', tag]);
    }));

  test('valid writes and changes at once all succeed', async () => {
    const [ann, idle] = [keyOf(await author()), []];
    for (let count = 0; count < 10; count++) idle.push(keyOf(await live('tag', {})));
    const calls = [
      ...Array.from({ length: 40 }, (_, number) => [
        'article',
        'create',
        undefined,
        { title: `No. ${number}`, author: ann },
      ]),
      ...idle.map((tag) => ['tag', 'delete', tag]),
    ];
    const start = ([name, action, key, data], index) =>
      processes()
        .at(-(index % 2))
        .run(attempt, index % 7, name, action, key, data);
    expect(new Set(await Promise.all(calls.map(start)))).toEqual(new Set(['ok']));
  });
}
