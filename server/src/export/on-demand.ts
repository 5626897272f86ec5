/** A server seldom exports anything, so it does not load these as it starts. */
export const schemas = (): typeof import('./json-schema') => require('./json-schema');
export const examples = (): typeof import('./example') => require('./example');
export const standard = (): typeof import('./standard') => require('./standard');
