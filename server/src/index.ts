import './language/bundled';

export { ValidationError } from './engine/result';
export { ConfigError } from './language/config-error';
export { formatRule, parseRule } from './rules/rule-string';
export { compile } from './library/compile';
export { loadValidators } from './library/registry';
export { defineRule } from './rules/define-rule';

export type { Limits, Options } from './engine/options';
export type { FieldError, Invalid, Result, Valid } from './engine/result';
export type {
  MediaEntry,
  Probe,
  RecordKey,
  RelationInput,
  Scalar,
  Store,
  StoreModel,
  StoreRequest,
} from './engine/store';
export type { Description, FieldDescription, RuleDescription } from './export/describe';
export type { Problem } from './language/config-error';
export type { JsonSchema } from './language/json-schema';
export type { FieldDefinition, ValidatorDefinition } from './language/definition';
export type { VariantFlags } from './language/plan';
export type { Context, RuleContext, Text } from './language/contexts';
export type { Draft, RuleDefinition } from './language/rule';
export type { ParsedRule } from './rules/rule-string';
export type {
  InputOf,
  OutputOf,
  ValidatorInputTypes,
  ValidatorPartTypes,
  ValidatorPath,
  ValidatorTypes,
} from './library/paths';
export type { Registry } from './library/registry';
export type { Validator } from './library/validator';
