import { readdirSync } from 'fs';
import { join } from 'path';
import { main } from '../../server/src/cli/main';
import { contentType } from '../hosts/support/app-files';
import { blocksOf, validatorsOf } from '../support/docs';
import { project } from '../support/project';

const pages = ['README.md', ...readdirSync(join(__dirname, '../../docs')).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith('.md') && blocksOf(page, 'json').some((json) => json.includes('"validators"')),
);

const COMPONENTS = ['sections.hero', 'sections.text', 'shared.link', 'shared.quote'];

/** It has the components that the pages name, and the attributes that they read without declaring them. */
const STRAPI_APP = {
  'package.json': { dependencies: { '@strapi/strapi': '5.54.0' } },
  ...contentType('shop', { starts: { type: 'datetime' }, zone: { type: 'dynamiczone', components: COMPONENTS } }),
  ...Object.fromEntries(
    COMPONENTS.map((name) => [`src/components/${name.replace('.', '/')}.json`, { attributes: {} }]),
  ),
};

test.each(pages)('the validators of %s give no warning', async (page) => {
  const root = project({ ...STRAPI_APP, 'src/api/shop/config/validators.json': { validators: validatorsOf(page) } });
  const { validators, warnings } = JSON.parse((await main(['check', '--json'], root)).stdout);
  expect([validators > 0, warnings]).toEqual([true, []]);
});
