import { main } from '../../server/src/cli/main';
import { FILES, VALIDATORS } from '../hosts/editorial/app';
import { blocksIn, sectionOf } from '../support/docs';
import { project } from '../support/project';

const MANIFEST = { 'package.json': { dependencies: { '@strapi/strapi': '5.54.0' } } };
const path = (name) => `api.post.config.validators.${name}`;

async function check(files) {
  const { code, stdout } = await main(['check', '--json'], project({ ...MANIFEST, ...files }));
  const { problems, warnings } = JSON.parse(stdout);
  const brief = ({ message, suggestion }) => [message, suggestion].filter(Boolean).join(' ');
  return { code, problems: problems.map(brief), warnings: warnings.map(brief) };
}

const SITE = {
  ...FILES,
  'config/plugins.js': 'exports.validator = { config: { rules: { evenTempered: { test() {} } } } };',
};
const checkSite = (more, files) =>
  check({ ...SITE, ...files, 'src/api/post/config/validators.json': { validators: { ...VALIDATORS, ...more } } });

test('check passes the site that Strapi starts', async () => {
  expect(await checkSite({})).toEqual({ code: 0, problems: [], warnings: [] });
});

test.each([
  [{ enforce: 'shared.soe' }, 'Unknown component "shared.soe". shared.seo'],
  [{ enforce: 'seo' }, 'Unknown content type "seo". shared.seo'],
  [{ enforce: 'shared.link' }, `"${path('link')}" already enforces "shared.link". Join the two with "extends".`],
  [
    { enforce: 'sections.rule', rules: { color: 'required' } },
    expect.stringMatching(/no attribute of "sections.rule".* colour$/),
  ],
  [{ enforce: 'sections.rule', query: { a: 'required' } }, expect.stringContaining('"query" needs a request')],
])('%j is a mistake', async (extra, problem) => {
  expect(await checkSite({ extra })).toMatchObject({ code: 1, problems: [problem] });
});

const cases = (more) => ({ section: { variants: { by: '__component', cases: more } } });
const zone = (sections) => ({ landing: { enforce: 'api::landing.landing', rules: { sections } } });

test.each([
  [cases({ 'sections.heor': path('shout') }), 'Unknown component "sections.heor". sections.hero'],
  [cases({ 'sections.rule': path('text') }), '"body" is no attribute of "sections.rule", whose case this is.'],
  [zone('max_of:1,section.hero'), 'Unknown component "section.hero". sections.hero'],
  [zone('min_of:1,sections.rule|max_of:1,shared.link'), 'The field is no dynamic zone that allows "sections.rule".'],
])('%j loads with a warning', async (more, warning) => {
  expect(await checkSite(more)).toEqual({ code: 0, problems: [], warnings: [warning] });
});

test('so does a validator on a component that nothing holds', async () => {
  const files = { 'src/components/shared/spare.json': { attributes: {} } };
  const { warnings } = await checkSite({ spare: { enforce: 'shared.spare' } }, files);
  expect(warnings).toEqual(['No content type holds the component "shared.spare".']);
});

test('the examples of the docs have no mistake or warning', async () => {
  const validators = Object.assign(
    {},
    ...blocksIn(sectionOf('docs/enforce.md', 'Components'), 'json').map((json) => JSON.parse(json).validators),
  );
  const { attributes } = FILES['src/api/landing/content-types/landing/schema.json'];
  const files = {
    ...FILES,
    'src/api/post/config/validators.json': { validators: {} },
    'src/api/page/content-types/page/schema.json': { attributes },
    'src/api/page/config/validators.json': { validators },
  };
  expect(await check(files)).toEqual({ code: 0, problems: [], warnings: [] });
});
