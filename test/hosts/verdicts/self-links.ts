/** Publishing keeps some links of an entry to itself, from Strapi 5.44, and drops the others even on a republish. */
import { failures } from '../enforce/app';
import {
  component,
  drafts,
  enforced,
  holds,
  inEachLocale,
  localized,
  relation,
  routed,
  string,
  uidOf,
} from './schemas';

const twoWay = (name, kind, back, [ours, theirs]) => ({
  canonical: relation(kind, name, { [ours]: 'back' }),
  back: relation(back, name, { [theirs]: 'canonical' }),
});
const [OWNS, IS_OWNED] = [
  ['inversedBy', 'mappedBy'],
  ['mappedBy', 'inversedBy'],
];

const KINDS = [
  { kind: 'a link to one', name: 'self-one', attributes: { canonical: relation('oneToOne', 'self-one') } },
  { kind: 'a list', name: 'self-list', attributes: { canonical: relation('oneToMany', 'self-list') } },
  { kind: 'a two-way link', name: 'self-owner', attributes: twoWay('self-owner', 'manyToOne', 'oneToMany', OWNS) },
  { kind: 'its other side', name: 'self-owned', attributes: twoWay('self-owned', 'oneToMany', 'manyToOne', IS_OWNED) },
  {
    kind: 'a link of a second locale',
    name: 'self-local',
    attributes: inEachLocale({ title: string, canonical: relation('oneToOne', 'self-local') }),
    schema: localized,
  },
  {
    kind: 'a polymorphic link',
    name: 'self-morph',
    attributes: { canonical: { type: 'relation', relation: 'morphToMany' } },
    linkTo: ({ documentId }) => ({ canonical: [{ __type: uidOf('self-morph'), documentId }] }),
    isAlwaysDropped: true,
  },
  {
    kind: 'a link in a component',
    name: 'self-part',
    attributes: { meta: holds('pointer') },
    field: 'meta.canonical',
    linkTo: ({ documentId }) => ({ meta: { canonical: documentId } }),
    isAlwaysDropped: true,
  },
].map((kind) => ({ field: 'canonical', linkTo: ({ documentId }) => ({ canonical: documentId }), ...kind }));

const files = Object.assign(
  component('pointer', { canonical: relation('oneToOne', 'self-part') }),
  ...KINDS.map(({ name, attributes, field, schema }) =>
    enforced(name, { title: string, ...attributes }, { rules: { [field]: 'required' } }, { ...drafts, ...schema }),
  ),
  enforced('self-pair', { peers: relation('oneToMany', 'self-pair') }, { publish: { peers: 'min:2' } }, drafts),
  routed('self-route', { canonical: relation('oneToOne', 'self-route') }, { rules: { canonical: 'required' } }, drafts),
);

/** Each links a draft and publishes it with `writer`. Only that last write differs between the writers. */
const HISTORIES = {
  async 'a first publish'(type, writer, entry, link) {
    await type.unchecked.update(entry, link);
    return writer.publish(entry);
  },
  async 'a republish'(type, writer, entry, link) {
    await type.unchecked.publish(entry);
    await type.unchecked.update(entry, link);
    return writer.publish(entry);
  },
  'an update that publishes': (_, writer, entry, link) => writer.update(entry, link, { published: true }),
};

function tests(host, version) {
  const keepsAny = version !== '5.20';

  describe.each(KINDS)('$kind', ({ name, schema, field, linkTo, isAlwaysDropped }) => {
    const isKept = keepsAny && !isAlwaysDropped;
    const expected = isKept ? [] : [`${field}:required`];
    const type = () => host().type(name);

    async function newDraft() {
      const entry = await type().unchecked.create({ title: 'A' }, { published: Boolean(schema) });
      return schema ? type().unchecked.update(entry, { title: 'B' }, { locale: 'fr' }) : entry;
    }

    const linksIn = (row) => [field.split('.').reduce((holder, key) => holder?.[key], row) ?? []].flat();
    const linksToItself = (row) => linksIn(row).some(({ id }) => id === row.id);
    const isLinkedLive = async (entry) => linksToItself(await type().published(entry, [field]));

    test.each(Object.keys(HISTORIES))(`%s is ${isKept ? 'accepted' : 'refused'}`, async (history) => {
      const [twin, entry] = [await newDraft(), await newDraft()];
      await HISTORIES[history](type(), type().unchecked, twin, linkTo(twin));
      expect(linksToItself(await type().stored(twin, [field]))).toBe(true);
      expect(await isLinkedLive(twin)).toBe(isKept);

      expect(await failures(HISTORIES[history](type(), type(), entry, linkTo(entry)))).toEqual(expected);
      expect(await isLinkedLive(entry)).toBe(isKept);
    });

    // Strapi 5.20 publishes no polymorphic link at all.
    if (keepsAny || name !== 'self-morph') {
      test('a link to another published entry is accepted', async () => {
        const [other, entry] = [await newDraft(), await newDraft()];
        await type().unchecked.publish(other);
        expect(await failures(type().update(entry, linkTo(other), { published: true }))).toEqual([]);
        expect(linksIn(await type().published(entry, [field]))).toMatchObject([{ documentId: other.documentId }]);
      });
    }

    test('the audit and the Publish button agree', async () => {
      const entry = await newDraft();
      await type().unchecked.update(entry, linkTo(entry));
      expect(await type().audit(entry)).toEqual(expected);
      const body = schema ? { locale: 'fr' } : {};
      expect(await failures(type().admin('post', `/${entry.documentId}/actions/publish`, body))).toEqual(expected);
      expect(await isLinkedLive(entry)).toBe(isKept);
    });
  });

  test('a link to another draft of the type is still dropped', async () => {
    const type = host().type('self-one');
    const other = await type.create({});
    const entry = await type.create({ canonical: other.documentId });
    expect(await failures(type.publish(entry))).toEqual(['canonical:required']);
    expect(await type.published(entry)).toBeNull();
  });

  test('in a list it counts beside the published targets', async () => {
    const type = host().type('self-pair');
    const [live, draft] = [await type.unchecked.create({}, { published: true }), await type.create({})];
    const entry = await type.create({});
    const publishWith = (other) => type.update(entry, { peers: [entry.id, other.documentId] }, { published: true });

    expect(await failures(publishWith(live))).toEqual(keepsAny ? [] : ['peers:min']);
    expect((await type.published(entry, ['peers']))?.peers.length).toBe(keepsAny ? 2 : undefined);
    if (keepsAny) expect(await failures(publishWith(draft))).toEqual(['peers:min']);
  });

  test('a route judges it the same way', async () => {
    const type = host().type('self-route');
    const entry = await type.create({});
    const answer = type.rest('put', `/${entry.documentId}`, { canonical: entry.documentId });
    expect(await failures(answer)).toEqual(keepsAny ? [] : ['canonical:required']);
    const live = await type.published(entry, ['canonical']);
    expect(live?.canonical.documentId).toBe(keepsAny ? entry.documentId : undefined);
  });
}

export const selfLinks = { title: 'a link of an entry to itself', versions: [5, '5.61', '5.20'], files, tests };
