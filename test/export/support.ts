import Draft7 from 'ajv';
import Ajv from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import { execFileSync } from 'child_process';

/** As strict as a gateway may be: it asserts formats, and refuses a schema that is malformed or has an unknown keyword. */
export function createAjv() {
  const ajv = new Ajv({ strictTypes: false, strictTuples: false, ownProperties: true, code: { optimize: false } });
  return addFormats(ajv).addVocabulary(['x-rules', 'x-unknown', 'x-alias-of']);
}

const shared = createAjv();

export const acceptorOf = (validator) => shared.compile(validator.toJSONSchema());

export const fitsEditorSchema = (file) =>
  new Draft7({ strict: false }).validate(require('../../config/validators.schema.json'), file);

const JUDGE = `
  import { Validator } from '@seriousme/openapi-schema-validator';
  import { readFileSync } from 'fs';
  console.log(JSON.stringify(await new Validator().validate(JSON.parse(readFileSync(0, 'utf8')))));
`;

/** In a process of its own, since the validator is an ES module. */
export function judgeOpenApi(document) {
  const options = { cwd: __dirname, input: JSON.stringify(document) };
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '--eval', JUDGE], options));
}
