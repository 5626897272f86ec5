/** What only Mongoose has. The verdicts that it shares with Strapi are in test/hosts/lookups. */
import { AsyncLocalStorage } from 'async_hooks';
import Koa from 'koa';
import { koaBody } from 'koa-body';
import request from 'supertest';
import { compile } from '../../server/src';
import { createValidate } from '../../server/src/koa';
import { mongooseStore } from '../../server/src/mongoose';
import { inZone, spellingsOf, ZONES } from '../hosts/lookups/spellings';
import { connectMongo, startMongoReplicaSet } from '../hosts/support/databases';
import { brief } from '../support/verdicts';

jest.setTimeout(300_000);
let mongo;
beforeAll(async () => (mongo = await startMongoReplicaSet()));
afterAll(() => mongo?.stop());

test('anything but a connection is refused by name', () => {
  expect(() => mongooseStore(undefined)).toThrow('takes a Mongoose connection');
});

describe.each(['mongoose8', 'mongoose'])('on the package %s', (name) => {
  const { mongo: driver, Schema, Types } = require(name);
  let connection, store, Shop, shop;

  beforeAll(async () => {
    connection = connectMongo(require(name), mongo.uri, { monitorCommands: true });
    store = mongooseStore(connection);
    const paths = {
      email: { type: String, lowercase: true, trim: true },
      tags: [String],
      address: { city: String },
      floor: Number,
      secret: { type: String, select: false },
      notes: Schema.Types.Mixed,
    };
    Shop = connection.model('Shop', new Schema(paths), `shops_${name}`);
    shop = await Shop.create({ email: 'a@example.com', tags: ['red', 'blue'], address: { city: 'Lima' }, secret: 's' });
  });
  afterAll(() => connection?.close());

  async function passing(rule, values) {
    const { errors = [] } = await compile({ rules: { '*': rule } }, { store }).validate(values);
    return values.filter((_, index) => !errors.some(({ field }) => field === String(index)));
  }

  test.each([
    ['exists:email,shop', ['a@example.com', ' A@Example.com '], ['b@example.com']],
    ['exists:email,api::shop.shop', ['a@example.com'], ['$email']],
    ['exists:tags,SHOP,any-plugin', ['red', 'blue'], ['green']],
    ['exists:tags,shop,ignore_case=true', ['RED', 'Blue'], ['re.', 'red\n', 'r\u2028', 'r'.repeat(40_000)]],
    ['exists:address.city,shop', ['Lima'], ['lima']],
    ['exists:floor,shop', [], ['', 0]],
  ])('%s', async (rule, good, bad) => {
    expect(await passing(rule, [...good, ...bad])).toEqual(good);
  });

  test.each(['id', '_id'])('%s takes an ObjectId or its digits', async (column) => {
    const good = [shop._id, shop.id, shop.id.toUpperCase()];
    const bad = [new Types.ObjectId(), 'twelve bytes', 7, { _bsontype: 'ObjectId', id: shop.id }];
    expect(await passing(`exists:${column},shop`, [...good, ...bad])).toEqual(good);
  });

  test('lookups side by side share a query, unless middleware may tell their requests apart', async () => {
    const tenants = new AsyncLocalStorage();
    const schema = new Schema({ code: String, tenant: String }).pre('aggregate', function () {
      this.pipeline().unshift({ $match: { tenant: tenants.getStore() } });
    });
    await connection.model('Lease', schema, `leases_${name}`).create({ code: 'x', tenant: 'a' });
    const valid = async (rule, value) =>
      (await compile({ rules: { value: rule } }, { store }).validate({ value })).valid;
    const asTenant = (tenant) => tenants.run(tenant, () => valid('exists:code,lease', 'x'));
    expect(await Promise.all(['a', 'b'].map(asTenant))).toEqual([true, false]);

    const commands = [];
    const note = ({ commandName }) => commands.push(commandName);
    connection.getClient().on('commandStarted', note);
    const verdicts = await Promise.all(['red', 'green', 'blue'].map((tag) => valid('exists:tags,shop', tag)));
    connection.getClient().off('commandStarted', note);
    expect([verdicts, commands.filter((command) => command === 'aggregate')]).toEqual([
      [true, false, true],
      ['aggregate'],
    ]);
  });

  test('a stored scope may be nested, hidden or absent', async () => {
    const stored = await store.model('shop').read({ id: shop.id }, ['address.city', 'secret', 'floor'], {});
    expect(stored).toEqual({ 'address.city': 'Lima', secret: 's', floor: null });
  });

  test.each([
    ['exists:email,shopp', /shopp[^]*Shop/],
    ['exists:emial,shop', /emial[^]*email/],
    ['exists:notes,shop', /no column "notes"/],
  ])('%s is a mistake at start-up', async (rule, message) => {
    const validate = createValidate({ store });
    validate({ rules: { value: rule } });
    await expect(validate.ready).rejects.toThrow(message);
  });

  test('twenty writes that all found a value free give one 200 and nineteen field errors', async () => {
    const Member = connection.model('Member', new Schema({ email: { type: String, unique: true } }), `members_${name}`);
    await Member.init();
    const waiting = [];
    async function create(ctx) {
      await new Promise((resolve) => waiting.push(resolve) === 20 && waiting.forEach((release) => release()));
      ctx.body = await Member.create({ email: ctx.request.body.value });
    }
    const guard = createValidate({ store, claims: false })({ rules: { value: 'unexists:email,member' } });
    const app = new Koa().use(koaBody()).use(guard).use(create).callback();
    const value = 'ann@example.com';

    const answers = await Promise.all(Array.from({ length: 20 }, () => request(app).post('/').send({ value })));
    const refusal = [expect.objectContaining({ field: 'value', validation: 'unexists' })];
    expect(answers.filter(({ status }) => status !== 200).map(({ body }) => body.data)).toEqual(
      Array(19).fill(refusal),
    );
  });

  // With the default number of lookups, a scope too large for one command would be over the limit on repeated text.
  const limits = { timeout: 200_000, lookups: 50_000 };
  const verdicts = async (rules, body, context?) =>
    brief((await compile({ rules }, { store, limits }).validate(body, context)).errors);
  const define = (model, paths, options?) => connection.model(model, new Schema(paths, options), `${model}_${name}`);

  /** The commands that reach the server while `action` runs. */
  async function commandsOf(action) {
    const commands = [];
    const note = ({ command }) => commands.push(command);
    connection.getClient().on('commandStarted', note);
    await action().finally(() => connection.getClient().off('commandStarted', note));
    return commands.filter((command) => command.aggregate || command.find);
  }

  test('a path may be in a sub-schema, or in a list of them', async () => {
    const line = new Schema({ sku: { type: String, uppercase: true }, sizes: [Number] });
    const Order = define('Order', { addr: new Schema({ city: String }), lines: [line], code: String });
    const lines = [
      { sku: 'a', sizes: [1, 2] },
      { sku: 'b', sizes: [3] },
    ];
    await Order.create({ addr: { city: 'Lima' }, lines, code: 'x' });
    for (const [rule, good, bad] of [
      ['exists:addr.city,order', ['Lima'], ['Quito']],
      ['exists:addr.city,order,ignore_case=true', ['LIMA'], ['Quito']],
      ['exists:lines.sku,order', ['a', 'B'], ['c']],
      ['exists:lines.sizes,order', [1, '3'], [4, 'x']],
      ['exists:code,order,where=lines.sku:b,where=addr.city:Lima', ['x'], ['y']],
    ]) {
      expect(await passing(rule, [...good, ...bad])).toEqual(good);
      expect([await passing(rule, [good[0]]), await passing(rule, [bad[0]])]).toEqual([[good[0]], []]);
    }
    const other = await Order.create({ addr: { city: 'Lima' }, code: 'y' });
    const rules = { code: 'available:code,order,scope=addr.city:addr.city' };
    expect(await verdicts(rules, { code: 'x' }, { params: { id: other.id } })).toEqual(['code/available']);
  });

  test('a setter that throws gives a verdict, and never frees a value', async () => {
    const Tag = define('Tag', {
      name: { type: String, set: (text) => text.trim() },
      owned: {
        type: String,
        set: function (text) {
          return this.ownerDocument().id && text;
        },
      },
    });
    await Tag.collection.insertOne({ name: '5', owned: 'a' });
    expect(await passing('unexists:name,tag', [5, ' 5', 6, true])).toEqual([6, true]);
    expect(await passing('unexists:owned,tag', ['a', 'b'])).toEqual(['b']);
  });

  test('an _id may be a BigInt', async () => {
    const id = 2n ** 60n + 1n;
    const Big = define('Big', { _id: BigInt, code: String });
    await Big.create({ _id: id, code: 'a' });
    const asRecord = (own) => verdicts({ code: 'available:code,big' }, { code: 'a' }, { params: { id: String(own) } });
    expect([await asRecord(id), await asRecord(id - 1n)]).toEqual([[], ['code/available']]);
    expect(await passing('exists:id,big', [String(id), String(id - 1n)])).toEqual([String(id)]);
  });

  test('a large scope is sent once, and scopes that no command can hold are split', async () => {
    const site = 's'.repeat(4096);
    await define('Page', { slug: String, site: String }).create({ slug: 'p4999', site });
    const slugs = Array.from({ length: 5000 }, (_, index) => `p${index}`);
    const shared = await commandsOf(async () => {
      const rules = { 'slugs.*': 'unexists:slug,page,scope=site' };
      expect(await verdicts(rules, { slugs, site })).toEqual(['slugs.4999/unexists']);
    });
    expect(shared).toHaveLength(1);

    const items = slugs.map((slug, index) => ({ slug, site: index === 4999 ? site : site + index }));
    const rules = { 'items.*.slug': 'unexists:slug,page,scope=site' };
    expect(await verdicts(rules, { items })).toEqual(['items.4999.slug/unexists']);
  });

  test('a record with a list as its scope is in the scope of each item', async () => {
    const Post = define('Post', { slug: String, tags: [String] });
    const [own, bare] = await Post.create([
      { slug: 'own', tags: ['a', 'b'] },
      { slug: 'bare', tags: [] },
      { slug: 'in-b', tags: ['b', 'c'] },
      { slug: 'in-c', tags: ['c'] },
      { slug: 'joined', tags: ['a,b'] },
    ]);
    const rule = 'available:slug,post,scope=tags';
    const taken = async (body, id?) => (await verdicts({ slug: rule }, body, { params: { id } })).length > 0;
    const inOwn = (slug) => taken({ slug }, own.id);
    expect(await Promise.all(['in-b', 'in-c', 'joined', 'bare'].map(inOwn))).toEqual([true, false, false, false]);
    expect([await taken({ slug: 'in-c', tags: ['a', 'c'] }), await taken({ slug: 'in-c', tags: ['a', 'b'] })]).toEqual([
      true,
      false,
    ]);
    expect([await taken({ slug: 'bare', tags: [] }), await taken({ slug: 'own' }, bare.id)]).toEqual([true, false]);
  });

  test('ignore_case sends no pattern where a setter or an index does the job', async () => {
    const collation = { locale: 'en', strength: 2 };
    const schema = new Schema({ nick: String, site: String }, { autoIndex: false }).index({ nick: 1 }, { collation });
    connection.model('Player', schema, `players_${name}`);
    const sent = async (rule) => {
      const [command] = await commandsOf(() => verdicts({ v: `${rule},ignore_case=true` }, { v: 'Ann', site: 'a' }));
      return [Object.values(command.pipeline[0].$match.$and[0])[0].$in[0], command.collation];
    };
    expect(await sent('exists:email,shop')).toEqual(['ann', undefined]);
    expect(await sent('exists:nick,player')).toEqual(['Ann', collation]);
    // That collation would ignore the case of the scope too.
    expect(await sent('exists:nick,player,scope=site')).toEqual([expect.any(RegExp), undefined]);
  });

  test('ignore_case finds a value through a case-insensitive index, without reading the collection', async () => {
    const schema = new Schema({ nick: String }).index({ nick: 1 }, { collation: { locale: 'en', strength: 2 } });
    const Gamer = connection.model('Gamer', schema, `gamers_${name}`);
    await Gamer.init();
    await Gamer.insertMany(['Émile', ...Array.from({ length: 500 }, (_, n) => `n${n}`)].map((nick) => ({ nick })));
    const [{ aggregate, pipeline, collation }] = await commandsOf(async () =>
      expect(await passing('exists:nick,gamer,ignore_case=true', ['éMILE', 'N7', 'Emile'])).toEqual(['éMILE', 'N7']),
    );
    const explain = { aggregate, pipeline, collation, cursor: {} };
    const plan = await connection.db.command({ explain, verbosity: 'executionStats' });
    expect((plan.stages?.[0].$cursor ?? plan).executionStats.totalKeysExamined).toBeLessThan(10);
    expect(JSON.stringify(plan)).not.toContain('COLLSCAN');
  });

  test('a lookup asks the primary, with a time limit, whatever the schema prefers', async () => {
    const Far = define('Far', { slug: String, site: String }, { read: 'secondary' });
    const options = [];
    for (const method of ['aggregate', 'findOne']) {
      const real = Far.collection[method];
      Far.collection[method] = (first, given) => (options.push(given), real.call(Far.collection, first, given));
    }
    const context = { params: { id: shop.id } };
    const commands = await commandsOf(() =>
      verdicts({ slug: 'available:slug,far,scope=site' }, { slug: 'a' }, context),
    );
    expect(commands.map(({ maxTimeMS }) => maxTimeMS)).toEqual([200_000, 200_000]);
    expect(options.map(({ readPreference }) => readPreference.mode ?? readPreference)).toEqual(['primary', 'primary']);
  });

  test.each(['findOne', 'aggregate'])('a stored scope is read though %s middleware hides its record', async (hook) => {
    const schema = new Schema({ slug: String, site: String, deleted: Boolean });
    const live = { deleted: { $ne: true } };
    schema.pre(hook, function () {
      if (hook === 'aggregate') this.pipeline().unshift({ $match: live });
      else this.where(live);
    });
    const Note = connection.model(`Note${hook}`, schema, `notes_${hook}_${name}`);
    const [own] = await Note.create([
      { slug: 'old', site: 'a', deleted: true },
      { slug: 'taken', site: 'a' },
      { slug: 'elsewhere' },
    ]);
    const rename = (slug) =>
      verdicts({ slug: `available:slug,note${hook},scope=site` }, { slug }, { params: { id: own.id } });
    expect([await rename('taken'), await rename('elsewhere')]).toEqual([['slug/available'], []]);
  });

  test('lookups side by side in a transaction are answered, and see its writes', async () => {
    const mongoose = new (require(name).Mongoose)();
    mongoose.set('transactionAsyncLocalStorage', true);
    const own = await connectMongo(mongoose, mongo.uri).asPromise();
    const Seat = own.model('Seat', new mongoose.Schema({ row: String, code: String, hall: String }), `seats_${name}`);
    const stored = await Seat.create({ row: 'a', code: 'a', hall: 'small' });
    const rules = { row: 'available:row,seat,scope=hall', code: 'available:code,seat,scope=hall' };
    const validator = compile({ rules }, { store: mongooseStore(own) });
    const errorsOf = async (body, id?) => brief((await validator.validate(body, { params: { id } })).errors);
    try {
      await own.transaction(async () => {
        expect(await errorsOf({ row: 'a', code: 'b', hall: 'small' })).toEqual(['row/available']);
      });
      await own.transaction(async () => {
        expect(await errorsOf({ row: 'b', code: 'b' }, stored.id)).toEqual([]);
        await Seat.create({ row: 'b', code: 'b', hall: 'large' });
        await Seat.updateOne({ _id: stored.id }, { hall: 'large' });
        expect(await errorsOf({ row: 'b', code: 'b' }, stored.id)).toEqual(['row/available', 'code/available']);
      });
    } finally {
      await own.close();
    }
  });

  test.each([
    ...['Number', 'Decimal128', 'BigInt', 'Int32', 'Double'].map((type) => [type, 'number']),
    ...[
      ['String', 'text'],
      ['Boolean', 'boolean'],
      ['Date', 'moment'],
      ['UUID', 'uuid'],
    ],
  ])('a %s is never free in a spelling that Mongoose has stored', async (type, kind) => {
    const Model = define(`Of${type}`, { v: Schema.Types[type], other: String });
    const model = store.model(Model.modelName);
    for (const zone of ZONES) {
      await inZone(zone, async () => {
        const all = spellingsOf(kind, 70).map((v, at) => ({ v, other: `${zone}${at}` }));
        const documents = await Promise.all(all.map((row) => Model.create(row).catch(() => undefined)));
        const stored = all.filter((_, at) => documents[at]);
        expect(stored.length).toBeGreaterThan(0);
        const ask = (column, scope, rows) =>
          model.has(
            column,
            rows.map((row) => ({ value: row[column], scope: { [scope]: row[scope] } })),
            {},
          );
        const alone = (await Promise.all(all.map((row) => ask('v', 'other', [row])))).flat();
        for (const found of [alone, await ask('v', 'other', all), await ask('other', 'v', all)]) {
          expect(all.filter((_, at) => found[at])).toEqual(stored);
        }
        await model.has(
          'v',
          all.map(({ v }) => ({ value: v, scope: {}, ignoreCase: true })),
          {},
        );
      });
    }
  });

  test('E11000 is read for its collection and paths', () => {
    const duplicate = (collection, index, keyPattern?) => {
      const message = `E11000 duplicate key error collection: app.${collection} index: ${index} dup key: { : "x" }`;
      return new driver.MongoServerError({ code: 11000, message, keyPattern });
    };
    const blamed = (error) => ['email', 'floor', 'id'].filter((column) => store.model('shop').violates(error, column));
    const own = Shop.collection.name;

    expect(blamed(duplicate(own, 'named', { email: 1 }))).toEqual(['email']);
    expect(blamed(duplicate(own, 'email_1_floor_-1'))).toEqual(['email', 'floor']);
    expect(blamed(duplicate(own, '_id_'))).toEqual(['id']);
    expect(blamed(new Error('Taken.', { cause: duplicate(own, 'email_1') }))).toEqual(['email']);
    expect(blamed(duplicate('others', 'email_1', { email: 1 }))).toEqual([]);
    expect(blamed(new Error('E11000'))).toEqual([]);
  });
});
