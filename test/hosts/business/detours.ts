/** Ways to change or remove an entry other than the plain one. */
import { contentType } from '../support/strapi';
import { component, drafts, enforced, holds, localized, relation, string } from '../verdicts/schemas';
import { keyOf, refusal } from './app';

const owner = { type: 'relation', relation: 'manyToOne', target: 'plugin::users-permissions.user' };
const json = { type: 'json' };
const own = { ...string, ...localized };
const validate = 'api.diary.config.validators.main';

const files = {
  ...component('payee', { bank: json }),
  ...contentType('receipt', { deal: relation('oneToOne', 'deal', { mappedBy: 'receipt' }) }),
  ...contentType('part', { deal: relation('manyToOne', 'deal', { inversedBy: 'parts' }) }),
  ...enforced(
    'deal',
    {
      terms: json,
      payee: holds('payee'),
      receipt: relation('oneToOne', 'receipt', { inversedBy: 'deal' }),
      parts: relation('oneToMany', 'part', { mappedBy: 'deal' }),
    },
    { rules: { terms: 'immutable', payee: 'immutable', receipt: 'immutable', parts: 'immutable' } },
  ),
  ...enforced(
    'walk',
    { note: string, pets: relation('oneToMany', 'pet') },
    { rules: { 'pets.*.owner': 'current_user' } },
  ),
  ...enforced(
    'guide',
    { text: own, code: string, stage: string },
    { rules: { code: 'immutable:published', stage: 'transitions:draft>review,review>approved,approved>draft' } },
    { ...drafts, ...localized },
  ),
  ...contentType(
    'diary',
    { text: own, sku: string, stage: own, owner },
    { config: { update: { validate }, delete: { validate } }, ...localized },
  ),
  'src/api/diary/config/validators.json': {
    validators: { main: { rules: { owner: 'current_user', sku: 'immutable', '_previous.stage': 'not_in:paid' } } },
  },
};

