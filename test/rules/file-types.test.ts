/** Real files, through a real parser. */
import multer from '@koa/multer';
import fc from 'fast-check';
import { promises as fs, readdirSync } from 'fs';
import { koaBody } from 'koa-body';
import { Writable } from 'stream';
import { compile } from '../../server/src';
import { createValidate } from '../../server/src/koa';
import { startRoute } from '../hosts/koa/support';
import { multipart, png } from '../hosts/suite/forms';
import { rulesPassed, sample, SAMPLES, STORAGES } from '../support/uploads';

const OFFICE = 'application/vnd.openxmlformats-officedocument';
const OPEN = 'application/vnd.oasis.opendocument';

/** Each file's media type, as registered where there is one, and the other extensions and types here that it has. */
const TYPES = {
  'image.png': 'image/png',
  'animated.png': 'image/apng image/png',
  'image.jpg': 'image/jpeg',
  'image.gif': 'image/gif',
  'image.webp': 'image/webp',
  'image.bmp': 'image/bmp',
  'image.tiff': 'image/tiff',
  'image.ico': 'image/vnd.microsoft.icon',
  'image.heic': 'image/heic',
  'photo.heic': 'image/heic',
  'image.avif': 'image/avif',
  'image.jxl': 'image/jxl',
  'svg-diagram-export-200x100.svg': 'image/svg+xml',
  'svg-small-viewbox-ratio-3-2.svg': 'image/svg+xml',
  'audio.mp3': 'audio/mpeg',
  'bare.mp3': 'audio/mpeg',
  'tagged.flac': 'audio/flac',
  'tone.wav': 'audio/wav',
  'long.wav': 'audio/wav',
  'audio.aac': 'audio/aac',
  'audio.ac3': 'audio/ac3',
  'audio.aiff': 'audio/aiff',
  'audio.caf': 'audio/x-caf',
  'audio.wma': 'audio/x-ms-wma',
  'voice.ogg': 'audio/ogg oga opus',
  'audio.oga': 'audio/ogg ogg',
  'audio.opus': 'audio/ogg ogg oga',
  'memo.m4a': 'audio/mp4',
  'android.m4a': 'audio/mp4',
  'cover.m4a': 'audio/mp4',
  'audio.mp4': 'audio/mp4 m4a',
  'audio.3gp': 'audio/3gpp',
  'audio.mka': 'audio/matroska',
  'audio.webm': 'audio/webm',
  'recorded.webm': 'audio/webm',
  'clip.webm': 'video/webm',
  'video.mp4': 'video/mp4',
  'video.m4v': 'video/mp4 mp4',
  'video.mov': 'video/quicktime',
  'video.mkv': 'video/matroska',
  'video.avi': 'video/x-msvideo',
  'video.ogv': 'video/ogg',
  'audio-first.ogv': 'video/ogg',
  'audio-first.wmv': 'video/x-ms-wmv',
  'video.mpg': 'video/mpeg',
  'video.m2ts': 'video/mp2t',
  'video.flv': 'video/x-flv',
  'video.3gp': 'video/3gpp',
  'document.pdf': 'application/pdf',
  'document.rtf': 'application/rtf',
  'document.doc': 'application/msword',
  'sheet.xls': 'application/vnd.ms-excel',
  'slides.ppt': 'application/vnd.ms-powerpoint',
  'document.docx': `${OFFICE}.wordprocessingml.document`,
  'sheet.xlsx': `${OFFICE}.spreadsheetml.sheet`,
  'slides.pptx': `${OFFICE}.presentationml.presentation`,
  'document.odt': `${OPEN}.text`,
  'sheet.ods': `${OPEN}.spreadsheet`,
  'slides.odp': `${OPEN}.presentation`,
  'archive.zip': 'application/zip',
  'archive.gz': 'application/gzip',
};

const KINDS = ['image', 'audio', 'video'];

function rulesOf(name) {
  const types = [name.split('.')[1], ...TYPES[name].split(' ')];
  const kind = KINDS.filter((one) => TYPES[name].startsWith(one) && !name.endsWith('.svg'));
  return [...types.map((type) => `mimes:${type}`), ...kind.flatMap((one) => [`file:${one}`, `mimes:${one}/*`])];
}

const ALL = [...new Set(Object.keys(TYPES).flatMap(rulesOf))];

