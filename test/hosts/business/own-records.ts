import request from 'supertest';
import { contentType } from '../support/strapi';
import { drafts, enforced, localized, relation, routed, string } from '../verdicts/schemas';
import { keyOf, messagesOf, refusal } from './app';
import { asDocumented } from './page';

const owner = { type: 'relation', relation: 'manyToOne', target: 'plugin::users-permissions.user' };
const validate = 'api.memo.config.validators.main';

const files = {
  ...asDocumented('pet', { name: string, owner, visits: relation('oneToMany', 'visit', { mappedBy: 'pet' }) }, drafts),
  ...asDocumented('visit', { note: string, pet: relation('manyToOne', 'pet', { inversedBy: 'visits' }) }),
  ...enforced(
    'profile',
    { name: { ...string, ...localized }, iban: string, owner },
    { rules: { owner: 'current_user', iban: 'immutable' } },
    localized,
  ),
  ...routed('ticket', { owner }, { rules: { owner: 'required|same:_ctx.user.id' } }),
  ...contentType('memo', { text: string, owner }, { config: { update: { validate }, delete: { validate } } }),
  'src/api/memo/config/validators.json': { validators: { main: { rules: { owner: 'current_user' } } } },
};

const OTHERS = ['owner:currentUser'];

function tests(host, version) {
  let pets, visits, ann, bob;
  beforeAll(() => {
    [pets, visits] = [host().type('pet'), host().type('visit')];
    ({ ann, bob } = host());
  });
  const petOf = (user) => pets.create({ name: 'Rex', owner: user?.id }, { published: true });
  const formsOf = ({ id, documentId }) => {
    const names = [id, String(id), { id }, ...(documentId ? [documentId, { documentId }] : [])];
    return names.flatMap((name) => [name, [name], { connect: [name] }, { set: [name] }]);
  };

  test('a user creates a record of their own, with the link in any form, and none for another', async () => {
    for (const owner of formsOf(ann)) {
      expect([owner, await refusal(pets.rest(ann, 'post', undefined, { owner }))]).toEqual([owner, []]);
      expect([owner, await refusal(pets.rest(bob, 'post', undefined, { owner }))]).toEqual([owner, OTHERS]);
    }
    for (const owner of [undefined, null, [], [ann.id, bob.id], { connect: [ann.id, bob.id] }])
      expect([owner, await refusal(pets.rest(ann, 'post', undefined, { owner }))]).toEqual([owner, OTHERS]);
    expect(await refusal(pets.rest(undefined, 'post', undefined, { owner: ann.id }))).toEqual(OTHERS);
  });

  test('no one else edits, takes over or deletes it', async () => {
    const pet = await petOf(ann);
    for (const who of [bob, undefined]) {
      for (const data of [{ name: 'Mine' }, {}, { owner: null }, ...formsOf(bob).map((owner) => ({ owner }))]) {
        const answer = await pets.rest(who, 'put', pet, data);
        expect([data, messagesOf(answer)]).toEqual([data, ['This record belongs to someone else']]);
      }
      expect(await refusal(pets.rest(who, 'delete', pet))).toEqual(OTHERS);
    }
    expect(await pets.stored(pet, ['owner'])).toMatchObject({ name: 'Rex', owner: { id: ann.id } });
  });

  test('its owner edits and deletes it, but neither gives it away nor disowns it', async () => {
    const pet = await petOf(ann);
    for (const owner of [null, { disconnect: [ann.id] }, ...formsOf(bob)])
      expect([owner, await refusal(pets.rest(ann, 'put', pet, { owner }))]).toEqual([owner, OTHERS]);
    expect(await refusal(pets.rest(ann, 'put', pet, { name: 'Max' }))).toEqual([]);
    expect(await refusal(pets.rest(ann, 'delete', pet))).toEqual([]);
    expect(await pets.stored(pet)).toBeNull();
  });

  test('a record without an owner is no user’s to take', async () => {
    const stray = await petOf(undefined);
    expect(await refusal(pets.rest(bob, 'put', stray, { owner: bob.id }))).toEqual(OTHERS);
    expect(await refusal(pets.rest(bob, 'delete', stray))).toEqual(OTHERS);
  });

  test('an administrator, a token and a job may', async () => {
    const pet = await petOf(ann);
    expect(await refusal(pets.admin(host().owner, 'put', `/${keyOf(pet)}`, { name: 'A' }))).toEqual([]);
    expect(await refusal(pets.update(pet, { name: 'B' }))).toEqual([]);
    expect(await refusal(pets.rest(host().token, 'put', pet, { owner: bob.id }))).toEqual([]);
    expect(await refusal(pets.rest(host().token, 'delete', pet))).toEqual([]);
  });

  test('a visit is for the user’s own pet, before and after', async () => {
    const [hers, his] = [keyOf(await petOf(ann)), keyOf(await petOf(bob))];
    const [NOT_HIS, visit] = [['pet:currentUser'], await visits.create({ pet: hers })];
    expect(await refusal(visits.rest(ann, 'post', undefined, { pet: hers }))).toEqual([]);
    for (const pet of [hers, undefined])
      expect(await refusal(visits.rest(bob, 'post', undefined, { pet }))).toEqual(NOT_HIS);
    for (const data of [{ note: 'x' }, { pet: his }, { pet: null }])
      expect(await refusal(visits.rest(bob, 'put', visit, data))).toEqual(NOT_HIS);
    for (const pet of [his, null]) expect(await refusal(visits.rest(ann, 'put', visit, { pet }))).toEqual(NOT_HIS);
    expect(await refusal(visits.rest(bob, 'delete', visit))).toEqual(NOT_HIS);
    expect(await refusal(visits.rest(ann, 'delete', visit))).toEqual([]);
  });

  test('nor is a visit taken from the other side of the relation', async () => {
    const [hers, his, another] = [await petOf(ann), await petOf(bob), await petOf(ann)];
    const visit = await visits.create({ pet: keyOf(hers) });
    for (const form of formsOf(visit)) {
      expect([form, await refusal(pets.rest(bob, 'put', his, { visits: form }))]).toEqual([
        form,
        ['visits:currentUser'],
      ]);
      expect(await refusal(pets.rest(bob, 'post', undefined, { owner: bob.id, visits: form }))).toEqual([
        'visits:currentUser',
      ]);
    }
    expect(keyOf((await visits.stored(visit, ['pet'])).pet)).toBe(keyOf(hers));
    expect(await refusal(pets.rest(ann, 'put', hers, { visits: [keyOf(visit)] }))).toEqual([]);
    expect(await refusal(pets.rest(ann, 'put', hers, { visits: [] }))).toEqual(['visits:currentUser']);
    expect(await refusal(pets.rest(ann, 'put', another, { visits: { connect: [keyOf(visit)] } }))).toEqual([]);
  });

  test('a new locale neither joins another’s document nor changes what is immutable in all of them', async () => {
    const profiles = host().type('profile');
    const profile = await profiles.create({
      name: 'Ann',
      iban: 'A',
      owner: ann.id,
      ...(version === 4 && { locale: 'en' }),
    });
    const translate = (who, data) =>
      version === 4
        ? profiles.rest(who, 'post', undefined, { iban: 'A', ...data, locale: 'fr', localizations: [profile.id] })
        : profiles.rest(who, 'put', profile, data, '?locale=fr');
    expect(await refusal(translate(bob, { name: 'Bob', owner: bob.id }))).toEqual(OTHERS);
    expect(await refusal(translate(ann, { iban: 'B', owner: ann.id }))).toEqual(['iban:immutable']);
    expect(await refusal(translate(ann, { name: 'Anne', owner: ann.id }))).toEqual([]);
  });

  test('on a route, a link is the same as its target’s id', async () => {
    const tickets = host().type('ticket');
    for (const owner of formsOf(ann)) {
      expect([owner, await refusal(tickets.rest(ann, 'post', undefined, { owner }))]).toEqual([owner, []]);
      expect([owner, await refusal(tickets.rest(bob, 'post', undefined, { owner }))]).toEqual([owner, ['owner:same']]);
    }
    expect(await refusal(tickets.rest(undefined, 'post', undefined, { owner: ann.id }))).toEqual(['owner:same']);
  });

  test('a content type’s update and delete routes know the stored entry', async () => {
    const memos = host().type('memo');
    const memo = await memos.create({ owner: ann.id });
    expect(await refusal(memos.rest(bob, 'put', memo, { text: 'x' }))).toEqual(OTHERS);
    expect(await refusal(memos.rest(bob, 'delete', memo))).toEqual(OTHERS);
    expect(await refusal(memos.rest(ann, 'put', memo, { text: 'x' }))).toEqual([]);
    expect(await refusal(memos.rest(ann, 'delete', memo))).toEqual([]);
  });

  if (version === 5) {
    test('GraphQL is held to the same', async () => {
      const { documentId } = await petOf(ann);
      const mutate = async (who, mutation) => {
        const query = `mutation { ${mutation} { documentId } }`;
        const { body } = await request(host().url).post('/graphql').auth(who.token, { type: 'bearer' }).send({ query });
        return (body.errors ?? []).map(({ message }) => message);
      };
      const FOREIGN = [expect.stringContaining('This record belongs to someone else')];
      for (const data of ['{ name: "Mine" }', `{ owner: "${bob.documentId}" }`, `{ owner: "${bob.id}" }`])
        expect(await mutate(bob, `updatePet(documentId: "${documentId}", data: ${data})`)).toEqual(FOREIGN);
      expect(await mutate(bob, `deletePet(documentId: "${documentId}")`)).toEqual(FOREIGN);
      expect(await mutate(bob, `createPet(data: { owner: "${ann.documentId}" })`)).toEqual([
        expect.stringContaining('signed-in user'),
      ]);
      expect(await mutate(ann, `updatePet(documentId: "${documentId}", data: { name: "Max" })`)).toEqual([]);
      expect(await mutate(ann, `deletePet(documentId: "${documentId}")`)).toEqual([]);
    });
  }
}

export const ownRecords = { title: 'own records', files, tests };
