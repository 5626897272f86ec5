import { readFileSync } from 'fs';
import { join } from 'path';
import { getLanguageService, TextDocument } from 'vscode-json-languageservice';
import { ruleDefinitions } from '../../server/src/export/editor-schema';
import { VALIDATOR_KEYS } from '../../server/src/language/read-definition';
import { BUILT_IN } from '../../server/src/rules';
import { fitsEditorSchema } from './support';

const ROOT = join(__dirname, '../..');
const text = readFileSync(join(ROOT, 'config/validators.schema.json'), 'utf8');
const schema = JSON.parse(text);

test('the file is current (if not: npm run schema)', () => {
  const { field, rule } = schema.definitions;
  expect({ field, rule }).toEqual(ruleDefinitions());
  expect(Object.keys(schema.definitions.validator.properties).sort()).toEqual([...VALIDATOR_KEYS].sort());
});

test('it holds no template, which Strapi 3 would evaluate as it loads the config folder', () => {
  expect(text).not.toContain('${');
});

test.each([
  [true, { rules: { a: 'required|min:3', b: ['my_rule'], c: { required: true, 'min:3': { en: 'More.' }, mine: '' } } }],
  [false, { rule: {} }],
  [false, { rules: { a: 3 } }],
  [false, { rules: { a: { required: false } } }],
  [false, { unknown: 'drop' }],
  [false, { variants: { by: 'kind' } }],
])('it says %s of %j', (verdict, validator) => {
  expect(fitsEditorSchema({ validators: { validator } })).toBe(verdict);
});

describe('in the JSON language service of VS Code', () => {
  const service = getLanguageService({});
  service.configure({ schemas: [{ uri: 'file:///schema.json', fileMatch: ['validators.json'], schema }] });

  /** `‸` is the cursor. */
  function ask(method, validator) {
    const marked = `{ "validators": { "v": ${validator} } }`;
    const document = TextDocument.create('file:///validators.json', 'json', 1, marked.replace('‸', ''));
    return service[method](document, document.positionAt(marked.indexOf('‸')), service.parseJSONDocument(document));
  }

  test.each([
    ['{ "‸" }', 'extends'],
    ['{ "unknown": ‸ }', '"strip"'],
    ['{ "rules": { "a": ["‸"] } }', '"required_when:kind,company,charity"'],
    ['{ "rules": { "a": "‸" } }', '"email"'],
    ['{ "rules": { "a": { "‸" } } }', 'min:8'],
  ])('%s completes to %s', async (validator, label) => {
    expect((await ask('doComplete', validator)).items.map((item) => item.label)).toContain(label);
  });

  test.each([
    ['{ "sta‸tus": 422 }', 'The HTTP status of a refusal'],
    ['{ "rules": { "a": ["mi‸n:3"] } }', BUILT_IN.get('min').description],
    ['{ "rules": { "a": { "requiredI‸f:b": true } } }', BUILT_IN.get('requiredIf').description],
  ])('%s is explained', async (validator, words) => {
    expect(
      (await ask('doHover', validator)).contents.join().replace(/\\|&nbsp;/g, (found) => (found === '\\' ? '' : ' ')),
    ).toContain(words);
  });
});
