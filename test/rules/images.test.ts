import { createValidate } from '../../server/src/koa';
import { compile } from '../../server/src';
import { startRoute } from '../hosts/koa/support';
import { multipart, png } from '../hosts/suite/forms';
import { rulesPassed, sample, STORAGES } from '../support/uploads';
import { problemsOf } from '../support/verdicts';

const dimensions = (...options) => options.map((option) => `dimensions:${option}`);

/** A PNG's size is in its header. */
function pngOf(width, height) {
  const content = sample('image.png');
  content.writeUInt32BE(width, 16);
  content.writeUInt32BE(height, 20);
  return content;
}

function jpegWith(...segments) {
  const jpeg = sample('image.jpg');
  const frame = (data) => Buffer.concat([Buffer.from([0xff, 0xe1, (data.length + 2) >> 8, data.length + 2]), data]);
  return Buffer.concat([jpeg.subarray(0, 2), ...segments.map(frame), jpeg.subarray(2)]);
}

describe.each(Object.keys(STORAGES))('in %s', (storage) => {
  const [SMALL, LARGE, UPRIGHT] = dimensions('width=32,height=18', 'width=128,height=72', 'width=18,height=32');
  let passed;
  beforeAll(async () => (passed = await rulesPassed([SMALL, LARGE, UPRIGHT], storage)));

  test.each([
    ...['png', 'jpg', 'gif', 'webp', 'bmp', 'tiff', 'ico', 'jxl'].map((type) => [`image.${type}`, [SMALL]]),
    ['image.heic', [LARGE]],
    ['image.avif', [LARGE]],
    ['photo.heic', []],
    ['video.mp4', []],
    ['document.pdf', []],
  ])('%s', async (name, rules) => expect(await passed(name)).toEqual(rules));

  test('an SVG has the size that it states, and a page that holds one has none', async () => {
    const svg = Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 18"></svg>');
    expect([await passed('a.svg', svg), await passed('a.html', svg)]).toEqual([[SMALL], []]);
    const saved = Buffer.from(`\ufeff<!--${' '.repeat(1200)}-->${svg}`, 'utf16le');
    expect(await passed('a.svg', saved)).toEqual([SMALL]);
  });

  test.each([
    `<!--${'x'.repeat(70_000)} <svg width="1" height="1"> --><svg width="32" height="18"/>`,
    `<svg content="${'a>'.repeat(50_000)}" stroke-width="2" width='24pt' height = "13.5pt"></svg>`,
    '<!DOCTYPE svg [<!ENTITY a "b"><!ENTITY c "d">]><svg width="100%" height="100%" viewBox="0,0,32,18"></svg>',
    '<svg\n  height="18"\n  viewBox="0 0 1.6 .9"\n></svg>',
    '<svg width="31.8" height="18.2"></svg>',
  ])('SVG %# is measured by its root element', async (svg) => {
    expect(await passed('a.svg', Buffer.from(svg))).toEqual([SMALL]);
  });

  test.each(['ff', 'ffffff', '0000'])('a JPEG may have the bytes %s between its segments', async (fill) => {
    const jpeg = sample('image.jpg');
    for (const at of [4 + jpeg.readUInt16BE(4), jpeg.indexOf('ffc0', 0, 'hex')]) {
      const filled = Buffer.concat([jpeg.subarray(0, at), Buffer.from(fill, 'hex'), jpeg.subarray(at)]);
      expect(await passed('a.jpg', filled)).toEqual([SMALL]);
    }
  });

  test('a photo that was taken upright is as wide as it is shown', async () => {
    const turned = Buffer.from(
      '457869660000' + '4d4d002a00000008' + '0001' + '011200030000000100060000' + '00000000',
      'hex',
    );
    expect(await passed('a.jpg', jpegWith(turned))).toEqual([UPRIGHT]);
  });

  test('the size is found after 2 MB of metadata, and not sought after 5', async () => {
    const after = (megabytes) => jpegWith(...Array(16 * megabytes).fill(Buffer.alloc(65_000)));
    expect([await passed('a.jpg', after(2)), await passed('a.jpg', after(5))]).toEqual([[SMALL], []]);
  });
});

test.each([
  ['min_width=800', '800x1', '799x900'],
  ['max_width=800', '800x900', '801x1'],
  ['minHeight=600', '1x600', '900x599'],
  ['max_height=600,min_height=600', '1x600', '1x601 1x599'],
  ['ratio=16/9', '1920x1080 1366x768 854x480 16x9', '1920x1081 1920x1200 1080x1920 1x1'],
  ['ratio=3:2', '1024x682 1024x683', '1024x684'],
  ['ratio=9/16', '768x1366', '1366x768'],
  ['ratio=1', '1x1 500x500', '500x501 501x500'],
  ['ratio=1.91,min_width=1200', '1200x628', '600x314'],
])('dimensions:%s', async (options, good, bad) => {
  const passed = await rulesPassed(dimensions(options), 'memory');
  const passing = [];
  for (const size of `${good} ${bad}`.split(' ')) {
    if ((await passed('a.png', pngOf(...size.split('x').map(Number)))).length > 0) passing.push(size);
  }
  expect(passing.join(' ')).toBe(good);
});

test.each([
  ['min_widht=800', 'Unknown option "min_widht"'],
  ['width', 'whole number of pixels'],
  ['width=1.5', 'whole number of pixels'],
  ['ratio=16/0', 'not a ratio'],
  ['ratio=wide', 'not a ratio'],
  ['width=1,width=2', 'given twice'],
  ['min_width=9,max_width=8', 'No image'],
  ['height=0', 'No image'],
  ['width=100,height=100,ratio=16/9', 'No image'],
])('dimensions:%s is a mistake', (options, cause) => {
  expect(problemsOf(() => compile({ rules: { f: dimensions(options) } }))[0].message).toContain(cause);
});

test.each([
  ['en', 'f must be an image that is at least 800 pixels wide, in the ratio 16/9', 'f must have alternative text'],
  [
    'es',
    'f debe ser una imagen de al menos 800 píxeles de ancho, con proporción 16/9',
    'f debe tener texto alternativo',
  ],
])('the messages in %s say what is wanted, and an upload has no alternative text', async (locale, ...messages) => {
  const validate = createValidate({ locales: [locale] })({
    rules: { f: ['dimensions:min_width=800,ratio=16/9', 'alt_text'] },
  });
  const { send } = await startRoute([STORAGES.memory(), validate]);
  expect((await send(multipart([['f', png()]]))).body.data.map(({ message }) => message)).toEqual(messages);
});

test('an image that has no stored size is told so, and any other file what it must be', async () => {
  const entries = [
    { mime: 'image/avif', extension: 'avif', bytes: 1 },
    { mime: 'application/pdf', extension: 'pdf', bytes: 1 },
  ];
  const store = { model: () => undefined, media: async (ids) => ids.map((id) => entries[id - 1]) };
  const { errors } = await compile({ rules: { 'f.*': 'dimensions:width=8' } }, { store }).validate({ f: [1, 2] });
  expect(errors.map(({ message }) => message)).toEqual([
    expect.stringContaining('size is not known'),
    'f.1 must be an image that is 8 pixels wide',
  ]);
});
