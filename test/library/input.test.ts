import mongoose from 'mongoose';
import { Readable } from 'stream';
import { compile } from '../../server/src';
import { png, textNamedPng } from '../hosts/suite/forms';
import { brief } from '../support/verdicts';

const fileOf = ({ content, filename, type }) => new File([content], filename, { type });

function formOf(...inputs) {
  const form = new FormData();
  for (const [name, value] of inputs) form.append(name, value);
  return form;
}

describe('a FormData', () => {
  const user = compile({ cast: true, strict: true, rules: { age: 'integer', email: 'email' } });

  test('is judged through every member', async () => {
    const bad = formOf(['age', 'x']);
    expect(brief((await user.validate(bad)).errors)).toEqual(['age/integer']);
    expect(() => user.assertSync(bad)).toThrow('Bad Request');
    expect(user['~standard'].validate(bad).issues).toMatchObject([{ path: ['age'] }]);
    expect(await user.guard((value) => value)(formOf(['age', '42']))).toEqual({ age: 42 });
  });

  test('has its files judged by their content, at their paths', async () => {
    const { validate } = compile({
      rules: { photo: 'required|mimes:png|max_size:1kb|dimensions:width=1', 'more.*': 'file:image' },
    });
    const [photo, other] = [fileOf(png()), fileOf(png('b.png'))];
    const { value } = await validate(formOf(['photo', photo], ['more', other]));
    expect([value.photo.name, value.more.map(({ name }) => name)]).toEqual(['a.png', ['b.png']]);

    const errorsOf = async (body) => brief((await validate(body)).errors ?? []);
    expect(await errorsOf(formOf(['photo', photo], ['more[]', fileOf(textNamedPng)]))).toEqual(['more.0/file']);
    // A file input that was left empty.
    expect(await errorsOf(formOf(['photo', new File([], '')]))).toEqual(['photo/required']);
    expect(await errorsOf({ photo })).toEqual([]);
    expect(await errorsOf({ photo: new Blob([png().content, Buffer.alloc(2000)]) })).toEqual(['photo/maxSize']);
    expect(await errorsOf({ photo: { name: 'a.png', size: 1, type: 'image/png' } })).toContain('photo/mimes');
  });
});

test('a query and headers may be the web’s own, and the context may have getters', () => {
  const { validateSync } = compile({ query: { 'ids.*': 'integer' }, headers: { 'x-key': 'required|digits:2' } });
  const query = new URLSearchParams('ids[]=1&ids[]=x');
  const context = Object.create({ query, headers: new Headers({ 'X-Key': '12' }) });
  expect(brief(validateSync({}, context).errors)).toEqual(['query:ids.1/integer']);
});

describe('an object whose fields cannot be seen', () => {
  const { validateSync } = compile({ rules: { age: 'integer' } });
  const Person = mongoose.model('Person', new mongoose.Schema({ age: String }));

  test.each([
    ['a Map', new Map([['age', 'x']])],
    ['a Buffer', Buffer.from('{}')],
    ['a promise', Promise.resolve({ age: 'x' })],
    ['a Request', new Request('http://127.0.0.1/', { method: 'POST', body: '{}' })],
    ['a Blob', new Blob(['{}'])],
    ['a stream', Readable.from([])],
    ['a Mongoose document', new Person({ age: 'x' })],
  ])('%s is refused', (_, body) => {
    expect(validateSync(body).errors).toEqual([{ field: '', validation: 'object', message: 'body must be an object' }]);
  });

  test('an instance with fields of its own is judged by them', () => {
    class Sent {
      constructor(age) {
        this.age = age;
      }
    }
    expect([validateSync(new Sent(1)).valid, brief(validateSync(new Sent('x')).errors)]).toEqual([
      true,
      ['age/integer'],
    ]);
  });
});

describe('rules for one value', () => {
  const email = compile('trim|required|email');

  test('judge the value itself, whose field is "value"', async () => {
    expect(email.validateSync(' a@example.com')).toEqual({ valid: true, value: 'a@example.com' });
    expect(email.validateSync(undefined).errors).toEqual([
      { field: 'value', validation: 'required', message: 'value is required' },
    ]);
    expect(await compile(['default:2', 'integer'], { defaults: { cast: true } }).assert(undefined)).toBe(2);
    expect([null, 0, false].map((value) => compile('nullable').assertSync(value))).toEqual([null, 0, false]);
    expect((await compile('mimes:png').validate(fileOf(png()))).valid).toBe(true);
  });

  test('have the schemas, the example and the issues of that value', () => {
    expect(email['~standard'].validate('x').issues).toMatchObject([{ path: [] }]);
    expect(compile('required|string|max:3').toJSONSchema()).toMatchObject({ type: 'string', maxLength: 3 });
    expect(email['~standard'].jsonSchema.output({ target: 'draft-07' })).toMatchObject({ type: 'string' });
    expect(email.validateSync(email.example()).valid).toBe(true);
  });

  test('may refer to a validator', () => {
    const validators = { 'shop.address': { rules: { zip: 'required' } } };
    const address = compile('required|shop.address', { validators });
    expect(address['~standard'].validate({ a: 1 }).issues).toMatchObject([{ path: ['zip'] }]);
  });

  test.each([
    ['requird', /Unknown rule "requird"/],
    ['api.x.config.validators.y', /Unknown validator/],
    ['', /empty text/],
  ])('%j is a mistake', (rules, message) => {
    expect(() => compile(rules)).toThrow(message);
  });
});