/** As a writer that cannot seek makes it: each entry's size follows its content. The checksums are left 0. */
function streamedZip(files) {
  const record = (signature, length, shorts, longs) => {
    const bytes = Buffer.alloc(length).fill(signature, 0, 4, 'latin1');
    for (const [at, value] of Object.entries(shorts)) bytes.writeUInt16LE(value, Number(at));
    for (const [at, value] of Object.entries(longs)) bytes.writeUInt32LE(value, Number(at));
    return bytes;
  };
  let [entries, directory] = [Buffer.alloc(0), Buffer.alloc(0)];
  const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
  for (const [name, data] of Object.entries(files)) {
    const size = data.length;
    const listed = record('PK\x01\x02', 46, { 8: 8, 28: name.length }, { 20: size, 24: size, 42: entries.length });
    const header = record('PK\x03\x04', 30, { 6: 8, 26: name.length }, {});
    directory = join(directory, listed, name);
    entries = join(entries, header, name, data, record('PK\x07\x08', 16, {}, { 8: size, 12: size }));
  }
  const count = Object.keys(files).length;
  const end = record('PK\x05\x06', 22, { 8: count, 10: count }, { 12: directory.length, 16: entries.length });
  return join(entries, directory, end);
}

test('every sample is listed', () => {
  const names = readdirSync(SAMPLES).map((name) => name.replace('.ppt.gz', '.ppt'));
  expect(names.sort()).toEqual([...Object.keys(TYPES), 'README.md'].sort());
});

describe.each(Object.keys(STORAGES))('in %s', (storage) => {
  let passed;
  beforeAll(async () => (passed = await rulesPassed(ALL, storage)));

  test.each(Object.keys(TYPES))('%s passes under its own names, and no other', async (name) => {
    expect((await passed(name)).sort()).toEqual(rulesOf(name).sort());
  });

  test.each([
    ['archive.zip', 'a.docx', ['mimes:zip', 'mimes:application/zip']],
    ['sheet.xls', 'a.doc', rulesOf('sheet.xls')],
    ['sheet.xlsx', 'a.docx', rulesOf('sheet.xlsx')],
    ['video.mp4', 'a.m4a', rulesOf('video.mp4')],
    ['tagged.flac', 'a.mp3', rulesOf('tagged.flac')],
    ['document.odt', 'a.zip', [...rulesOf('document.odt'), 'mimes:zip', 'mimes:application/zip']],
  ])('%s named %s is what it was', async (name, sentAs, rules) => {
    expect((await passed(sentAs, sample(name))).sort()).toEqual(rules.sort());
  });
});

test('past a large entry that was streamed, a folder named word is still no DOCX, and a document still is', async () => {
  const passed = await rulesPassed(['mimes:docx', 'mimes:docm', 'mimes:zip'], 'memory');
  const picture = Buffer.alloc(1_200_000, 1);
  const parts = { '[Content_Types].xml': '<Types/>', 'word/document.xml': '<document/>' };
  const macros = { 'word/vbaProject.bin': 'x' };
  expect(await passed('a.docx', streamedZip({ 'word/a.bmp': picture }))).toEqual(['mimes:zip']);
  expect(await passed('a.docx', streamedZip({ 'docProps/a.bmp': picture, ...parts }))).toEqual(['mimes:docx']);
  expect(await passed('a.docx', streamedZip({ 'word/a.bmp': picture, ...macros, ...parts }))).toEqual(['mimes:docm']);
});

test('a damaged file gets a verdict', async () => {
  const passed = await rulesPassed(['file', 'dimensions:min_width=1'], 'memory');
  const damage = fc.array(fc.tuple(fc.nat(600), fc.constantFrom(0, 1, 0x80, 0xff)), { maxLength: 8 });
  const names = fc.constantFrom(...Object.keys(TYPES));
  await fc.assert(
    fc.asyncProperty(names, damage, fc.option(fc.integer({ min: 1, max: 700 })), async (name, changes, length) => {
      const content = sample(name).subarray(0, length ?? undefined);
      for (const [at, byte] of changes) content[at] = byte;
      expect(await passed(name, content)).toContain('file');
    }),
    { seed: 12, numRuns: 300 },
  );
});

