// Runs the cases on one build of the package. The recorder and the test share it, so they ask the same questions.
const { mkdirSync, writeFileSync } = require('fs');
const { join } = require('path');
const { KEY_CASES, SHARED } = require('./key-cases');
const { RULE_CASES } = require('./rule-cases');

const CASES = [...RULE_CASES, ...KEY_CASES];

/** A result as one line. */
function answerOf(result, body, worded) {
  const list = (errors) =>
    errors
      .map(({ source, field, validation, message }) => {
        const failure = `${source ? `${source}:` : ''}${field}/${validation}`;
        return worded ? `${failure} (${message})` : failure;
      })
      .join(', ');
  const { valid, value, message, errors, warnings, ...parts } = result;
  const output = JSON.stringify(value, sorted);
  const words = valid ? ['valid'] : [list(errors)];
  if (valid && output !== JSON.stringify(body, sorted)) words.push(`as ${output}`);
  if (!valid && message !== 'Bad Request') words.push(`saying ${message}`);
  if (warnings) words.push(`warning of [${list(warnings)}]`);
  if (Object.keys(parts).length > 0) words.push(`with ${JSON.stringify(parts, sorted)}`);
  return words.join(' ');
}

/** The order of an object's keys is no part of a verdict. */
const sorted = (_, value) =>
  value && typeof value === 'object' && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** Gives each body of a case, as JSON, with its answer. `root` is a folder to write the validator file in. */
async function answersOf({ loadValidators }, root, { definition, bodies, options, context, worded }) {
  const folder = join(root, 'api/shop/config');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'validators.json'), JSON.stringify({ validators: { ...SHARED, tried: definition } }));
  const { validate } = loadValidators(root, options).get('api.shop.config.validators.tried');

  const answers = {};
  for (const json of bodies.map((body) => JSON.stringify(body))) {
    answers[json] = answerOf(await validate(JSON.parse(json), context), JSON.parse(json), worded);
  }
  return answers;
}

module.exports = { answersOf, CASES };