function tests(host, version) {
  let deals, diaries, ann, bob;
  beforeAll(() => {
    [deals, diaries] = [host().type('deal'), host().type('diary')];
    ({ ann, bob } = host());
  });
  const made = (name, data = {}) => host().type(name).create(data, { published: true });

  test('a target is not taken from the entry that holds it', async () => {
    const [receipt, part] = [keyOf(await made('receipt')), keyOf(await made('part'))];
    const deal = await deals.create({ receipt, parts: [part] });
    const { body } = await deals.rest(undefined, 'post', undefined, { receipt });
    expect(body.error.details).toEqual({
      errors: [expect.objectContaining({ field: 'receipt', validation: 'immutable' })],
    });
    expect(await refusal(deals.update(await deals.create({}), { parts: { connect: [part] } }))).toEqual([
      'parts:immutable',
    ]);
    expect(await refusal(deals.clone(deal, { receipt }))).toEqual(['receipt:immutable']);
    expect(await refusal(deals.update(deal, { receipt, parts: [part] }))).toEqual([]);
    const stored = await deals.stored(deal, ['receipt', 'parts']);
    expect([stored.receipt, ...stored.parts].map(keyOf)).toEqual([receipt, part]);
  });

  test('a clone takes a one-to-one link from its source on Strapi 4, and shares it on 5', async () => {
    const receipt = keyOf(await made('receipt'));
    const deal = await deals.create({ receipt });
    expect(await refusal(deals.clone(deal, {}))).toEqual(version === 4 ? ['receipt:immutable'] : []);
    expect(keyOf((await deals.stored(deal, ['receipt'])).receipt)).toBe(receipt);
  });

  test('a link whose name only the database could read is refused', async () => {
    const [hers, his] = [await made('pet', { owner: ann.id }), await made('pet', { owner: bob.id })];
    const visit = await made('visit', { pet: keyOf(hers) });
    const odd = [{ id: [visit.id] }, { id: `0x${visit.id.toString(16)}` }];
    for (const visits of version === 4 ? odd : [...odd, { documentId: [visit.documentId] }])
      expect(await refusal(host().type('pet').rest(bob, 'put', his, { visits }))).toEqual(['visits:exists']);
    const receipt = await made('receipt');
    expect(await refusal(deals.create({ receipt: { connect: [{ id: [receipt.id] }] } }))).toEqual(['receipt:exists']);
  });

  test('JSON is the same only if it is stored the same', async () => {
    const terms = { to: { id: 5, iban: 'X' }, n: 1, e: null };
    const deal = await deals.create({ terms, payee: { bank: terms } });
    for (const change of [{ to: 5 }, { n: true }, { n: '1' }, { e: [] }]) {
      const other = { ...terms, ...change };
      expect(await refusal(deals.update(deal, { terms: other }))).toEqual(['terms:immutable']);
      expect(await refusal(deals.update(deal, { payee: { bank: other } }))).toEqual(['payee:immutable']);
    }
    expect(await refusal(deals.update(deal, { terms, payee: { bank: terms } }))).toEqual([]);
  });

  test('emptying a list of links does not make a record anyone’s', async () => {
    const walks = host().type('walk');
    const walk = await walks.create({ pets: [keyOf(await made('pet', { owner: ann.id }))] });
    for (const who of [bob, undefined])
      expect(await refusal(walks.rest(who, 'put', walk, { note: 'x', pets: [] }))).toEqual(['pets:currentUser']);
    expect(await refusal(walks.rest(ann, 'put', walk, { note: 'x' }))).toEqual([]);
  });

  if (version === 4) {
    test('a route finds the entry by any spelling of its id', async () => {
      const { id } = await diaries.create({ owner: ann.id, sku: 'A', locale: 'en' });
      for (const spelling of [`${id}.0`, `0000000000${id}`]) {
        expect(await refusal(diaries.rest(ann, 'put', { id: spelling }, { sku: 'B' }))).toEqual(['sku:immutable']);
        expect(await refusal(diaries.rest(bob, 'delete', { id: spelling }))).toEqual(['owner:currentUser']);
      }
    });
    return;
  }

  test('a filter on the locale deletes no other’s record', async () => {
    for (const type of [host().type('profile'), diaries]) {
      const entry = await type.create({ owner: ann.id });
      const answer = type.rest(bob, 'delete', entry, undefined, '?locale=fr&filters[locale]=en');
      expect(await refusal(answer)).toEqual(['owner:currentUser']);
      expect(await type.stored(entry)).not.toBeNull();
    }
  });

  test('on a route, a locale is added and deleted by its owner alone', async () => {
    const diary = await diaries.create({ owner: ann.id, stage: 'open' });
    const translate = (who, stage) => diaries.rest(who, 'put', diary, { owner: who.id, stage }, '?locale=fr');
    const remove = (who, query) => diaries.rest(who, 'delete', diary, undefined, query);
    expect(await refusal(translate(bob, 'open'))).toEqual(['owner:currentUser']);
    expect(await refusal(translate(ann, 'paid'))).toEqual([]);
    for (const query of ['?locale=*', '?locale[]=fr'])
      expect((await remove(ann, query).expect(400)).body.error.message).toContain('one at a time');
    await diaries.update(diary, { stage: 'open' }, { locale: 'fr' });
    expect(await refusal(remove(bob, '?locale=*'))).toEqual(['owner:currentUser']);
    await remove(ann, '?locale=*').expect(204);
  });

  test('a shared field is published once any locale is', async () => {
    const guides = host().type('guide');
    const guide = await guides.create({ code: 'A' }, { published: true });
    const inFrench = (data) => refusal(guides.update(guide, data, { locale: 'fr' }));
    expect(await inFrench({ code: 'B' })).toEqual(['code:immutable']);
    expect(await inFrench({ text: 'un' })).toEqual([]);
    expect(await inFrench({ code: 'B' })).toEqual(['code:immutable']);
    expect(await refusal(guides.publish(guide, undefined, { locale: 'fr' }))).toEqual([]);
  });

  test('a new locale takes its steps from the drafts that it overwrites', async () => {
    const guides = host().type('guide');
    const guide = await guides.create({ stage: 'approved' }, { published: true });
    await guides.update(guide, { stage: 'draft' });
    expect(await refusal(guides.update(guide, { stage: 'approved' }, { locale: 'fr' }))).toEqual(['stage:transitions']);
    await guides.update(guide, { stage: 'review' });
    expect(await refusal(guides.update(guide, { stage: 'review' }, { locale: 'fr' }))).toEqual([]);
  });
}

export const detours = { title: 'detours', files, tests };