test('the tracks are found after 20 MB of media, and a file of endless boxes is read only in part', async () => {
  const passed = await rulesPassed(['file:audio']);
  const box = (name, size) =>
    Buffer.concat([Buffer.from(size.toString(16).padStart(8, '0'), 'hex'), Buffer.from(name)], size);
  const audio = sample('android.m4a');
  const withBoxes = (boxes) => {
    const end = audio.readUInt32BE(0);
    return Buffer.concat([audio.subarray(0, end), ...boxes, audio.subarray(end)]);
  };
  const handle = await fs.open(__filename);
  await handle.close();
  const read = jest.spyOn(Object.getPrototypeOf(handle), 'read');
  const bytesRead = () => read.mock.calls.splice(0).reduce((sum, [, , length]) => sum + length, 0);

  expect(await passed('a.m4a', withBoxes([box('mdat', 20e6)]))).toEqual(['file:audio']);
  expect(bytesRead()).toBeLessThan(100_000);
  expect(await passed('a.m4a', withBoxes(Array(2000).fill(box('free', 10_000))))).toEqual([]);
  expect(bytesRead()).toBe(8 * 1024 * 1024);
  read.mockRestore();
});

test('of a file that multer sent elsewhere only the size is known', async () => {
  const storage = { _handleFile: (_, file, done) => file.stream.resume().on('end', () => done(null, { size: 70 })) };
  const outcome = async (f) => {
    const { send, logged } = await startRoute([multer({ storage }).any(), createValidate()({ rules: { f } })]);
    return [(await send(multipart([['f', png()]]))).status, ...logged];
  };
  expect(await outcome('file|max_size:1kb')).toEqual([200]);
  expect(await outcome('max_size:1b')).toEqual([400]);
  expect(await outcome('file:image')).toEqual([503, expect.stringContaining('memory or disk storage')]);
});

describe('an upload that is not on this disk', () => {
  const stored = (info) =>
    multer({
      storage: { _handleFile: (_, file, done) => file.stream.resume().on('end', () => done(null, info)) },
    }).any();
  const discard = () => new Writable({ write: (_chunk, _encoding, done) => done() });

  test.each([
    ['a size of 0, as multer-s3 gives for a large file', stored({ size: 0 }), 400],
    ['no size', stored({}), 400],
    ['an address for its path', stored({ size: 70, path: 'https://files.example/a.png' }), 200],
    ['a key for its path', stored({ size: 70, path: 'no-such-bucket/a.png' }), 200],
    ['a stream of the app’s own', koaBody({ multipart: true, formidable: { fileWriteStreamHandler: discard } }), 200],
  ])('with %s', async (_, parser, status) => {
    const statusOf = async (f) => {
      const { send } = await startRoute([parser, createValidate()({ rules: { f } })]);
      return (await send(multipart([['f', png()]]))).status;
    };
    const rules = ['file', 'file|max_size:1kb', 'max_size:1b', 'file:image'];
    expect(await Promise.all(rules.map(statusOf))).toEqual([200, status, 400, 503]);
  });
});

test('a PDF may start late, as viewers allow, but text that quotes its first line is none', async () => {
  const passed = await rulesPassed(['mimes:pdf']);
  const after = (start) => Buffer.concat([Buffer.from(start), sample('document.pdf')]);
  for (const start of ['\n', '\r\n\r\n', '\ufeff', 'Warning: headers already sent\n'])
    expect(await passed('a.pdf', after(start))).toEqual(['mimes:pdf']);
  expect(await passed('a.pdf', after(' '.repeat(1024)))).toEqual([]);
  expect(await passed('a.pdf', Buffer.from('A PDF starts with %PDF-1.7.'))).toEqual([]);
  expect(await passed('a.html', after('<html>'))).toEqual([]);
});

test.each([
  ['mimes:png,zzz', /"zzz"/],
  ['mimes:image/jpg', /"image\/jpg".*image\/jpeg/],
  ['mimes:image', /"image".*file:image/],
  ['mimes:picture/*', /"picture\/\*"/],
  ['mimes:.JPG,csv,woff2,font/*,application/epub+zip,svg', undefined],
])('%s is warned of if it is never detected', (rule, warning) => {
  const warn = jest.spyOn(console, 'warn').mockImplementation();
  compile({ rules: { f: rule } });
  expect(warn.mock.calls.flat()).toEqual(warning ? [expect.stringMatching(warning)] : []);
  warn.mockRestore();
});
