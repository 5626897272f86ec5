import { compile, ConfigError, loadValidators } from '../../server/src';
import { project, validatorFiles } from './project';

/** Errors as `field/validation`, with `source:` before those outside the body. */
export const brief = (errors = []) =>
  errors.map(({ source, field, validation }) => `${source ? `${source}:` : ''}${field}/${validation}`);

export const failures = (rules, body, options, context) =>
  brief(compile({ rules }, options).validateSync(body, context).errors);

/** The dot path of a validator in a registry made by `registryOf`. */
export const ref = (name) => `api.x.config.validators.${name}`;

export const filesOf = (validators) => ({ 'api/x/config/validators.json': { validators } });

export const registryOf = (validators, options) => loadValidators(project(filesOf(validators)), options);

export const loadCase = ({ validator, references }, options) =>
  loadValidators(project(validatorFiles({ ...references, [ref('case')]: validator })), options);

/** The warnings that `action` logs. */
export function warningsOf(action) {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined);
  try {
    action();
    return warn.mock.calls.map(([line]) => line);
  } finally {
    warn.mockRestore();
  }
}

/** The problems of the `ConfigError` that `action` must throw. */
export function problemsOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof ConfigError) return error.problems;
    throw error;
  }
  throw new Error('Expected a ConfigError.');
}
