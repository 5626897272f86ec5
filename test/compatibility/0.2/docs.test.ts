import request from 'supertest';
import { compile, loadValidators, ValidationError } from '../../../server/src';
import { runExample } from '../../support/docs';
import { serve } from '../../support/koa';
import { project } from '../../support/project';
import { brief } from '../../support/verdicts';
import { store } from '../empty-store';
import { frozen } from '../frozen';
import recorded from './shown-verdicts.json';

const { oldBlocks, oldPage, OLD_PROJECTS } = frozen('0.2');
const [customRules, ...recipes] = oldBlocks('docs/recipes.md', 'js');
const rules = runExample(customRules);

/** Turns the comments that say what a line gives, or throws, into expectations. */
const checked = (code) =>
  code
    .replace(/^(.*);\n\/\/ => (.*)$/gm, 'expect($1).toEqual($2);')
    .replace(/^(.*);\n\/\/ throws .*$/gm, `expect(() => $1).toThrow(expect.refusal());`);

let warn;
beforeAll(() => expect.extend({ refusal: (error) => ({ pass: error instanceof ValidationError }) }));
beforeEach(() => (warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined)));
afterEach(() => warn.mockRestore());

// shown-verdicts.json holds what version 0.2 answered, with this store, to valid, empty and wrongly typed bodies.
test.each(Object.keys(OLD_PROJECTS))('the validators of %s get no new warning, and judge as they did', async (name) => {
  const { warnings, validators } = recorded[name];
  const registry = loadValidators(project(OLD_PROJECTS[name]), { store, rules });
  expect(warn.mock.calls.slice(warnings)).toEqual([]);
  expect(registry.list()).toEqual(Object.keys(validators));
  for (const [path, answers] of Object.entries(validators)) {
    for (const [body, answer] of answers) {
      const { valid, value, errors } = await registry.get(path).validate(body);
      expect([path, body, valid ? { value } : brief(errors)]).toEqual([path, body, answer]);
    }
  }
});

test.each([...oldBlocks('docs/library.md', 'js'), ...recipes])('program %# gives what its comments say', (code) => {
  expect.assertions(code.match(/^\/\/ (=>|throws)/gm).length);
  runExample(checked(code));
});

test('the custom store answers', async () => {
  const { validate } = runExample(oldBlocks('docs/database.md', 'js').at(-1));
  expect((await validate({ plan: 'pro' })).valid).toBe(true);
  expect(brief((await validate({ plan: 'gold' })).errors)).toEqual(['plan/exists']);
});

test('the settings for messages are taken', () => {
  const settings = runExample(oldBlocks('docs/messages.md', 'js')[0]);
  const registry = loadValidators(project(oldPage('docs/messages.md')), settings);
  const { errors } = registry.get(registry.list()[0]).validateSync({ phones: [1] }, { locale: 'it' });
  expect(errors.map(({ message }) => message)).toEqual(['Name è obbligatorio', 'Phone non è valido']);
});

test('the examples of tooling give the example and the schema shown', () => {
  expect.assertions(2);
  const [shown, rule] = oldBlocks('docs/tooling.md', 'js');
  const registry = loadValidators(project(oldPage('docs/tooling.md')), { store });
  new Function('registry', checked(shown))(registry);

  const script = rule
    .replace(/import (.*) from (.*);/, 'const $1 = require($2);')
    .replace('export const ', 'module.exports.');
  const ticketed = compile({ rules: { t: 'required|ticket' } }, { rules: runExample(script) });
  expect([ticketed.example(), ticketed.toJSONSchema().properties.t.pattern]).toEqual([{ t: 'T-1' }, '^T-\\d+$']);
});

describe('the Koa program', () => {
  function start(options = '') {
    const root = JSON.stringify(project(oldPage('docs/validators.md')));
    return serve(runExample(oldBlocks('docs/koa.md', 'js')[0].replace('__dirname', `${root}, ${options}`)));
  }
  const refuse = async (options) =>
    request(await start(options))
      .put('/users/1')
      .send({ name: '' });
  const error = { message: expect.any(String), validation: 'required', field: 'name' };

  test('gives the answer shown', async () => {
    const { status, body } = await refuse();
    expect([status, body]).toEqual([400, JSON.parse(oldBlocks('docs/koa.md', 'json')[0])]);
  });

  test('answers in Strapi’s form', async () => {
    const errors = [{ ...error, path: ['name'], name: 'ValidationError' }];
    expect((await refuse("errorFormat: 'strapi'")).body).toEqual({
      data: null,
      error: { status: 400, name: 'ValidationError', message: 'Bad Request', details: { errors } },
    });
  });

  test('answers with a problem', async () => {
    const { type, body } = await refuse("errorFormat: 'problem'");
    expect([type, body]).toEqual([
      'application/problem+json',
      { type: 'about:blank', title: 'Bad Request', status: 400, detail: 'Bad Request', errors: [error] },
    ]);
  });
});
