import { readOptions, variantOf, type Options } from '../engine/options';
import type { ValidatorDefinition } from '../language/definition';
import { NOWHERE, Problems } from '../language/problems';
import { hasOwn } from '../language/values';
import { openWorkspace } from '../loader/validator-files';
import { ONE_VALUE, VALUE_KEY } from './one-value';
import { remember } from './origins';
import type { AnyInput } from './standard-schema';
import { validatorOf, type Validator } from './validator';

/**
 * Compiles a definition, the name of one in the option `validators`, or the rules of one value. Throws a `ConfigError`
 * with every mistake in it.
 */
export function compile<Output = unknown, Input = AnyInput>(
  written: ValidatorDefinition | string | readonly string[],
  options: Options = {},
): Validator<Output, Input> {
  const problems = new Problems();
  const workspace = openWorkspace([], readOptions(options), problems);
  if (written === '') problems.add(NOWHERE, 'Expected a definition or some rules, and got an empty text.');
  problems.throwIfAny();

  const isOneValue = typeof written === 'string' ? !hasOwn(options.validators ?? {}, written) : Array.isArray(written);
  const source = isOneValue ? { rules: { [VALUE_KEY]: written } } : written;
  const flags = variantOf(options);
  const program = workspace.program(source, flags);
  if (options.store) program.checkModels();
  workspace.review(program.plan);
  workspace.logWarnings();
  if (isOneValue) return validatorOf(program, ONE_VALUE);
  return remember(validatorOf<Output, Input>(program), { workspace, source, flags });
}
