import { listed, uidOf } from './app';

/** Runs in the app. The errors that publishing gives. */
function publish(strapi, uid, { id, documentId }) {
  const published = strapi.documents
    ? strapi.documents(uid).publish({ documentId })
    : strapi.entityService.update(uid, id, { data: { publishedAt: new Date() } });
  return published.then(
    () => [],
    (error) => error.details.errors.map(({ field, validation }) => `${field}:${validation}`),
  );
}

/** The audit reads fewer columns than publishing does. These rules read some that no field of theirs names. */
export function verdictBehaviour(site) {
  const loud = { style: 'loud' };
  const topic = (id) => ({ id, __type: uidOf('topic') });
  const filled = { note: 'Hi', filled: { title: 'A' }, subject: topic(1) };

  test.each([
    ['components that differ', { twins: [{ label: 'A' }, { label: 'B' }] }, []],
    ['components that are equal', { twins: [{ label: 'A' }, { label: 'A' }] }, ['twins:distinct']],
    ['items that are counted by a key', { buttons: [loud, loud] }, ['buttons:maxOf']],
    ['a stored confirmation', { code: 'a', code_confirmation: 'b' }, ['code:confirmed']],
    ['a component that must be filled, and a polymorphic link', filled, []],
    ['polymorphic links that are counted', { subjects: [topic(1), topic(2)] }, ['subjects:max']],
  ])('%s', async (_, data, errors) => {
    await site().fill('topic', [1, 2], { name: 'Topic' });
    const entry = await site().save('form', data);
    const audited = await site().audit('form');
    expect(await site().run(publish, uidOf('form'), entry)).toEqual(errors);
    expect(audited).toEqual(errors.length > 0 ? [listed(entry, ...errors)] : []);
  });

  test('a value that a lifecycle hook takes from another column', async () => {
    const entry = await site().save('alias', { name: 'Too long' });
    expect(await site().audit('alias')).toEqual([listed(entry, 'title:max')]);
    expect(await site().run(publish, uidOf('alias'), entry)).toEqual(['title:max']);
  });

  test('an async rule, which it calls for 20 entries at a time', async () => {
    await site().fill('poll', [1, 249], { title: 'Fine' });
    await site().fill('poll', [250, 250], { title: 'Poor' });
    expect(await site().audit('poll')).toEqual(['250 title:asksAround']);
    expect(await site().run(() => globalThis.calls.most)).toBe(20);
  });
}
