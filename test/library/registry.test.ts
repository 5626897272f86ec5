import { ConfigError, loadValidators } from '../../server/src';
import { project, writeFiles } from '../support/project';
import { filesOf, problemsOf, ref, registryOf } from '../support/verdicts';

const needs = (field) => ({ rules: { [field]: 'required' } });
const needed = (validator) => validator.validateSync({}).errors[0].field;
const file = (validators) => ({ validators });

test.each(['', 'src/', 'dist/src/'])('files are found under "%s"', (base) => {
  const registry = loadValidators(
    project({
      [`${base}api/a/config/validators.json`]: file({ v: needs('api') }),
      [`${base}plugins/p/config/validators.json`]: file({ v: needs('plugin'), kept: needs('kept') }),
      [`${base}extensions/p/config/validators.json`]: file({ v: needs('extension') }),
      [`${base}api/README.md`]: 'not a folder',
    }),
  );
  expect(registry.list()).toEqual([
    'api.a.config.validators.v',
    'plugins.p.config.validators.kept',
    'plugins.p.config.validators.v',
  ]);
  expect(registry.list().map((path) => needed(registry.get(path)))).toEqual(['api', 'kept', 'extension']);
  expect(needed(registry.get('extensions.p.config.validators.v'))).toBe('extension');
});

test('installed plugins are found by their Strapi name', () => {
  const root = project({
    'package.json': { dependencies: { '@acme/shop': '1', 'strapi-plugin-old': '1', other: '1', missing: '1' } },
    'node_modules/@acme/shop/package.json': { strapi: { kind: 'plugin', name: 'shop' } },
    ...Object.fromEntries(
      ['@acme/shop', 'strapi-plugin-old', 'other'].map((name) => [
        `node_modules/${name}/config/validators.json`,
        file({ v: {} }),
      ]),
    ),
  });
  expect(loadValidators(root).list()).toEqual(['plugins.old.config.validators.v', 'plugins.shop.config.validators.v']);
});

test('a wrong root, path or flag is named', () => {
  const registry = registryOf({ signup: {} });
  expect(() => loadValidators(`${project({})}/nowhere`)).toThrow('does not exist');
  expect(problemsOf(() => registry.get(ref('singup')))[0].suggestion).toBe(ref('signup'));
  expect(problemsOf(() => registry.get(ref('signup'), { ignore_required: true }))[0].suggestion).toBe('ignoreRequired');
});

test('a path is compiled once for each variant', () => {
  const registry = registryOf({ v: needs('a') });
  expect(registry.get(ref('v'), { partial: true })).toBe(registry.get(ref('v'), { partial: true }));
  expect(registry.get(ref('v'), { partial: true })).not.toBe(registry.get(ref('v')));
});

test('reload swaps the validators and says so, or keeps them and throws', () => {
  const root = project(filesOf({ v: needs('a') }));
  const seen = [];
  const registry = loadValidators(root);
  registry.on('reload', () => seen.push(needed(registry.get(ref('v')))));

  writeFiles(root, filesOf({ v: needs('b') }));
  registry.reload();
  writeFiles(root, filesOf({ v: { rules: { c: 'requierd' } } }));
  expect(() => registry.reload()).toThrow(ConfigError);

  expect(seen).toEqual(['b']);
  expect(needed(registry.get(ref('v')))).toBe('b');
});
