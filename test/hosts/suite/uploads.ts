/** Real uploads. In what a controller receives, `<a.png>` is that file. */
import { blankInput, entry, json, mp4, multipart, pdf, png, svg, textNamedPng } from './forms';

const cover = (rules, more) => ({ rules: { cover: rules }, ...more });
const form = (fields, ...files) => multipart([entry(fields), ...files]);

const KINDS = [
  ['file:image', png(), []],
  ['file:image', png('no-extension'), []],
  ['file:image', textNamedPng, ['cover/file']],
  ['file:image', mp4, ['cover/file']],
  ['file:image', pdf, ['cover/file']],
  ['file:image', svg, ['cover/file']],
  ['mimes:svg', svg, []],
  ['file:video', mp4, []],
  ['file:video', png(), ['cover/file']],
  ['file:image,video', mp4, []],
  ['file:any', png(), []],
  ['file', pdf, []],
  ['mimes:pdf', pdf, []],
  ['mimes:png,pdf', textNamedPng, ['cover/mimes']],
  ['max_size:1kb', png(), []],
  ['max_size:10b', png(), ['cover/maxSize']],
];

const photos = { rules: { 'items.*.photo': 'file:image', 'items.*.label': 'required' } };

export const uploads = [
  ...KINDS.map(([rule, file, expect]) => ({
    name: `${rule} on ${file.filename}`,
    validator: cover([rule]),
    send: form({}, ['files.cover', file]),
    expect,
    files: { 'files.cover': `<${file.filename}>` },
  })),
  {
    name: 'a file beside an entry',
    validator: { rules: { title: 'trim', cover: 'required|file:image' } },
    send: form({ title: ' a ' }, ['files.cover', png()]),
    output: { title: 'a', cover: '<a.png>' },
    entry: { title: 'a' },
    files: { 'files.cover': '<a.png>' },
  },
  {
    name: 'a file beside plain fields',
    validator: cover('required|file:image'),
    send: multipart([
      ['title', 'a'],
      ['cover', png()],
    ]),
    output: { title: 'a', cover: '<a.png>' },
    fields: { title: 'a' },
    files: { cover: '<a.png>' },
  },
  {
    name: 'a bad file without an entry',
    validator: cover('file:image'),
    send: multipart([['files.cover', textNamedPng]]),
    expect: ['cover/file'],
  },
  {
    name: 'a bad file under validate_root data',
    validator: cover('file:image'),
    route: { validate_root: 'data' },
    send: form({}, ['files.cover', textNamedPng]),
    expect: ['cover/file'],
  },
  {
    name: 'a good file beside a bad field',
    validator: { rules: { title: 'required', cover: 'file:image' } },
    send: form({}, ['files.cover', png()]),
    expect: ['title/required'],
  },
  {
    name: 'a file beside a broken data part',
    validator: cover('file:image'),
    send: multipart([
      ['data', '{"title":'],
      ['files.cover', png()],
    ]),
    expect: ['data/json'],
  },
  {
    name: 'several files',
    validator: cover('array|max:2|file:image'),
    send: form({}, ['files.cover', png()], ['files.cover', png('b.png')]),
    output: { cover: ['<a.png>', '<b.png>'] },
    entry: {},
    // Parsers list them in the order in which they finish writing them.
    unordered: true,
    files: { 'files.cover': ['<a.png>', '<b.png>'] },
  },
  {
    name: 'one bad file among several',
    validator: cover('file:image'),
    send: form({}, ['files.cover', png()], ['files.cover', textNamedPng], ['files.cover', png()]),
    expect: ['cover/file'],
  },
  {
    name: 'one file where a list is expected',
    validator: cover('array|file:image'),
    send: form({}, ['files.cover', png()]),
    output: { cover: ['<a.png>'] },
    entry: {},
    files: { 'files.cover': '<a.png>' },
  },
  ...[[], [1, 2]].map((kept) => ({
    name: `a file added to the list [${kept}]`,
    validator: cover('array|max:3'),
    send: form({ cover: kept }, ['files.cover', png()]),
    output: { cover: [...kept, '<a.png>'] },
    entry: { cover: kept },
    files: { 'files.cover': '<a.png>' },
  })),
  {
    name: 'a file that replaces an entry',
    validator: cover('file:image'),
    send: form({ cover: { id: 999 } }, ['files.cover', png()]),
    output: { cover: '<a.png>' },
    entry: {},
  },
  {
    name: 'a blank input is absent',
    validator: cover('file:image'),
    send: form({}, ['files.cover', blankInput]),
    output: {},
    entry: {},
    files: {},
  },
  {
    name: 'a blank input is not enough',
    validator: cover('required|file:image'),
    send: form({}, ['files.cover', blankInput]),
    expect: ['cover/required'],
  },
  ...['files.items.1.photo', 'files.items[1].photo', 'files[items][1][photo]'].flatMap((input) => [
    {
      name: `a good file at ${input}`,
      validator: photos,
      send: form({ items: [{ label: 'a' }, { label: 'b' }] }, [input, png()]),
      output: { items: [{ label: 'a' }, { label: 'b', photo: '<a.png>' }] },
      entry: { items: [{ label: 'a' }, { label: 'b' }] },
      files: { [input]: '<a.png>' },
    },
    {
      name: `a bad file at ${input}`,
      validator: photos,
      send: form({ items: [{ label: 'a' }, { label: 'b' }] }, [input, pdf]),
      expect: ['items.1.photo/file'],
    },
  ]),
  {
    name: 'a nested file adds nothing to the entry',
    validator: { rules: { 'seo.image': 'file:image' } },
    send: form({}, ['files.seo.image', png()], ['files.list.3.image', png('b.png')]),
    entry: {},
    files: { 'files.seo.image': '<a.png>', 'files.list.3.image': '<b.png>' },
  },
  {
    name: 'a file that unknown strips',
    validator: cover('file:image', { unknown: 'strip' }),
    send: form({}, ['files.cover', png()], ['files.script', textNamedPng]),
    output: { cover: '<a.png>' },
    entry: {},
    files: { 'files.cover': '<a.png>' },
  },
  {
    name: 'a file that unknown rejects',
    validator: cover('file:image', { unknown: 'reject' }),
    send: form({}, ['files.cover', png()], ['files.script', textNamedPng]),
    expect: ['script/unknown'],
  },
  {
    name: 'a file under an alias',
    validator: cover('alias:picture|required|file:image'),
    send: form({}, ['files[picture]', png()]),
    files: { 'files.cover': '<a.png>' },
  },
  ...['files', 'files[]', 'files[0]'].map((input) => ({
    name: `a field named files, sent as ${input}`,
    validator: { rules: { files: 'file:image' } },
    send: multipart([[input, pdf]]),
    expect: ['files/file'],
  })),

  // Strapi 3 and 4 would store each of these as the cover.
  ...["files['cover']", 'files]cover', '[files].cover', 'files.[cover]'].map((input) => ({
    name: `a file named ${input}`,
    validator: cover('file:image'),
    send: form({}, [input, textNamedPng]),
    expect: [`${input}/unknown`],
  })),
  ...[
    ['two names for one field', {}, 'files.cover', 'files[cover]'],
    ['a file below another', {}, 'files.cover', 'files.cover.more'],
    ['a file in place of an item', { items: [{}] }, 'files.items.0'],
    ['a file below a text', { title: 'a' }, 'files.title.more'],
    ['an index far out', {}, 'files.items.100000.photo'],
  ].map(([name, fields, ...inputs]) => ({
    name,
    validator: cover('file:image'),
    send: form(fields, ...inputs.map((input) => [input, png()])),
    expectOneOf: inputs.map((input) => [`${input}/unknown`]),
  })),
  {
    name: 'a file in place of an object with a name',
    validator: { rules: { author: 'required', 'author.name': 'required|string' } },
    send: form({}, ['files.author', png()]),
    expect: ['author/object'],
  },
  {
    name: 'files named after members of Object',
    validator: cover('required'),
    send: form({}, ['constructor', png()], ['__proto__', png()]),
    expect: ['cover/required'],
  },
  {
    name: 'JSON that looks like an upload',
    validator: cover('file:any'),
    send: json({ cover: { path: __filename, filepath: __filename, name: 'a.png', size: 1, toJSON: 1 } }),
    expect: ['cover/file'],
  },
];
