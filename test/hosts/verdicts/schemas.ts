/** The pieces that each subject builds its content types from. */
import { contentType } from '../support/strapi';

export const uidOf = (name) => `api::${name}.${name}`;

export const string = { type: 'string' };
export const drafts = { options: { draftAndPublish: true } };
export const localized = { pluginOptions: { i18n: { localized: true } } };

export const relation = (relation, target, sides = {}) => ({
  type: 'relation',
  relation,
  target: uidOf(target),
  ...sides,
});

export const holds = (name, more = {}) => ({ type: 'component', component: `parts.${name}`, ...more });

export const inEachLocale = (attributes) =>
  Object.fromEntries(Object.entries(attributes).map(([key, attribute]) => [key, { ...attribute, ...localized }]));

export const component = (name, attributes) => ({
  [`src/components/parts/${name}.json`]: {
    collectionName: `components_${name}s`,
    info: { displayName: name },
    attributes,
  },
});

const withValidator = (name, attributes, validator, schema) => ({
  ...contentType(name, attributes, schema),
  [`src/api/${name}/config/validators.json`]: { validators: { main: validator } },
});

/** A content type with a validator that is enforced on it. */
export const enforced = (name, attributes, validator, schema = {}) =>
  withValidator(name, attributes, { enforce: uidOf(name), ...validator }, schema);

/** A content type with a validator on its `create` and `update` routes. */
export function routed(name, attributes, validator, { partial = true, ...schema } = {}) {
  const validate = `api.${name}.config.validators.main`;
  const config = { create: { validate }, update: { validate, validate_partial: partial } };
  return withValidator(name, attributes, validator, { config, ...schema });
}
