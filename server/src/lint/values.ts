/** Values written in a field's rules that its other rules rule out: a default, or the choices of `in`. */
import { scalarsOf, typeOfValue } from '../language/json-schema';
import type { BoundRule, Field } from '../language/plan';
import { impliesType } from '../language/tiers';
import { quote, ruleThatFails, schemaOf, transformed, type Warn } from './warning';

export function lintDefault(field: Field, warn: Warn): void {
  const [fallback, second] = field.transforms.filter(({ rule }) => rule.change === 'absent');
  if (!fallback) return;
  const unused = (step: BoundRule, why: string): void =>
    warn(step, 'unused-default', `${quote(step)} never applies${why}.`);
  if (second) unused(second, `, since ${quote(fallback)} comes first`);
  if (field.key === '*') return unused(fallback, ': "*" covers only what is there');
  if (fallback.ifPresent) return;
  if (field.sometimes) return unused(fallback, ', since "sometimes" skips an absent field');

  const value = transformed(field.transforms.slice(field.transforms.indexOf(fallback)), undefined);
  if (value === undefined) return;
  const invalid = (why: string): void => warn(fallback, 'invalid-default', `${quote(fallback)} ${why}`);
  const broken = ruleThatFails(field, value);
  const isText = typeof value !== 'string' && broken?.rule.type === 'string';
  const advice = isText ? ` It is read as JSON; for text, write ["default:\\"${String(fallback.args[0])}\\""].` : '';
  if (broken) invalid(`fails the field's own rule ${quote(broken)}.${advice}`);
  else if (impliesType(field) && value !== null && typeOfValue(value) !== field.shape?.type)
    invalid(`is not the ${field.shape?.type} that the field's children need.`);
}

/** Why the field's rules never see this text, if they never do: an idempotent transform never gives one that it changes. */
export function whyNever(field: Field, text: string): string | undefined {
  const steps = field.transforms.filter(({ rule }) => rule.change !== 'absent');
  const step = steps.every(({ rule }) => rule.idempotent && rule.change === 'text')
    ? transformed(steps, text) !== text && steps.find((one) => transformed([one], text) !== text)
    : undefined;
  return step ? `${quote(step)} changes it` : undefined;
}

export function lintChoices(field: Field, warn: Warn): void {
  for (const check of field.checks) {
    const schema = check.args.length > 0 ? schemaOf(check) : undefined;
    if (!schema?.enum && !schema?.not?.enum) continue;
    const lost = check.args.find((text) => whyNever(field, text));
    if (lost !== undefined) {
      warn(check, 'impossible-value', `${quote(check)} never sees "${lost}": ${whyNever(field, lost)}.`);
    } else if (!check.tier && schema.enum) {
      const [broken, ...others] = check.args.map((text) => whatRefuses(field, text));
      if (broken && others.every(Boolean))
        warn(check, 'never-passes', `No value passes both ${quote(check)} and ${quote(broken)}.`);
    }
  }
}

/** A listed text stands for the number or the boolean that is written so too. */
export function whatRefuses(field: Field, text: string): BoundRule | undefined {
  const broken = scalarsOf([text]).map((value) => ruleThatFails(field, value));
  return broken.every(Boolean) ? broken[0] : undefined;
}
