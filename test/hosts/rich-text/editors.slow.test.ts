/** What each editor's own library writes, judged by the library and by Strapi with the editors' plugins. */
import { execFileSync } from 'child_process';
import { buildSync } from 'esbuild';
import { join } from 'path';
import request from 'supertest';
import { failures } from '../../support/verdicts';
import { launch } from '../admin-page/browser';
import { allow, BOOT_TIMEOUT, contentType, installOf, ROOT, startStrapi } from '../support/strapi';

const EDITORS = join(ROOT, 'test/hosts/apps/editors/node_modules');
const FORMATS = ['blocks', 'markdown', 'html', 'tiptap'];

// "Plans For teams Unbelievable prices"
const RULES = 'required|min_words:5|max_words:5|max_chars:35|headings:2,4|alt_text|link:url,path';
const GOOD = { level: 3, alt: 'A cat', href: '/pricing' };
const BAD = { level: 4, alt: '', href: 'mailto:ann@example.com' };

let browser, write;
beforeAll(async () => {
  execFileSync(process.execPath, ['scripts/prepare.mjs', 'editors'], { cwd: ROOT, stdio: 'inherit' });
  const strapi = join(installOf(5), 'node_modules');
  const inputs = join(strapi, '@strapi/content-manager/dist/admin/pages/EditView/components/FormInputs');
  const { outputFiles } = buildSync({
    entryPoints: [join(__dirname, 'page.js')],
    bundle: true,
    write: false,
    nodePaths: [EDITORS, strapi],
    alias: { 'strapi-inputs': inputs, ckeditor5: join(EDITORS, 'ckeditor5/dist/browser/ckeditor5.js') },
  });
  browser = await launch();
  const page = await browser.newPage();
  await page.route('**', (route) => route.abort());
  await page.addScriptTag({ content: outputFiles[0].text });
  write = (...args) => page.evaluate(([format, what, given]) => globalThis.editors[format][what](given), args);
}, BOOT_TIMEOUT);
afterAll(() => browser?.close());

describe.each(FORMATS.flatMap((format) => [format, ''].map((named) => [format, named && `:${named}`])))(
  '%s, under rich_text%s',
  (format, named) => {
    const judge = (rules, v) => failures({ v: `rich_text${named}|${rules}` }, { v });

    test('an article has its words, characters, headings, image and link', async () => {
      const article = await write(format, 'article', GOOD);
      expect([judge(RULES, article), judge('max_chars:34', article)]).toEqual([[], ['v/maxChars']]);
      expect(judge(RULES, await write(format, 'article', BAD))).toEqual(['v/headings', 'v/altText', 'v/link']);
    });

    test('markup with nothing in it is missing', async () => {
      const cleared = await write(format, 'cleared');
      expect([failures({ v: 'empty' }, { v: cleared }), judge('required', cleared)]).toEqual([[], ['v/required']]);
    });
  },
);

describe.each(['html', 'tiptap'])('%s', (format) => {
  test('a video is content', async () => {
    expect(failures({ v: 'rich_text|required|max_words:0' }, { v: await write(format, 'video') })).toEqual([]);
  });

  test('what is pasted from Word has only its own words', async () => {
    const word = `<html xmlns:o="urn:schemas-microsoft-com:office:office"><head><style>p.MsoNormal {margin:0}</style></head>
      <body><p class=MsoNormal>Hello&nbsp;world<o:p></o:p></p><p class=MsoNormal><o:p>&nbsp;</o:p></p></body></html>`;
    expect(failures({ v: 'min_words:2|max_chars:11' }, { v: await write(format, 'pasted', word) })).toEqual([]);
  });
});

describe('on Strapi 5, with no rich_text in the rules', () => {
  const attributes = {
    title: { type: 'string' },
    blocks: { type: 'blocks' },
    markdown: { type: 'richtext' },
    html: { type: 'customField', customField: 'plugin::ckeditor.CKEditor' },
    tiptap: { type: 'customField', customField: 'plugin::tiptap-editor.RichText' },
  };
  const rules = Object.fromEntries(FORMATS.map((format) => [format, RULES]));
  const plugin = (name, from) => `'${name}': { enabled: true, resolve: ${JSON.stringify(join(EDITORS, from))} },`;

  let app;
  beforeAll(async () => {
    app = await startStrapi({
      declared:
        plugin('ckeditor', '@ckeditor/strapi-plugin-ckeditor') +
        plugin('tiptap-editor', '@notum-cz/strapi-plugin-tiptap-editor'),
      files: {
        ...contentType('page', attributes),
        ...contentType('note', attributes, { config: { create: { validate: { rules } } } }),
        ...contentType('memo', attributes),
        'src/api/page/config/validators.json': {
          validators: {
            page: { enforce: 'api::page.page', rules },
            memo: { enforce: 'api::memo.memo', rules: { title: 'required', html: 'string|required' } },
          },
        },
      },
    });
    await allow(app, 'public', ['api::page.page.create', 'api::note.note.create', 'api::memo.memo.create']);
  }, BOOT_TIMEOUT);
  afterAll(() => app?.stop());

  const entryOf = async (...what) =>
    Object.fromEntries(await Promise.all(FORMATS.map(async (format) => [format, await write(format, ...what)])));
  const create = (type, data) => request(app.url).post(`/api/${type}`).send({ data });
  const errorsOf = async (type, data) =>
    (await create(type, data).expect(400)).body.error.details.errors.map(
      ({ path, validation }) => `${path}/${validation}`,
    );

  test.each(['pages', 'notes'])('%s judges each editor’s field, and stores it as it was sent', async (type) => {
    const good = await entryOf('article', GOOD);
    expect((await create(type, good).expect(201)).body.data).toMatchObject(good);
    expect(await errorsOf(type, await entryOf('article', BAD))).toEqual(
      FORMATS.flatMap((format) => ['headings', 'altText', 'link'].map((rule) => `${format}/${rule}`)),
    );
    expect(await errorsOf(type, await entryOf('cleared'))).toEqual(
      expect.arrayContaining(FORMATS.map((format) => `${format}/required`)),
    );
    expect(await errorsOf(type, { ...good, html: '<div>'.repeat(600) })).toEqual(['html/limit']);
  });

  test('a field is rich text beside a type rule too, and is refused for its depth only by a rule that must read it', async () => {
    expect(await errorsOf('memos', { title: '<p></p>', html: '<p></p>' })).toEqual(['html/required']);
    await create('memos', { title: 'Deep', html: `${'<div>'.repeat(600)}a` }).expect(201);
  });

  test('the command knows the custom fields from the schema files', () => {
    const bin = join(ROOT, 'dist/server/cli/bin.js');
    const input = JSON.stringify({ title: 'a', html: '<p></p>' });
    const run = () =>
      execFileSync(process.execPath, [bin, 'run', 'api.page.config.validators.memo'], {
        cwd: app.dir,
        input,
        stdio: 'pipe',
      });
    expect(run).toThrow(expect.objectContaining({ stdout: Buffer.from('html: html is required (required)\n') }));
    expect(app.output()).not.toMatch(/validators\.json/);
  });
});
