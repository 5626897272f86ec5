import Router from '@koa/router';
import { readFileSync } from 'fs';
import { main } from '../../server/src/cli/main';
import { readOptions } from '../../server/src/engine/options';
import { Workspace } from '../../server/src/engine/workspace';
import { reportShadowed } from '../../server/src/hosts/strapi/shadows';
import { NOWHERE, Problems } from '../../server/src/language/problems';
import { lintReleases } from '../../server/src/lint/app';
import { contentType } from '../hosts/support/app-files';
import { readPage } from '../support/docs';
import { project } from '../support/project';
import { ref } from '../support/verdicts';

const source = readFileSync(require.resolve('../../server/src/language/config-error'), 'utf8');
const CODES = /type WarningCode =([^;]*)/.exec(source)[1].match(/[a-z][a-z-]+/g);

const section = readPage('docs/validators.md').split('## Warnings')[1];
const ROWS = [...section.matchAll(/^\| `([a-z-]+)` \| (?:.*?) \|(.*)\|$/gm)].map(([, code, examples]) => ({
  code,
  examples,
}));

const FILE = 'src/api/x/config/validators.json';
const enforce = 'api::x.x';

/** The warnings of `check` in a Strapi app that has the validator `v`. */
async function checked(v, files = {}) {
  const root = project({
    'package.json': { dependencies: { '@strapi/strapi': '5.54.0' } },
    ...contentType('x', { title: { type: 'string' }, zone: { type: 'dynamiczone', components: ['a.hero'] } }),
    'src/components/a/hero.json': { attributes: {} },
    'src/components/a/spare.json': { attributes: {} },
    [FILE]: { validators: { v, other: { rules: { list: [], 'list.*': 'string' } } } },
    ...files,
  });
  const { problems, warnings } = JSON.parse((await main(['check', '--json'], root)).stdout);
  expect(problems).toEqual([]);
  return warnings;
}

const ofRule = (v) => checked({ rules: { v, kind: 'in:person,company', starts: 'date' } });
const ofRoute = (v, config) =>
  checked(v, { 'src/api/x/config/routes.json': { routes: [{ method: 'PUT', path: '/xs/:id', config }] } });

/** Releases needs a licence, so this stands in for a Strapi whose plugin has the service, or lacks it. */
function withReleases(value, services = { release: {} }) {
  const strapi = { plugin: (name) => name === 'content-releases' && { service: (key) => services[key] } };
  const problems = new Problems();
  const { plans } = new Workspace([{ paths: ['v'], value, spot: NOWHERE }], readOptions({}), problems);
  lintReleases(strapi, plans.values(), problems);
  return problems.warnings;
}

/** `check` cannot read routes in code. This is the router that Strapi has, and test/hosts asks a booted one. */
function withRoutes(...paths) {
  const router = new Router();
  const routes = paths.map((path) => {
    const layer = router.post(path, () => {}).stack.at(-1);
    return { route: { method: 'POST' }, path, layer, validation: {} };
  });
  const sink = { listRoutes: () => router.stack, api: () => sink };
  const problems = new Problems();
  reportShadowed({ server: sink }, routes, problems);
  return problems.warnings;
}

/** For the codes whose row shows no rule that raises them by itself. */
const EXAMPLES = {
  'attribute-type': () => checked({ enforce, rules: { title: 'split|array' } }),
  'misplaced-distinct': () => checked({ rules: { 'lines.*.sku': 'distinct' } }),
  'bracket-key': () => checked({ rules: { 'items[].sku': 'required' } }),
  'reused-field': () =>
    ofRule(`string|${ref('other')}.rules.list`).then((all) => all.filter(({ code }) => code !== 'wrong-type')),
  'lookup-option': () => ofRule('unexists:title,x,self=user'),
  'lookup-scope': () => ofRule('unexists:title,x,scope=_ctx.user.id'),
  'own-record': () => checked({ enforce, rules: { title: 'unexists:title,x' } }),
  'no-previous': () =>
    checked(
      { rules: { version: 'gte:_previous.version' } },
      {
        'package.json': {},
        'routes.json': { routes: [{ method: 'PUT', path: '/xs/:id', config: { validate: ref('v') } }] },
      },
    ),
  'unknown-param': () => ofRoute({ params: { postId: 'integer' } }, { validate: ref('v') }),
  'unvalidated-route': () => ofRoute({}, { validator: ref('v') }),
  'hidden-route': () => withRoutes('/orders/:id', '/orders/submit'),
  'unknown-component': () => checked({ enforce, rules: { zone: 'min_of:1,a.hreo' } }),
  'unused-component': () => checked({ enforce: 'a.spare' }),
  'missing-messages': () => new Workspace([], readOptions({ locales: ['en', 'sv'] }), new Problems()).warnings,
  'strict-json': () => checked({}, { [FILE]: '{ "validators": {}, }' }),
  releases: () => withReleases({ enforce }),
  unprotected: () => checked({ enforce, protect: true, rules: { title: 'exists:title,x' } }),
};

test('the docs have one row for each code', () => {
  expect(ROWS.map(({ code }) => code)).toEqual(CODES);
});

test.each(ROWS)('$code is raised by each of its examples', async ({ code, examples }) => {
  const rules = [...examples.matchAll(/`([^`]*)`/g)].map(([, text]) => text.replaceAll('\\|', '|'));
  const raisers = rules.filter((text) => /^[a-z_]+[|:]/.test(text)).map((rule) => () => ofRule(rule));
  if (EXAMPLES[code]) raisers.push(EXAMPLES[code]);
  expect(raisers).not.toEqual([]);
  for (const raise of raisers) expect(await raise()).toEqual([expect.objectContaining({ code })]);
});

test('Releases is no cause for a warning without enforce, or without a licence', () => {
  expect(withReleases({ enforce }, {})).toEqual([]);
  expect(withReleases({ rules: { title: 'required' } })).toEqual([]);
});
