/** The JSON Schema of `validators.json`, from which editors complete and explain. Draft 7, which all of them read. */
import type { ValidatorDefinition } from '../language/definition';
import type { JsonSchema } from '../language/json-schema';
import { snakeCase } from '../language/names';
import { BUILT_IN } from '../rules';

const ref = (name: string): JsonSchema => ({ $ref: `#/definitions/${name}` });

/** In draft 7 a `$ref` hides the keywords beside it. */
const described = (description: string, name: string): JsonSchema => ({ description, allOf: [ref(name)] });

const KEYS: Record<keyof ValidatorDefinition, JsonSchema> = {
  description: {
    type: 'string',
    description: 'What the validator is for. It goes into the exported schemas and types.',
  },
  message: described('The top-level message of a refusal. The default is "Bad Request".', 'text'),
  rules: described('The fields of the body. A key may be dotted, with * for each item.', 'fields'),
  publish: described(
    'Fields, as in rules, that a draft is spared. Where there are no drafts they always apply.',
    'fields',
  ),
  warn: described('Fields, as in rules, that never refuse. Their failures are warnings.', 'fields'),
  query: described('The fields of the query string. Their values are cast.', 'fields'),
  params: described('The parameters of the route. Their values are cast.', 'fields'),
  headers: described('The headers of the request, by name.', 'fields'),
  extends: {
    description: 'The validators whose fields this one inherits. A field written here replaces the inherited one.',
    anyOf: [ref('reference'), { type: 'array', items: ref('reference') }],
  },
  labels: { type: 'object', description: 'What messages call each field.', additionalProperties: ref('text') },
  unknown: {
    description: 'What becomes of keys that have no rules.',
    enum: ['allow', 'strip', 'reject'],
    enumDescriptions: ['They pass through. The default.', 'They are removed from the output.', 'Each is an error.'],
  },
  cast: { type: 'boolean', description: 'Whether the output holds numbers and booleans where their text was sent.' },
  blank: {
    description: 'What becomes of text that is empty or white space, at every level that has rules.',
    enum: ['keep', 'null'],
    enumDescriptions: ['It stays as it is. The default.', 'It is null, for the rules and in the output.'],
  },
  strict: { type: 'boolean', description: 'Whether numbers and booleans in a JSON body must have their JSON type.' },
  status: {
    type: 'integer',
    minimum: 400,
    maximum: 499,
    description: 'The HTTP status of a refusal. The default is 400.',
  },
  variants: {
    type: 'object',
    description: 'Adds the rules of one of several validators, chosen by the value of a field.',
    required: ['by', 'cases'],
    additionalProperties: false,
    properties: {
      by: { type: 'string', pattern: '^[^.*]+$', description: 'The key whose value chooses, such as __component.' },
      cases: { type: 'object', description: 'The validator for each value.', additionalProperties: ref('reference') },
    },
  },
  enforce: {
    type: 'string',
    description: 'The uid of a content type. Every write to it is validated, on Strapi 4 and 5.',
  },
};

function ruleEntries(): { forms: string[]; pattern: string; description: string }[] {
  const sorted = [...BUILT_IN].sort(([a], [b]) => (a < b ? -1 : 1));
  return sorted.map(([camel, { description = '', usage, args = [], defaults }]) => {
    const name = snakeCase(camel);
    const standsAlone = defaults !== undefined || args.every((spec) => /[?*]$/.test(spec));
    const spellings = name === camel ? name : `(${name}|${camel})`;
    return {
      forms: [...(standsAlone ? [name] : []), ...(usage ? [usage] : [])],
      pattern: `^${spellings}([:|]|$)`,
      description,
    };
  });
}

export function editorSchema(): JsonSchema {
  const rules = ruleEntries();
  const forms = rules.flatMap((rule) => rule.forms.map((form) => ({ form, description: rule.description })));
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    $comment: 'Written by `npm run schema` from the definitions of the rules.',
    title: 'validators.json',
    type: 'object',
    required: ['validators'],
    additionalProperties: false,
    properties: {
      $schema: { type: 'string' },
      validators: {
        type: 'object',
        description: 'The validators of this folder, by name.',
        additionalProperties: ref('validator'),
      },
    },
    definitions: {
      validator: { type: 'object', additionalProperties: false, properties: KEYS },
      reference: {
        type: 'string',
        pattern: '\\.config\\.validators\\.',
        description: 'A dot path, such as api.user.config.validators.signup.',
      },
      text: { type: ['string', 'object'], additionalProperties: { type: 'string' } },
      fields: { type: 'object', additionalProperties: ref('field') },
      field: {
        anyOf: [
          ref('rule'),
          { type: 'array', items: ref('rule') },
          {
            type: 'object',
            // Editors complete keys from `properties`, and explain those with other arguments from the patterns.
            properties: Object.fromEntries(forms.map(({ form, description }) => [form, { description }])),
            patternProperties: Object.fromEntries(
              rules.map(({ pattern, description }) => [pattern, described(description, 'ruleMessage')]),
            ),
            additionalProperties: ref('ruleMessage'),
          },
        ],
      },
      ruleMessage: { anyOf: [{ const: true }, ref('text')] },
      rule: {
        type: 'string',
        anyOf: [
          ...rules.map(({ pattern, description }) => ({ pattern, description })),
          {
            enum: forms.map(({ form }) => form),
            enumDescriptions: forms.map(({ description }) => description),
          },
          // A custom rule or a reference, which only `request-validator check` can tell from a misspelling.
          { type: 'string' },
        ],
      },
    },
  };
}
