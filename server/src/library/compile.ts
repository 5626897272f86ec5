import { readOptions, variantOf, type Options } from '../engine/options';
import { Workspace } from '../engine/workspace';
import type { ValidatorDefinition } from '../language/definition';
import { Problems } from '../language/problems';
import { validatorOf, type Validator } from './validator';

/** Compiles one validator that refers to no other. Throws a `ConfigError` with every mistake in it. */
export function compile<Output = unknown>(definition: ValidatorDefinition, options: Options = {}): Validator<Output> {
  const workspace = new Workspace([], readOptions(options), new Problems());
  const program = workspace.program(definition, variantOf(options));
  if (options.store) program.checkModels();
  workspace.review(program.plan);
  workspace.logWarnings();
  return validatorOf(program);
}
