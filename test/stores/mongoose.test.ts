/** What only Mongoose has. The verdicts that it shares with Strapi are in test/hosts/lookups. */
import Koa from 'koa';
import { koaBody } from 'koa-body';
import request from 'supertest';
import { compile } from '../../server/src';
import { createValidate } from '../../server/src/koa';
import { mongooseStore } from '../../server/src/mongoose';
import { startMongo } from '../hosts/support/mongo';

jest.setTimeout(300_000);
let mongo;
beforeAll(async () => (mongo = await startMongo()));
afterAll(() => mongo?.stop());

test('anything but a connection is refused by name', () => {
  expect(() => mongooseStore(undefined)).toThrow('takes a Mongoose connection');
});

describe.each(['mongoose8', 'mongoose'])('on the package %s', (name) => {
  const { createConnection, mongo: driver, Schema, Types } = require(name);
  let connection, store, Shop, shop;

  beforeAll(async () => {
    connection = createConnection(mongo.uri);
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
    // The stand-in enforces no other unique index.
    const path = mongo.real ? 'email' : '_id';
    const Member = connection.model('Member', new Schema({ email: { type: String, unique: true } }), `members_${name}`);
    await Member.init();
    const waiting = [];
    async function create(ctx) {
      await new Promise((resolve) => waiting.push(resolve) === 20 && waiting.forEach((release) => release()));
      ctx.body = await Member.create({ [path]: ctx.request.body.value });
    }
    const guard = createValidate({ store, claims: false })({ rules: { value: `unexists:${path},member` } });
    const app = new Koa().use(koaBody()).use(guard).use(create).callback();
    const value = String(new Types.ObjectId());

    const answers = await Promise.all(Array.from({ length: 20 }, () => request(app).post('/').send({ value })));
    const refusal = [expect.objectContaining({ field: 'value', validation: 'unexists' })];
    expect(answers.filter(({ status }) => status !== 200).map(({ body }) => body.data)).toEqual(
      Array(19).fill(refusal),
    );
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
