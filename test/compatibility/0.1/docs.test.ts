import request from 'supertest';
import { compile, loadValidators } from '../../../server/src';
import { runExample } from '../../support/docs';
import { serve } from '../../support/koa';
import { project } from '../../support/project';
import { brief } from '../../support/verdicts';
import { store } from '../empty-store';
import { frozen } from '../frozen';
import recorded from './verdicts.json';

const { oldBlocks, oldPage, OLD_PROJECTS } = frozen('0.1');

const rules = runExample(oldBlocks('docs/recipes.md', 'js')[0]);

let warn;
beforeEach(() => (warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined)));
afterEach(() => warn.mockRestore());

// verdicts.json holds what version 0.1 answered, with this store, to valid, empty and wrongly typed bodies.
test.each(Object.keys(OLD_PROJECTS))(
  'the validators of %s load without a warning, and judge as they did',
  async (name) => {
    const registry = loadValidators(project(OLD_PROJECTS[name]), { store, rules });
    expect(warn.mock.calls).toEqual([]);
    expect(registry.list()).toEqual(Object.keys(recorded[name]));
    for (const [path, answers] of Object.entries(recorded[name])) {
      for (const [body, answer] of answers) {
        const { valid, value, errors } = await registry.get(path).validate(body);
        expect([path, body, valid ? { value } : brief(errors)]).toEqual([path, body, answer]);
      }
    }
  },
);

test.each(oldBlocks('docs/library.md', 'js'))('library example %# gives what its comments say', (code) => {
  expect.hasAssertions();
  runExample(code.replace(/^(.*);\n\/\/ => (.*)$/gm, 'expect($1).toEqual($2);'));
});

test('the custom store answers', async () => {
  const { validate } = runExample(oldBlocks('docs/database.md', 'js')[3]);
  expect((await validate({ plan: 'pro' })).valid).toBe(true);
  expect(brief((await validate({ plan: 'gold' })).errors)).toEqual(['plan/exists']);
});

test('the settings for messages are taken', () => {
  const registry = loadValidators(
    project(oldPage('docs/messages.md')),
    runExample(oldBlocks('docs/messages.md', 'js')[0]),
  );
  const { errors } = registry.get(registry.list()[0]).validateSync({ phones: [1] }, { locale: 'de' });
  expect(errors.map(({ message }) => message)).toEqual(['Name fehlt', 'Phone ist ungültig']);
});

test('the examples of tooling give the example and the schema shown', () => {
  const [shown, rule] = oldBlocks('docs/tooling.md', 'js');
  const registry = loadValidators(project(oldPage('docs/tooling.md')), { store });
  new Function('registry', 'expect', shown.replace(/^(.*);\n\/\/ => (.*)$/m, 'expect($1).toEqual($2);'))(
    registry,
    expect,
  );

  const script = rule
    .replace(/import (.*) from (.*);/, 'const $1 = require($2);')
    .replace('export const ', 'module.exports.');
  const ticketed = compile({ rules: { t: 'required|ticket' } }, { rules: runExample(script) });
  expect([ticketed.example(), ticketed.toJSONSchema().properties.t.pattern]).toEqual([{ t: 'T-1' }, '^T-\\d+$']);
  expect.assertions(2);
});

test('the Koa program gives the answer shown', async () => {
  const root = JSON.stringify(project(oldPage('docs/validators.md')));
  const url = await serve(runExample(oldBlocks('docs/koa.md', 'js')[0].replace('__dirname', root)));
  await request(url)
    .put('/users/1')
    .send({ name: '' })
    .expect(400, JSON.parse(oldBlocks('docs/koa.md', 'json')[0]));
});
